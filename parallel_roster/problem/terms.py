"""The benchmark's *terms*: contracts, successions, a table of cover and requests.

An instance holds only rules. Those that stand for a term of Curtois and Qu (2014) are *plain*, and
their `clause` says which. `terms_of` reads the terms from them, for whatever needs that shape, and
`with_terms` is its inverse. Equal terms give equal rules, whichever format they came from.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple, TypeVar

from parallel_roster.problem.core import OFF, AnyProblem, Employee, Problem, Rule, derived
from parallel_roster.problem.days import Days
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.day_off import DaysOff
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.rules.sequences.succession import Successions
from parallel_roster.problem.rules.total import BarredPost, Total
from parallel_roster.problem.rules.wish import Wish

ANY_SHIFT = -999  # in place of an on-request's shift; far out, so that it fails as an index
NO_RUN_LIMIT = 10**9  # as `max_run`. The horizon's length will not do, as a history adds to a run.

_Value = TypeVar("_Value")


class Contract(NamedTuple):
    """One person's hard limits. `caps` holds the most that they may work of each shift."""

    caps: tuple[int, ...]
    max_minutes: int
    min_minutes: int
    max_run: int
    min_run: int
    min_off: int
    max_weekends: int
    days_off: tuple[int, ...] = ()


class Request(NamedTuple):
    """A wish to work, or not to work, one shift. `weight` is the cost of refusing it.

    A wish to work may be for ANY_SHIFT, which only a day off refuses.
    """

    employee: int
    day: int
    shift: int
    weight: int


class Cover(NamedTuple):
    """The staff that a shift needs, and the cost of each person too few or too many."""

    day: int
    shift: int
    required: int
    under: int
    over: int


class Terms(NamedTuple):
    """All that an instance's plain rules say. `terms_of` gives cover and requests sorted."""

    not_followed_by: tuple[tuple[int, ...], ...]  # by shift
    contracts: tuple[Contract, ...]  # by employee
    cover: tuple[Cover, ...] = ()
    on_requests: tuple[Request, ...] = ()
    off_requests: tuple[Request, ...] = ()


def without_limits(instance: Problem) -> Contract:
    """The contract of someone who has no plain rules."""
    caps = (instance.days,) * len(instance.shifts)
    return Contract(caps, instance.most_minutes, 0, NO_RUN_LIMIT, 1, 1, len(instance.weekends))


def lacking_posts(instance: Problem, contract: Contract) -> set[str]:
    """The posts that the contract allows on no shift."""
    able = {shift.post for shift, cap in zip(instance.shifts, contract.caps, strict=True) if cap}
    return {shift.post for shift in instance.shifts if shift.post} - able


def contract_of(instance: Problem, employee: Employee) -> Contract:
    """What one person's plain rules say."""
    return terms_of(instance).contracts[instance.index_of[employee.name]]


@derived
def terms_of(instance: Problem) -> Terms:
    """What the plain rules say. Stated rules are left out, even if they could be put so."""
    free, bans = without_limits(instance), tuple[tuple[int, ...], ...](() for _ in instance.shifts)
    limits = [free._asdict() for _ in instance.employees]
    caps = [[*free.caps] for _ in instance.employees]
    cover: list[Cover] = []
    requests: dict[bool, list[Request]] = {True: [], False: []}
    for rule in (rule for rule in instance.rules if rule.clause):
        if isinstance(rule, Wish):
            shifts = [ANY_SHIFT] if rule.clause == "any_shift" else rule.shifts
            asked = product(rule.staff, rule.days.within(instance.days), shifts, [rule.cost])
            requests[rule.wanted] += map(Request._make, asked)
        elif isinstance(rule, CoverLine):
            days = rule.days.within(instance.days)
            needed = product(days, rule.shifts, [rule.min], [rule.under], [rule.over])
            cover += map(Cover._make, needed)
        elif isinstance(rule, Successions):
            bans = rule.not_followed_by
        elif isinstance(rule, DaysOff):
            for index in rule.staff:
                limits[index]["days_off"] = rule.days
        elif isinstance(rule, Total) and rule.count == "shifts":
            for index, shift in product(rule.staff, rule.cells(instance)):
                caps[index][shift] = rule.max or 0
        elif isinstance(rule, Run | Total):
            for index in rule.staff:
                limits[index][rule.clause] = rule.min if rule.max is None else rule.max
    both = zip(limits, map(tuple, caps), strict=True)
    contracts = tuple(Contract(**own)._replace(caps=most) for own, most in both)
    on, off = (tuple(sorted(requests[wanted])) for wanted in (True, False))
    return Terms(bans, contracts, tuple(sorted(cover)), on, off)


def with_terms(instance: AnyProblem, terms: Terms) -> AnyProblem:
    """The instance with these terms as its plain rules, ahead of its stated ones.

    Verdicts and the search go by the order of the rules, so it must stay as it is.
    """
    plain = (
        *_contract_rules(instance, terms),
        *_wishes(instance, terms.on_requests, wanted=True),
        *_wishes(instance, terms.off_requests, wanted=False),
        *_cover_lines(instance, terms.cover),
    )
    return replace(instance, rules=plain + instance.stated)


def _contract_rules(instance: Problem, terms: Terms) -> Iterator[Rule]:
    """People with an equal limit share a rule. Even one that cannot bind is kept, for files."""
    free, work, contracts = without_limits(instance), instance.work, terms.contracts
    for days, staff in _holders(contract.days_off or None for contract in contracts):
        yield DaysOff(clause=DaysOff.kind, staff=staff, days=days)
    if any(bans := terms.not_followed_by):
        yield Successions(clause=Successions.kind, staff=instance.everyone, not_followed_by=bans)

    def limits(rule: Run | Total) -> Iterator[Rule]:
        given, unlimited = (getattr(c, rule.clause) for c in contracts), getattr(free, rule.clause)
        for n, staff in _holders(None if n == unlimited else n for n in given):
            yield replace(rule, staff=staff, **{rule.clause[:3]: n})  # its `min` or its `max`

    yield from limits(Run(clause="max_run", shifts=work))
    yield from limits(Run(clause="min_run", shifts=work))
    yield from limits(Run(clause="min_off", shifts=frozenset({OFF})))
    lacking = [lacking_posts(instance, contract) for contract in contracts]
    for index, shift in enumerate(instance.shifts):
        caps = zip((contract.caps[index] for contract in contracts), lacking, strict=True)
        capped = (None if n == instance.days else (n, shift.post in posts) for n, posts in caps)
        for (cap, is_barred), staff in _holders(capped):
            kind, clause = (BarredPost, "post") if is_barred else (Total, "cap")
            cells = frozenset({index})
            yield kind(clause=clause, staff=staff, count="shifts", shifts=cells, max=cap)
    yield from limits(Total(clause="max_minutes", count="minutes", shifts=work))
    yield from limits(Total(clause="min_minutes", count="minutes", shifts=work))
    yield from limits(Total(clause="max_weekends", count="weekends"))


def _holders(values: Iterable[_Value | None]) -> Iterator[tuple[_Value, tuple[int, ...]]]:
    """Of values by employee, each one but None, with the people who have it."""
    staff = defaultdict[_Value, list[int]](list)
    for index, value in enumerate(values):
        if value is not None:
            staff[value].append(index)
    return ((value, tuple(people)) for value, people in staff.items())


def _wishes(instance: Problem, requests: Iterable[Request], wanted: bool) -> Iterator[Wish]:
    """One for all the days on which someone asks the same."""
    # Off-requests of one weight on one day go together. A request that is given twice counts
    # twice, so each copy goes to a wish of its own.
    cells, last, copy = defaultdict[tuple[int, ...], list[int]](list), None, 0
    for request in sorted(requests):
        employee, day, shift, weight = request
        last, copy = request, (copy + 1) * (request == last)
        cells[employee, weight, copy, shift * wanted, day].append(shift)
    days = defaultdict[tuple[int, ...], list[int]](list)
    for (employee, weight, copy, _, day), shifts in cells.items():
        days[employee, weight, copy, *shifts].append(day)
    for (employee, weight, _, *shifts), on in days.items():
        is_any = shifts == [ANY_SHIFT]
        yield Wish(
            clause="any_shift" if is_any else Wish.kind,
            staff=(employee,),
            days=Days(frozenset(on)),
            shifts=instance.work if is_any else frozenset(shifts),
            wanted=wanted,
            cost=weight,
        )


def _cover_lines(instance: Problem, cover: Iterable[Cover]) -> Iterator[CoverLine]:
    """One for all the days on which a shift needs the same."""
    days = defaultdict[tuple[int, ...], list[int]](list)
    for line in cover:
        days[line[1:]].append(line.day)
    for (shift, required, under, over), on in sorted(days.items()):
        yield CoverLine(
            clause=CoverLine.kind,
            staff=instance.everyone,
            shifts=frozenset({shift}),
            days=Days(frozenset(on)),
            min=required,
            max=required,
            under=under,
            over=over,
        )
