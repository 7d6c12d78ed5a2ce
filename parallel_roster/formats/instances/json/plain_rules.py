"""Puts an instance's plain rules as a file would state them, which reads back as the same rules."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace

from parallel_roster.problem.days import WEEK, Days
from parallel_roster.problem.instance import OFF, Employee, Instance
from parallel_roster.problem.rules.base import Rule
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.employment import employment_of
from parallel_roster.problem.rules.sequences.pattern import Pattern
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.problem.terms import contract_of, lacking_posts, terms_of, without_limits


def as_stated(instance: Instance) -> Iterator[Rule]:
    """Its requests, cover, successions and contracts. Leave and people's posts have other keys."""
    for rule in instance.rules:
        if rule.clause and isinstance(rule, Wish | CoverLine):
            yield replace(rule, clause="", days=compact_days(rule.days.single, instance.days))
    yield from successions(instance)
    people = defaultdict[Rule, list[int]](list)
    for index, employee in enumerate(instance.employees):
        for rule in _contract(instance, employee):
            people[rule].append(index)
    yield from (replace(rule, staff=tuple(staff)) for rule, staff in people.items())


def compact_days(days: Collection[int], horizon: int) -> Days:
    """The same days of the period, with a weekday for any that is chosen in each of its weeks."""
    times = Counter(day % WEEK for day in days)
    weekly = frozenset(day for day, n in times.items() if n == len(range(day, horizon, WEEK)) > 1)
    return Days(frozenset(day for day in days if day % WEEK not in weekly), weekly)


def successions(instance: Instance) -> Iterator[Pattern]:
    """A pattern for each set of shifts that may not follow some others."""
    before = defaultdict[frozenset[int], set[int]](set)
    for shift, banned in enumerate(terms_of(instance).not_followed_by):
        before[frozenset(banned)].add(shift)
    for after in filter(None, before):
        yield Pattern(staff=instance.everyone, cells=(frozenset(before[after]), after))


def _contract(instance: Instance, employee: Employee) -> Iterator[Rule]:
    contract, free = contract_of(instance, employee), without_limits(instance)
    work, lacking = instance.work, lacking_posts(instance, contract)
    least = _unless(contract.min_minutes, free.min_minutes)
    most = _unless(contract.max_minutes, max(free.max_minutes, contract.min_minutes))
    if (least, most) != (None, None):
        # Naming the shifts keeps the minutes of leave out, as a contract does.
        shifts = work if employee.leave_minutes else None
        # For someone who joins or leaves, a range would shrink otherwise than its two ends do.
        is_split = None not in (least, most) and employment_of(instance, employee)
        for low, high in [(least, None), (None, most)] if is_split else [(least, most)]:
            yield Total(count="minutes", shifts=shifts, min=low, max=high)
    least, most = _unless(contract.min_run, free.min_run), _unless(contract.max_run, free.max_run)
    if least and most == 0:
        yield from (Run(shifts=work, max=most), Run(shifts=work, min=least))
    elif (least, most) != (None, None):
        yield Run(shifts=work, min=least, max=most)
    if contract.min_off != free.min_off:
        yield Run(shifts=frozenset({OFF}), min=contract.min_off)
    if contract.max_weekends != free.max_weekends:
        yield Total(count="weekends", max=contract.max_weekends)
    for shift, cap in enumerate(contract.caps):
        if cap != free.caps[shift] and instance.shifts[shift].post not in lacking:
            yield Total(count="shifts", shifts=frozenset({shift}), max=cap)


def _unless(limit: int, unlimited: int) -> int | None:
    return None if limit == unlimited else limit
