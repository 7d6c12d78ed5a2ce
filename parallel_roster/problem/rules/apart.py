"""People who should not work the same shift."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from parallel_roster.problem.core import Problem
from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.rules.base import Breach, Row, SharedRule
from parallel_roster.problem.rules.forms import Line
from parallel_roster.problem.rules.wording import cell_words, listed, staff_words


@dataclass(frozen=True, kw_only=True)
class Apart(SharedRule):
    """Each of `staff` beyond the first on one of `shifts`, on one of `days`, is charged."""

    kind = "apart"

    shifts: frozenset[int]
    days: Days = EVERY_DAY

    def breaches(self, instance: Problem, rows: Sequence[Row]) -> Iterator[Breach]:
        shifts = instance.by_shift(self.shifts)
        for day in self.days.within(instance.days):
            for cells in shifts:
                there = tuple(employee for employee in self.staff if rows[employee][day] in cells)
                if len(there) > 1:
                    names = listed([instance.employees[employee].name for employee in there])
                    detail = f"{names} are together on {cell_words(instance, cells)}"
                    yield Breach(range(day, day + 1), len(there) - 1, self.cost, detail, there)

    def lines(self, instance: Problem) -> Iterator[Line]:
        for cells in instance.by_shift(self.shifts):
            yield Line(self.days.within(instance.days), cells, self.staff, most=1, over=self.cost)

    def words(self, instance: Problem) -> str:
        return f"at most one of {staff_words(instance, self.staff)} on a shift"
