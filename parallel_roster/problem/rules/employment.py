"""The part of the period in which someone who joins or leaves is on the staff."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import ClassVar

from parallel_roster.problem.core import OFF, DayNumber, Employee, Problem, derived
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.forms import CellCharge, RowForm
from parallel_roster.problem.rules.sick import sick_days


@dataclass(frozen=True, kw_only=True)
class Employment(RowRule):
    """No shift is worked before the day `first` or after the day `last`.

    Other rules excuse those days as they do sick days, but totals shrink in proportion.
    """

    kind = "employment"
    is_on_cells = True
    is_implied = True
    titles: ClassVar = {kind: "the start and end dates"}

    first: DayNumber = field(metadata={"key": "from"})  # -1 for any day before the period
    last: DayNumber = field(metadata={"key": "to"})  # the period's length for any day after it

    @property
    def looks_back(self) -> int:
        return 0

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        for day in self._outside(instance):
            if row[day] != OFF:
                when = "before their start" if day < self.first else "after their end"
                detail = f"works {instance.shifts[row[day]].name} {when} date"
                yield Breach(range(day, day + 1), 1, self.cost, detail)

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        yield CellCharge(self._outside(instance), instance.work, self.cost)

    def words(self, instance: Problem) -> str:
        if not (days := self.within(instance)):
            return "not employed in this period"
        return f"employed from {instance.day_name(days[0])} to {instance.day_name(days[-1])}"

    def within(self, instance: Problem) -> range:
        """Its days of the period."""
        return range(max(self.first, 0), min(self.last + 1, instance.days))

    def _outside(self, instance: Problem) -> list[int]:
        return [day for day in range(instance.days) if not self.first <= day <= self.last]


def employment_of(instance: Problem, employee: Employee) -> Employment | None:
    """None for someone who neither joins nor leaves."""
    return _employments(instance).get(employee.name)


@derived
def _employments(instance: Problem) -> dict[str, Employment]:
    rules = (rule for rule in instance.stated if isinstance(rule, Employment))
    return {instance.employees[index].name: rule for rule in rules for index in rule.staff}


def employed_days(instance: Problem, employee: Employee) -> range:
    """The days of the period on which someone is on the staff."""
    rule = employment_of(instance, employee)
    return rule.within(instance) if rule else range(instance.days)


def may_lack_a_row(instance: Problem, employee: Employee) -> bool:
    """Whether an earlier roster may not know of someone: they are new, or have gone."""
    rule = employment_of(instance, employee)
    return rule is not None and (rule.first >= 0 or rule.last < 0)


def excused_days(instance: Problem, employee: Employee) -> dict[int, int]:
    """The days of sickness, with their minutes, and those outside the employment, with none."""
    sick = sick_days(instance, employee)
    if (rule := employment_of(instance, employee)) is None:
        return sick
    return dict.fromkeys({*range(instance.days)}.difference(rule.within(instance)), 0) | sick
