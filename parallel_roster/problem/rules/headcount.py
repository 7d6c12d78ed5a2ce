"""Finds the days on which cover lines need more people than can work them.

A set of people is a number, with a bit for each employee.
"""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import islice, product
from operator import or_
from typing import NamedTuple

from parallel_roster.problem.core import OFF, Employee, Problem
from parallel_roster.problem.rules.absence import study_of
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.forms import CellCharge, SpanCounter
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.sequences.pattern import Pattern
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.rules.wording import listed


class Lack(NamedTuple):
    """Lines of one day that need different people, and the too few `people` who could serve."""

    day: int
    lines: tuple[CoverLine, ...]
    people: tuple[int, ...]

    def describe(self, instance: Problem) -> str:
        """Such as "day 3 needs 2 of senior on N, and only Ann can work that"."""
        needs = [
            f"{line.min:,} {line.subject(instance)}" + f" ({label})" * bool(label)
            for line in self.lines
            for label in [", ".join(filter(None, (line.name, line.place)))]
        ]
        needed, names = sum(line.min or 0 for line in self.lines), instance.names
        in_all = f", which takes {needed:,} people" * (len(needs) > 1)
        who = f"only {len(self.people):,} ({listed([names[index] for index in self.people])})"
        return (
            f"{instance.day_name(self.day)} needs {listed(needs)}{in_all}, "
            f"and {who if self.people else 'nobody'} can work that"
        )


class _Demand(NamedTuple):
    line: CoverLine
    needed: int
    staff: int
    able: int  # those of the staff who may have one of its cells on the day


def lacks(instance: Problem, lines: Sequence[CoverLine]) -> Iterator[Lack]:
    """By day, those of the lines whose minimums no roster meets. It may not find them all."""
    by_day: dict[int, list[tuple[CoverLine, int]]] = {}
    for line in lines:
        if line.min and not line.shifts_before:
            staff = _union([1 << employee for employee in line.staff])
            for day in line.days.within(instance.days):
                by_day.setdefault(day, []).append((line, staff))
    if not by_day:
        return
    able = able_people(instance)
    for day in sorted(by_day):
        demands = [
            _Demand(line, line.min or 0, staff, staff & _union([able[day][c] for c in line.shifts]))
            for line, staff in by_day[day]
        ]
        alone = [[demand] for demand in demands if demand.needed > demand.able.bit_count()]
        jointly = filter(None, map(_overbooked, _families(demands, able[day])))
        for found in alone or islice(jointly, 1):
            people = _union([demand.able for demand in found])
            members = tuple(index for index in range(people.bit_length()) if people >> index & 1)
            yield Lack(day, tuple(demand.line for demand in found), members)


def _union(sets: Sequence[int]) -> int:
    return reduce(or_, sets, 0)


def able_people(instance: Problem) -> list[list[int]]:
    """For each day and cell, of which OFF is the last, the people who may have it."""
    everyone = (1 << len(instance.employees)) - 1
    banned: dict[tuple[tuple[int, ...], frozenset[int]], int] = {}
    for index, employee in enumerate(instance.employees):
        for days, cells in _bans(instance, employee):
            key = tuple(days), cells
            banned[key] = banned.get(key, 0) | 1 << index
    able = [[everyone] * (len(instance.shifts) + 1) for _ in range(instance.days)]
    for (days, cells), people in banned.items():
        for day, cell in product(days, cells):
            able[day][cell] &= ~people
    return able


def _bans(instance: Problem, employee: Employee) -> Iterator[tuple[Sequence[int], frozenset[int]]]:
    """Days and cells that a hard rule forbids, whatever the other days hold."""
    cells = (*range(len(instance.shifts)), OFF)
    for rule in rules_of(instance, employee):
        if rule.cost is not None:
            continue
        if isinstance(rule, Pattern) and len(rule.cells) == 1 and not study_of(instance, employee):
            yield rule.days.within(instance.days), rule.cells[0]
        elif isinstance(rule, Run) and rule.max == 0:
            yield range(instance.days), rule.shifts
        for form in rule.forms(instance, employee):
            if isinstance(form, CellCharge):
                yield form.days, form.cells
            elif isinstance(form, SpanCounter):
                largest, special = max(form.amounts), dict(form.special)
                for first, end, _, most in form.spans:
                    if form.feed and first < 0:  # the history may have paid for the weekend
                        continue
                    if most is not None and 0 <= most < largest:
                        days = [day for day in range(max(first, 0), end) if day in form.days]
                        days = [day for day in days if day not in special]
                        yield days, frozenset(c for c in cells if form.amounts[c] > most)


def _families(demands: list[_Demand], able: list[int]) -> Iterator[list[_Demand]]:
    """Sets of lines in no two of which one person can count. Each line is in at least one."""

    def can_share(one: _Demand, other: _Demand) -> bool:
        both = one.staff & other.staff
        return any(able[cell] & both for cell in one.line.shifts & other.line.shifts)

    tightest = sorted(demands, key=lambda demand: demand.able.bit_count() / demand.needed)
    narrowest = sorted(demands, key=lambda demand: demand.able.bit_count())
    for order in (tightest, narrowest):
        placed: set[int] = set()
        for first in order:
            if id(first) not in placed:
                family = [first]
                for other in order:
                    if not any(can_share(other, member) for member in family):
                        family.append(other)
                placed.update(map(id, family))
                yield family


def _overbooked(family: list[_Demand]) -> list[_Demand]:
    """Those that need more people than they have between them, found by a failed matching."""
    held, taken = [0] * len(family), 0
    for start, demand in enumerate(family):
        for _ in range(demand.needed):
            reached, came_from = [start], {start: start}
            for place in reached:
                if free := family[place].able & ~taken:
                    break
                for other, people in enumerate(held):
                    if other not in came_from and people & family[place].able:
                        came_from[other] = place
                        reached.append(other)
            else:
                return [family[index] for index in sorted(reached)]
            taken |= free & -free
            held[place] |= free & -free
            while place != start:  # each line on the way hands one person to the one before it
                taker = came_from[place]
                movable = held[place] & family[taker].able
                held[place] ^= movable & -movable
                held[taker] |= movable & -movable
                place = taker
    return []
