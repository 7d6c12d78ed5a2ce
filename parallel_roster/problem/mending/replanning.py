"""Adds to an instance the roster to begin from, the pins, and the period before."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from parallel_roster.problem.instance import Employee, Instance, Pin
from parallel_roster.problem.mending.opening import last_run
from parallel_roster.problem.roster import FREE, RosterArray
from parallel_roster.problem.rules.own import stated_rules


class Change(NamedTuple):
    """A cell in which two rosters differ. None is a day off."""

    employee: str
    day: int
    old: str | None
    new: str | None


def with_plan(
    instance: Instance, plan: RosterArray, change_penalty: int, frozen_days: int
) -> Instance:
    """A copy of the instance that charges for changes to `plan`, and freezes its first days."""
    rows = zip(instance.employees, plan.tolist(), strict=True)
    staff = tuple(employee._replace(planned=tuple(row)) for employee, row in rows)
    return replace(
        instance, employees=staff, change_penalty=change_penalty, frozen_days=frozen_days
    )


def with_pins(instance: Instance, pins: RosterArray) -> Instance:
    """`pins` holds FREE in every cell that is not pinned."""
    staff = (
        employee._replace(pins=tuple(Pin(*cell) for cell in enumerate(row) if cell[1] != FREE))
        for employee, row in zip(instance.employees, pins.tolist(), strict=True)
    )
    return replace(instance, employees=tuple(staff))


def with_history(instance: Instance, rows: Sequence[Sequence[int]]) -> Instance:
    """Each row ends on the day before day 0. Someone whose row is empty keeps what they had.

    Only what can matter is kept: the last run with the day before it, or `days_looked_back`.
    """
    staff = []
    for employee, row in zip(instance.employees, map(tuple, rows), strict=True):
        kept = max(last_run(row) + 1, days_looked_back(instance, employee)) if row else 0
        staff.append(employee._replace(history=row[-kept:] or employee.history))
    return replace(instance, employees=tuple(staff))


def days_looked_back(instance: Instance, employee: Employee) -> int:
    """How many days of a history the rules that are stated for this employee can see."""
    return max((rule.looks_back for rule in stated_rules(instance, employee)), default=0)


def changes_from_plan(instance: Instance, roster: RosterArray) -> list[Change]:
    """The cells in which a roster departs from the instance's plan, if it has one."""
    if not instance.has_plan:
        return []
    plan = np.array([employee.planned for employee in instance.employees], np.int16)
    return list(changes(instance, plan, roster))


def changes(instance: Instance, old: RosterArray, new: RosterArray) -> Iterator[Change]:
    """The cells in which two rosters differ, by employee and then by day."""
    for employee, day in np.argwhere(old != new).tolist():
        shifts = (instance.shift_name(roster[employee, day]) for roster in (old, new))
        yield Change(instance.employees[employee].name, day, *shifts)
