"""Days that must be free."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from parallel_roster.problem.core import OFF, Employee, Problem, derived
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.forms import CellCharge, RowForm
from parallel_roster.problem.rules.wording import MOST_LISTED, listed


@dataclass(frozen=True, kw_only=True)
class DaysOff(RowRule):
    """No shift is worked on `days`, which are the employee's days off and leave."""

    kind = "day_off"
    is_on_cells = True
    titles: ClassVar = {kind: "the days off"}

    days: tuple[int, ...]

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        for day in self.days:
            if row[day] != OFF:
                detail = f"works {instance.shifts[row[day]].name} on a day off"
                yield Breach(range(day, day + 1), 1, self.cost, detail)

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        yield CellCharge(self.days, instance.work, self.cost)

    def words(self, instance: Problem) -> str:
        if len(self.days) > MOST_LISTED:
            return f"{len(self.days):,} of {instance.days:,} days off"
        return f"off on {listed([instance.day_name(day) for day in self.days])}"


def days_off(instance: Problem, employee: Employee) -> tuple[int, ...]:
    """Those that the employee's contract keeps free."""
    return _days_off(instance).get(employee.name, ())


@derived
def _days_off(instance: Problem) -> dict[str, tuple[int, ...]]:
    rules = (rule for rule in instance.rules if isinstance(rule, DaysOff))
    return {instance.employees[index].name: rule.days for rule in rules for index in rule.staff}
