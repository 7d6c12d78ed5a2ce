"""Cells that are pinned, or frozen as they were planned."""

from collections.abc import Iterator
from dataclasses import dataclass

from parallel_roster.problem.core import OFF, Employee, Pin, Problem
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.employment import excused_days
from parallel_roster.problem.rules.forms import CellCharge, RowForm
from parallel_roster.problem.rules.wording import listed


@dataclass(frozen=True, kw_only=True)
class FixedCells(RowRule):
    """Each of `cells` holds its shift. `how` is "pinned" or "frozen". Sick leave overrides both."""

    kind = "pin"
    is_on_cells = True

    cells: tuple[Pin, ...]
    how: str = "pinned"

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        for day, shift in self._binding(instance, employee):
            if row[day] != shift:
                has, wanted = (instance.shift_name(s) or "a day off" for s in (row[day], shift))
                detail = f"has {has}, where {wanted} is {self.how}"
                yield Breach(range(day, day + 1), 1, self.cost, detail)

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        for day, shift in self._binding(instance, employee):
            yield CellCharge([day], (instance.work | {OFF}) - {shift}, self.cost)

    def _binding(self, instance: Problem, employee: Employee) -> list[Pin]:
        return [cell for cell in self.cells if cell.day not in excused_days(instance, employee)]

    def words(self, instance: Problem) -> str:
        def of_cell(day: int, shift: int) -> str:
            name = instance.shift_name(shift)
            what = "day off" if name is None else repr(name)
            return f"the {self.how} {what} on {instance.day_name(day)}"

        return listed([of_cell(*cell) for cell in self.cells])
