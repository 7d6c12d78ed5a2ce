"""The rules that follow from shifts having times, which no file states."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from parallel_roster.problem.clock import clock_of
from parallel_roster.problem.core import DAY_MINUTES
from parallel_roster.problem.days import Days
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rules.absence import Absence
from parallel_roster.problem.rules.one_place import OnePlace
from parallel_roster.problem.terms import terms_of


class WholeDays(NamedTuple):
    """One person's days of leave, and of study, and where the first of them was stated."""

    leave: frozenset[int]
    study: frozenset[int]
    place: str = ""


def with_implied_rules(instance: Instance, away: Sequence[WholeDays]) -> Instance:
    """`away` is by employee. A rule that cannot bind is left out, so that it changes nothing."""
    overlaps = [OnePlace(staff=instance.everyone)] * may_overlap(instance)
    return replace(instance, rules=(*instance.rules, *overlaps, *_absences(instance, away)))


def may_overlap(instance: Instance) -> bool:
    """Whether the forbidden successions alone would let someone be in two places."""
    if not passes_midnight(instance):
        return False
    pairs, bans = OnePlace().successions(instance), terms_of(instance).not_followed_by
    return pairs is None or any(after not in bans[before] for before, after in pairs)


def passes_midnight(instance: Instance) -> bool:
    """Whether any duty does."""
    return any(duty.end > DAY_MINUTES for duties in clock_of(instance).on_wall for duty in duties)


def whole_days_of(instance: Instance) -> list[WholeDays]:
    """What `with_implied_rules` was given. Where no duty can run into it, a day off is leave."""
    days = [(set[int](), set[int]()) for _ in instance.employees]
    for rule in instance.stated:
        if isinstance(rule, Absence) and rule.is_implied:
            for index in rule.staff:
                days[index][rule.study].update(rule.days.single)
    if not passes_midnight(instance):
        for (leave, study), contract in zip(days, terms_of(instance).contracts, strict=True):
            leave.update({*contract.days_off} - study)
    return [WholeDays(frozenset(leave), frozenset(study)) for leave, study in days]


def _absences(instance: Instance, away: Sequence[WholeDays]) -> Iterator[Absence]:
    can_bind = passes_midnight(instance)
    for index, (leave, study, place) in enumerate(away):
        if leave and can_bind:
            yield Absence(staff=(index,), days=Days(leave), place=place)
        if study:
            yield Absence(staff=(index,), days=Days(study), study=True, place=place)
