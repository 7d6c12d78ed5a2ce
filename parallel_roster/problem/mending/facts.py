"""The breaches that stand: those of the frozen days, and those that a planner has accepted."""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from parallel_roster.problem.errors import InputWarning
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.mending.replanning import with_plan
from parallel_roster.problem.roster import RosterArray
from parallel_roster.problem.rules.base import Breach, Row, Rule
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.waivers import (
    WaivedLines,
    WaivedRule,
    has_waivers,
    is_accepted,
    planned_row,
    shared_rules,
)
from parallel_roster.problem.validator import Violation, violation_of

MOST_WARNINGS = 10


class StandingBreaches(NamedTuple):
    """The hard rules that a roster misses without being infeasible for it."""

    past: list[Violation]
    accepted: list[Violation]


def with_past_as_fact(instance: Instance) -> Instance:
    """Waives what its frozen days already break, with a warning. It comes after all else is added.

    If they break nothing, it is the same instance, and keeps its fingerprint.
    """
    if not instance.frozen_days:
        return instance
    waiving = replace(instance, waives_past=True)
    strict = replace(waiving, accepted=()) if instance.accepted else waiving
    if not any(_waived(strict, _plan(instance))):
        return instance
    found = standing_breaches(waiving, _plan(instance)).past
    firsts = {(one.employee, one.rule): one for one in reversed(found)}
    lines = [one.describe(instance.day_name) for one in reversed(firsts.values())]
    if len(lines) > MOST_WARNINGS:
        lines[MOST_WARNINGS:] = [f"{len(lines) - MOST_WARNINGS:,} more, which a report lists"]
    for line in lines:
        message = f"the frozen days already break a rule, which is let stand: {line}"
        warnings.warn(message, InputWarning, stacklevel=2)
    return waiving


def as_it_stands(instance: Instance, roster: RosterArray) -> Instance:
    """For judging a roster. Without a plan, an acceptance is of the breach in that roster."""
    is_needed = instance.accepted and not instance.has_plan
    return with_plan(instance, roster, 0, 0) if is_needed else instance


def standing_breaches(instance: Instance, rows: Sequence[Row]) -> StandingBreaches:
    """Those of these rows."""
    found = StandingBreaches([], [])
    for rule, breach in _waived(instance, rows):
        name = instance.employees[breach.staff[0]].name if breach.staff else ""
        kind = found.accepted if is_accepted(instance, rule, breach) else found.past
        kind.append(violation_of(name, rule, breach))
    return found


def _plan(instance: Instance) -> list[list[int]]:
    return [planned_row(instance, employee) for employee in instance.employees]


def _waived(instance: Instance, rows: Sequence[Row]) -> Iterator[tuple[Rule, Breach]]:
    if not has_waivers(instance):
        return
    for index, (employee, row) in enumerate(zip(instance.employees, rows, strict=True)):
        for rule in (one for one in rules_of(instance, employee) if isinstance(one, WaivedRule)):
            binding = {*rule.breaches(instance, employee, row)}
            is_past = not rule.known and len(binding) > 0  # a limit has moved, yet is still missed
            for breach in rule.inner.breaches(instance, employee, row):
                if is_past or breach not in binding:
                    yield rule.inner, breach._replace(staff=(index,))
    for shared in (one for one in shared_rules(instance) if isinstance(one, WaivedLines)):
        for breach in shared.inner.breaches(instance, rows):
            if breach.weight is None and breach.days[0] in shared.days:
                yield shared.inner, breach
