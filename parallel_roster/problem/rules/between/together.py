"""People who should work only beside certain others, as a student does with a mentor."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

from parallel_roster.problem.clock import clock_of
from parallel_roster.problem.core import Problem
from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.rules.base import Breach, Row, SharedRule
from parallel_roster.problem.rules.forms import Line
from parallel_roster.problem.rules.wording import cell_words, staff_words


@dataclass(frozen=True, kw_only=True)
class Together(SharedRule):
    """Each of `shifts` that one of `staff` works with none of `mates` on it is charged.

    `by` time, any duty of a mate's on that day will do that shares at least half of it.
    """

    kind = "together"

    mates: tuple[int, ...] = field(metadata={"key": "with"})
    shifts: frozenset[int]
    days: Days = EVERY_DAY
    by: Literal["shift", "time"] = "shift"

    def obstacle(self, instance: Problem) -> str | None:
        return instance.lack_of_times if self.by == "time" else None

    def breaches(self, instance: Problem, rows: Sequence[Row]) -> Iterator[Breach]:
        shifts = [*self._shifts_with_company(instance)]
        for day in self.days.within(instance.days):
            for cells, company in shifts:
                present = {mate for mate in self.mates if rows[mate][day] in company}
                for employee in self.staff:
                    if rows[employee][day] in cells and present <= {employee}:
                        mates = staff_words(instance, self.mates, "or")
                        detail = f"has {cell_words(instance, cells)} without {mates}"
                        yield Breach(range(day, day + 1), 1, self.cost, detail, (employee,))

    def lines(self, instance: Problem) -> Iterator[Line]:
        days, shifts = self.days.within(instance.days), [*self._shifts_with_company(instance)]
        for employee in self.staff:
            others = tuple(mate for mate in self.mates if mate != employee)
            for cells, company in shifts:
                line = Line(days, cells, (employee,), others, most=0, over=self.cost)
                is_alike = company == cells
                yield line if is_alike else line._replace(partners=others, partner_cells=company)

    def words(self, instance: Problem) -> str:
        return f"only with {staff_words(instance, self.mates, 'or')}"

    def _shifts_with_company(
        self, instance: Problem
    ) -> Iterator[tuple[frozenset[int], frozenset[int]]]:
        """The cells of each of its shifts, and those on which a mate is company for it."""
        on_wall = clock_of(instance).on_wall
        for cells in instance.by_shift(self.shifts):
            if self.by == "shift":
                yield cells, cells
                continue
            for start, end, _ in on_wall[min(cells)]:
                shared = ((c, d.shared(start, end)) for c, own in enumerate(on_wall) for d in own)
                yield (
                    cells,
                    frozenset(cell for cell, minutes in shared if 2 * minutes >= end - start),
                )
