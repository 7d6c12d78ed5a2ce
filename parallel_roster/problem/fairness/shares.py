"""Divides what cover asks among the people of a `fair` rule."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache
from operator import add, sub
from typing import NamedTuple

from parallel_roster.problem.core import OFF, Problem, derived
from parallel_roster.problem.days import EVERY_DAY, WEEK
from parallel_roster.problem.fairness.contracted import contracted_minutes, owes_hours
from parallel_roster.problem.fairness.demand import Cells, Demand, Need
from parallel_roster.problem.rules.headcount import able_people
from parallel_roster.problem.rules.total import Total

_NO_CAP = 10**9


class Share(NamedTuple):
    """What falls to someone: `earned` by this period alone, and `due` with the balances.

    `weight` is 0 for someone who can do none of the work.
    """

    weight: Fraction
    earned: Fraction
    due: Fraction
    takes_part: bool = True  # bank staff do not


class _Ward(NamedTuple):
    """What all rules of an instance need. A plan, pins and a history do not move the shares."""

    able: list[list[int]]  # by day and cell, with a bit for each person
    demand: Demand
    weights: list[Fraction]
    owes_hours: list[bool]


def shares_of(
    instance: Problem, counter: Total, balance_name: str, given: Sequence[int] | None = None
) -> dict[str, Share]:
    """By name, the shares of the counter's people in what it counts.

    With `given`, which is by employee, their work is divided, and the cover is not asked.
    """
    ward, cells = _ward(instance), counter.cells(instance)
    # Cover asks for work, so a share of days off is what a share of the other cells leaves.
    is_inverse = OFF in cells and counter.count != "minutes"
    worked = instance.work - cells if is_inverse else cells - {OFF}
    amounts = {cell: 1 if is_inverse else counter.amounts(instance)[cell] for cell in worked}
    occasions = _occasions(instance, counter)
    needs = {
        day: ward.demand.needs(day, worked) for days in occasions for day in days if given is None
    }

    lines = (need for day in needs.values() for linked in day for need in linked)
    asking = {need for need in lines if need.least and need.cells & worked}
    serving = frozenset().union(*(need.staff for need in asking))
    reach = _reach(ward, occasions, amounts)
    bank = _bank_staff(ward, counter) if instance.fits_shares else frozenset()
    floors = [Fraction(0)] * len(reach)
    if instance.fits_shares and not is_inverse:
        reach = [*map(min, reach, _caps(instance, counter))]
        floors = [*map(min, _floors(instance, counter), map(Fraction, reach))]
    weights = [
        weight * (bool(reach[index]) and (index in serving or not asking) and index not in bank)
        for index, weight in enumerate(ward.weights)
    ]
    own = frozenset(counter.staff)
    others = frozenset(range(len(weights))) - own
    part = sum(weights[index] for index in own) / (sum(weights) or Fraction(1))

    @cache
    def asked(linked: tuple[Need, ...]) -> Fraction:
        """Their part of some lines' work, or what those demand of them or leave to them."""
        whole = ward.demand.least(linked, amounts, own | others)
        if not others:
            return whole
        most = whole - ward.demand.least(linked, amounts, others)
        return max(min(whole * part, most), ward.demand.least(linked, amounts, own))

    # The same people can work both days of a weekend.
    pick = min if is_inverse else max
    total = Fraction(sum(given[i] for i in counter.staff if i not in bank) if given else 0)
    if given is None:
        total += sum(pick(sum(map(asked, needs[day])) for day in days) for days in occasions)
    people = [instance.employees[index] for index in counter.staff]
    weights, reach = [weights[i] for i in counter.staff], [reach[i] for i in counter.staff]
    floors = [
        floors[index] * bool(weight) for index, weight in zip(counter.staff, weights, strict=True)
    ]
    earned = _above(floors, [Fraction(0)] * len(people), weights, reach, total)
    sign = -1 if is_inverse else 1
    shifted = [
        share - sign * person.carried_into(balance_name)
        for share, person in zip(earned, people, strict=True)
    ]
    due = _above(floors, shifted, weights, reach, sum(earned, Fraction(0)))
    if is_inverse:
        earned, due = ([len(occasions) - share for share in shares] for shares in (earned, due))
    shares = map(Share, weights, earned, due, (index not in bank for index in counter.staff))
    return {person.name: share for person, share in zip(people, shares, strict=True)}


def _above(
    floors: list[Fraction],
    offsets: list[Fraction],
    weights: list[Fraction],
    tops: list[int],
    total: Fraction,
) -> list[Fraction]:
    """As `levelled`, but nobody gets less than their floor, even if that is more than the total."""
    if not any(floors):
        return levelled(offsets, weights, tops, total)
    lowered, room = ([*map(sub, values, floors)] for values in (offsets, tops))
    return [
        *map(add, levelled(lowered, weights, room, max(total - sum(floors), Fraction(0))), floors)
    ]


def levelled(
    offsets: Sequence[Fraction],
    weights: Sequence[Fraction],
    tops: Sequence[int | Fraction],
    total: Fraction,
) -> list[Fraction]:
    """Each offset plus one level times its weight, held from 0 to its top, with this total.

    What one person cannot take so goes to the others. Those of no weight get nothing.
    """
    people = [*zip(offsets, weights, tops, strict=True)]
    alike = Counter(people)  # most are, and fractions are slow
    bends = sorted(
        bend
        for (offset, weight, top), n in alike.items()
        if weight
        for bend in ((-offset / weight, n * weight), ((top - offset) / weight, -n * weight))
    )
    level = bends[0][0] if bends else Fraction(0)
    given = slope = Fraction(0)
    for at, change in bends:
        if slope > 0 and given + slope * (at - level) >= total:
            level += (total - given) / slope
            break
        given, level, slope = given + slope * (at - level), at, slope + change
    shares = {
        (offset, weight, top): min(
            max(offset + level * weight, Fraction(0)), Fraction(top * bool(weight))
        )
        for offset, weight, top in alike
    }
    return [shares[person] for person in people]


@derived
def _ward(instance: Problem) -> _Ward:
    rules = tuple(rule for rule in instance.rules if not rule.is_personal)
    return _ward_of(replace(instance.bare(), rules=rules, fits_shares=False, accepted=()))


@lru_cache(maxsize=1)  # reading an instance and reporting on it ask for several copies of it
def _ward_of(common: Problem) -> _Ward:
    able = able_people(common)
    ever = dict.fromkeys((*common.work, OFF), 0)
    for day in able:
        for cell in ever:
            ever[cell] |= day[cell]
    cells: list[Cells] = [
        frozenset(cell for cell, people in ever.items() if people >> index & 1)
        for index in common.everyone
    ]
    return _Ward(able, Demand(common, cells), contracted_minutes(common), owes_hours(common))


def needs_fitting(instance: Problem, counter: Total, balance_name: str) -> bool:
    """Whether `fits_shares` makes a difference to the shares of what this counts."""
    if _bank_staff(_ward(instance), counter):
        return True
    caps, floors = _caps(instance, counter), _floors(instance, counter)
    if not any(floors[index] or caps[index] < _NO_CAP for index in counter.staff):
        return False
    fitted = replace(instance, fits_shares=True)
    return shares_of(fitted, counter, balance_name) != shares_of(instance, counter, balance_name)


def _bank_staff(ward: _Ward, counter: Total) -> frozenset[int]:
    """Those of its people who owe no hours, if some of them do."""
    bank = frozenset(index for index in counter.staff if not ward.owes_hours[index])
    return bank if len(bank) < len(counter.staff) else frozenset()


def _hard_totals(instance: Problem, counter: Total) -> Iterator[Total]:
    """Those on every day that count as it does, in shifts or in weekends."""
    alike = counter.count, EVERY_DAY, None
    for rule in instance.rules if counter.count != "minutes" else ():
        if isinstance(rule, Total) and (rule.count, rule.days, rule.cost) == alike:
            yield rule


def _caps(instance: Problem, counter: Total) -> list[int]:
    """By employee, their hard limit on what it counts. One of 0 is in their reach."""
    caps = [_NO_CAP] * len(instance.employees)
    for rule in _hard_totals(instance, counter):
        if rule.max and counter.cells(instance) <= rule.cells(instance):
            days = instance.days + instance.first_weekday * (rule.per == "week")
            length = {"period": days, "week": WEEK}.get(str(rule.per)) or int(rule.per)
            for index in rule.staff:
                caps[index] = min(caps[index], rule.max * -(-days // length))
    return caps


def _floors(instance: Problem, counter: Total) -> list[Fraction]:
    """By employee, what is forced on them: by a fixed pattern, by a minimum or by their hours."""
    ward, cells, everyone = _ward(instance), counter.cells(instance), instance.everyone
    if OFF in cells:
        return [Fraction(0)] * len(everyone)
    least, others = min(counter.amounts(instance)[c] for c in cells or [OFF]), instance.work - cells
    floors = [0] * len(everyone)
    for days in _occasions(instance, counter):
        bound = 0  # those who can have nothing else on one of these days
        for day in days:
            free = ward.able[day][OFF]
            for cell in others:
                free |= ward.able[day][cell]
            bound |= ~free
        floors = [floor + least * (bound >> index & 1) for index, floor in enumerate(floors)]
    for rule in _hard_totals(instance, counter) if counter.days == EVERY_DAY else ():
        for index in rule.staff if rule.per == "period" and rule.cells(instance) <= cells else ():
            minimum, _ = rule.limits_for(instance, instance.employees[index])
            floors[index] = max(floors[index], minimum or 0)
    return [*map(max, map(Fraction, floors), _forced_by_hours(instance, counter))]


def _forced_by_hours(instance: Problem, counter: Total) -> list[Fraction]:
    """By employee, what their contracted hours force on them, as they may work too little else."""
    ward, cells, days = _ward(instance), counter.cells(instance), range(instance.days)
    if cells == instance.work and counter.days == EVERY_DAY and counter.count != "weekends":
        return [Fraction(0)] * len(ward.weights)
    minutes = {cell: shift.minutes for cell, shift in enumerate(instance.shifts)}
    counted = {day for occasion in _occasions(instance, counter) for day in occasion}
    others = {cell: length for cell, length in minutes.items() if cell not in cells}
    elsewhere = map(
        add,
        _reach(ward, [[day] for day in days if day in counted], others),
        _reach(ward, [[day] for day in days if day not in counted], minutes),
    )
    longest = max((minutes[cell] for cell in cells), default=0)
    unit = {"minutes": 1, "shifts": longest, "weekends": 2 * longest}[counter.count]
    people = zip(ward.weights, elsewhere, ward.owes_hours, strict=True)
    return [
        max(owed - free, 0) * Fraction(owes and unit > 0, unit or 1) for owed, free, owes in people
    ]


def _occasions(instance: Problem, counter: Total) -> list[list[int]]:
    """The sets of days on each of which a person adds to the count at most once."""
    if counter.count != "weekends":
        return [[day] for day in counter.days.within(instance.days)]
    chosen = ([day for day in days if day in counter.days] for days in instance.weekends)
    return [days for days in chosen if days]


def _reach(ward: _Ward, occasions: list[list[int]], amounts: dict[int, int]) -> list[int]:
    """The most that each person could count, if they worked whenever they may."""
    reach = [0] * len(ward.weights)
    largest_first = sorted(amounts, key=amounts.__getitem__, reverse=True)
    for days in occasions:
        seen = 0
        for cell in largest_first:
            for day in days:
                new, seen = ward.able[day][cell] & ~seen, seen | ward.able[day][cell]
                for index, bit in enumerate(reversed(f"{new:b}")):
                    reach[index] += amounts[cell] * (bit == "1")
    return reach
