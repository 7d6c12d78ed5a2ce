"""Sick leave: days off that come after the planning, and so excuse what they spoil."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from parallel_roster.problem.core import OFF, Employee, Problem, derived
from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.forms import CellCharge, RowForm
from parallel_roster.problem.rules.wording import listed


@dataclass(frozen=True, kw_only=True)
class SickLeave(RowRule):
    """No shift is worked on `days`, each of which is worth `minutes`.

    Other rules ask `sick_days` what to excuse.
    """

    kind = "sick"
    is_on_cells = True
    titles: ClassVar = {kind: "the sick leave"}

    days: Days = EVERY_DAY
    minutes: int = 0

    @property
    def looks_back(self) -> int:
        return 0

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        for day in self.days.within(instance.days):
            if row[day] != OFF:
                detail = f"works {instance.shifts[row[day]].name} on a day of sick leave"
                yield Breach(range(day, day + 1), 1, self.cost, detail)

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        yield CellCharge(self.days.within(instance.days), instance.work, self.cost)

    def words(self, instance: Problem) -> str:
        days = [instance.day_name(day) for day in self.days.within(instance.days)]
        return f"sick on {listed(days)}"


def sick_days(instance: Problem, employee: Employee) -> dict[int, int]:
    """The days on which someone is sick, each with the minutes that it is worth."""
    return _sick_days(instance).get(employee.name, {})


@derived
def _sick_days(instance: Problem) -> dict[str, dict[int, int]]:
    found: dict[str, dict[int, int]] = {}
    for rule in (rule for rule in instance.stated if isinstance(rule, SickLeave)):
        days = dict.fromkeys(rule.days.within(instance.days), rule.minutes)
        for index in rule.staff:
            found.setdefault(instance.employees[index].name, {}).update(days)
    return found


def minutes_of_leave(instance: Problem, employee: Employee) -> int:
    """What all of someone's leave is worth. A day of two kinds counts once."""
    return sum((sick_days(instance, employee) | dict(employee.leave_minutes)).values())
