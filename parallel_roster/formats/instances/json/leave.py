"""Reads and writes a JSON instance's list of leave, but for sick leave, which is a rule."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from parallel_roster.formats.instances.json.plain_rules import compact_days
from parallel_roster.problem.days import Days
from parallel_roster.problem.implied import WholeDays, whole_days_of
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rule_keys import Staff
from parallel_roster.problem.rules.absence import Absence
from parallel_roster.problem.rules.employment import employed_days
from parallel_roster.problem.terms import terms_of

STUDY, LEAVE, DAY_OFF = "study", "leave", "day off"


@dataclass
class OwnLeave:
    """One person's, while it is being read."""

    whole: dict[int, int] = field(default_factory=dict)  # the minutes of each day that is free
    study: set[int] = field(default_factory=set)  # which of those days are
    in_part: Counter[int] = field(default_factory=Counter)  # the minutes of the other absences
    place: str = ""

    @property
    def minutes(self) -> tuple[tuple[int, int], ...]:
        """The days that count as work, and for how long."""
        return tuple(sorted((Counter(self.whole) + self.in_part).items()))

    @property
    def whole_days(self) -> WholeDays:
        """The free days, by kind."""
        return WholeDays(frozenset(self.whole) - self.study, frozenset(self.study), self.place)


def free_days(instance: Instance) -> Iterator[dict[tuple[str, int], list[int]]]:
    """By employee, the days that must be free, by their kind and their minutes.

    A duty of the day before may run into a DAY_OFF, and into no other kind.
    """
    worth = [Counter(dict(employee.leave_minutes)) for employee in instance.employees]
    for rule in instance.stated:
        for index in rule.staff if isinstance(rule, Absence) else ():
            assert isinstance(rule, Absence)
            employed = employed_days(instance, instance.employees[index])
            worth[index].subtract({day: rule.minutes for day in employed if day in rule.days})
    people = zip(terms_of(instance).contracts, whole_days_of(instance), worth, strict=True)
    for contract, (leave, study, _), minutes in people:
        days = defaultdict[tuple[str, int], list[int]](list)
        for day in contract.days_off:
            kind = STUDY if day in study else LEAVE if day in leave else DAY_OFF
            days[kind, minutes[day]].append(day)
        yield days


def shared_free_days(instance: Instance) -> Iterator[tuple[str, int, Staff, Days]]:
    """The same, with the people who have the same days together."""
    people = defaultdict[tuple[str, int, frozenset[int]], list[int]](list)
    for index, days in enumerate(free_days(instance)):
        for (kind, minutes), on in days.items():
            people[kind, minutes, frozenset(on)].append(index)
    for (kind, minutes, away), staff in people.items():
        yield kind, minutes, tuple(staff), compact_days(away, instance.days)
