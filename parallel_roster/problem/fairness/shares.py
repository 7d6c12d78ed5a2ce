"""Divides what cover asks among the people of a `fair` rule."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from parallel_roster.problem.core import OFF, Problem, derived
from parallel_roster.problem.fairness.contracted import contracted_minutes
from parallel_roster.problem.fairness.demand import Cells, Demand, Need
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.screening.headcount import able_people


class Share(NamedTuple):
    """What falls to someone: `earned` by this period alone, and `due` with the balances.

    `weight` is 0 for someone who can do none of the work.
    """

    weight: Fraction
    earned: Fraction
    due: Fraction


class _Ward(NamedTuple):
    """What all rules of an instance need. A plan, pins and a history do not move the shares."""

    able: list[list[int]]  # by day and cell, with a bit for each person
    demand: Demand
    weights: list[Fraction]


def shares_of(
    instance: Problem, counter: Total, balance_name: str, given: int | None = None
) -> dict[str, Share]:
    """By name, the shares of the counter's people in what it counts.

    With `given`, that much work is divided, and the cover is not asked.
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
    weights = [
        weight * (bool(reach[index]) and (index in serving or not asking))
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
    total = Fraction(given or 0)
    if given is None:
        total += sum(pick(sum(map(asked, needs[day])) for day in days) for days in occasions)
    people = [instance.employees[index] for index in counter.staff]
    weights, reach = [weights[i] for i in counter.staff], [reach[i] for i in counter.staff]
    earned = levelled([Fraction(0)] * len(people), weights, reach, total)
    sign = -1 if is_inverse else 1
    shifted = [
        share - sign * person.carried_into(balance_name)
        for share, person in zip(earned, people, strict=True)
    ]
    due = levelled(shifted, weights, reach, sum(earned, Fraction(0)))
    if is_inverse:
        earned, due = ([len(occasions) - share for share in shares] for shares in (earned, due))
    shares = map(Share, weights, earned, due)
    return {person.name: share for person, share in zip(people, shares, strict=True)}


def levelled(
    offsets: Sequence[Fraction], weights: Sequence[Fraction], tops: Sequence[int], total: Fraction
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
        (offset, weight, top): Fraction(min(max(offset + level * weight, 0), top if weight else 0))
        for offset, weight, top in alike
    }
    return [shares[person] for person in people]


@derived
def _ward(instance: Problem) -> _Ward:
    rules = tuple(rule for rule in instance.rules if not rule.is_personal)
    common = replace(instance.bare(), rules=rules)
    able = able_people(common)
    ever = dict.fromkeys((*instance.work, OFF), 0)
    for day in able:
        for cell in ever:
            ever[cell] |= day[cell]
    cells: list[Cells] = [
        frozenset(cell for cell, people in ever.items() if people >> index & 1)
        for index in instance.everyone
    ]
    return _Ward(able, Demand(common, cells), contracted_minutes(common))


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
