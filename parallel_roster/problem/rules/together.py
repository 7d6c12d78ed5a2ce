"""People who should work only beside certain others, as a student does with a mentor."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from parallel_roster.problem.core import Problem
from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.rules.base import Breach, Row, SharedRule
from parallel_roster.problem.rules.forms import Line
from parallel_roster.problem.rules.wording import cell_words, staff_words


@dataclass(frozen=True, kw_only=True)
class Together(SharedRule):
    """Each of `shifts` that one of `staff` works with none of `mates` on it is charged."""

    kind = "together"

    mates: tuple[int, ...] = field(metadata={"key": "with"})
    shifts: frozenset[int]
    days: Days = EVERY_DAY

    def breaches(self, instance: Problem, rows: Sequence[Row]) -> Iterator[Breach]:
        shifts = instance.by_shift(self.shifts)
        for day in self.days.within(instance.days):
            for cells in shifts:
                present = {mate for mate in self.mates if rows[mate][day] in cells}
                for employee in self.staff:
                    if rows[employee][day] in cells and present <= {employee}:
                        mates = staff_words(instance, self.mates, "or")
                        detail = f"has {cell_words(instance, cells)} without {mates}"
                        yield Breach(range(day, day + 1), 1, self.cost, detail, (employee,))

    def lines(self, instance: Problem) -> Iterator[Line]:
        days = self.days.within(instance.days)
        for employee in self.staff:
            others = tuple(mate for mate in self.mates if mate != employee)
            for cells in instance.by_shift(self.shifts):
                yield Line(days, cells, (employee,), others, most=0, over=self.cost)

    def words(self, instance: Problem) -> str:
        return f"only with {staff_words(instance, self.mates, 'or')}"
