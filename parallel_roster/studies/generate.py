"""Instances of any size: new ones around a hidden feasible roster, or enlarged copies."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from random import Random
from typing import NamedTuple

import numpy as np

from parallel_roster.problem import limits
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Employee, Instance, Shift
from parallel_roster.problem.roster import OFF, RosterArray
from parallel_roster.problem.rule_keys import Json, Staff, fields_of
from parallel_roster.problem.rules.base import RowRule, Rule
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.between.timed_cover import TimedCover
from parallel_roster.problem.screening.rule_sizes import too_large
from parallel_roster.problem.terms import Contract, Cover, Request, Terms, terms_of, with_terms


class Rhythm(NamedTuple):
    """The days in a run of work, and in a rest."""

    runs: range
    rests: range


FULL_TIME, PART_TIME = Rhythm(range(2, 6), range(2, 4)), Rhythm(range(1, 5), range(3, 6))
PERIODS = "EDLN"  # early, day, late and night; no shift may follow one of a later period
PART_TIME_SHARE, SKILL_SHARE = 0.25, 0.7  # of the staff, and of the shifts
DAY_OFF_SHARE, REQUEST_SHARE = 0.1, 0.1  # of the hidden days off, and of all days
COVER_CHANGES = (-1, 0, 0, 0, 0, 1)  # so that the hidden roster is not the best
UNDER, OVER, MOST_REQUEST = 100, 1, 3  # as in the benchmark
ODD_LENGTHS = (450, 465, 720, 240, 435, 615, 570, 495)  # minutes
TIGHT_MINUTES, TIGHT_CAP = 60, 2  # how far a tight contract lets a row stray from the hidden one


def generate(
    staff: int, days: int, shifts: int, lengths: Sequence[int], seed: int
) -> tuple[Instance, RosterArray]:
    """An instance, and the roster that shows it to be feasible. Shifts take the lengths in turn."""
    _require_size(staff, days, shifts)
    dice = Random(seed)
    kinds, bans = zip(*_shifts(shifts, lengths), strict=True)
    frame = Instance(days, kinds, tuple(Employee(f"P{number + 1}") for number in range(staff)))
    contracts, rows = zip(*(_person(frame, dice) for _ in range(staff)), strict=True)
    staffed = Counter(cell for row in rows for cell in enumerate(row))
    cover = (
        Cover(*cell, _required(staffed[cell], dice), UNDER, OVER)
        for cell in product(range(days), range(shifts))
    )
    on: list[Request] = []
    off: list[Request] = []
    for index, contract in enumerate(contracts):
        skills = [shift for shift, cap in enumerate(contract.caps) if cap > 0]
        for day in range(days):
            if dice.random() < REQUEST_SHARE:
                wish = Request(index, day, dice.choice(skills), dice.randint(1, MOST_REQUEST))
                dice.choice((on, off)).append(wish)
    terms = Terms(bans, contracts, tuple(cover), tuple(on), tuple(off))
    return with_terms(frame, terms), np.array(rows, np.int16)


def tightened(instance: Instance, hidden: RosterArray, seed: int) -> Instance:
    """With contracts that only just allow the hidden roster, and all else such that it costs 0."""
    dice, terms, staff = Random(seed), terms_of(instance), []
    for contract, row in zip(terms.contracts, hidden.tolist(), strict=True):
        minutes = sum(instance.shifts[shift].minutes for shift in row if shift != OFF)
        caps = (
            row.count(shift) + dice.randint(0, TIGHT_CAP) if cap else 0
            for shift, cap in enumerate(contract.caps)
        )
        least, most = max(0, minutes - TIGHT_MINUTES), minutes + TIGHT_MINUTES
        staff.append(contract._replace(caps=tuple(caps), min_minutes=least, max_minutes=most))
    staffed = Counter(cell for row in hidden.tolist() for cell in enumerate(row))
    cover = tuple(one._replace(required=staffed[one.day, one.shift]) for one in terms.cover)
    return with_terms(instance, Terms(terms.not_followed_by, tuple(staff), cover))


def with_more_staff(instance: Instance, times: int) -> Instance:
    """Each employee so many times over, with their requests and rules, and cover to match."""
    staff = len(instance.employees)
    _require_size(staff * times, instance.days, len(instance.shifts))
    if any(cover.required * times > limits.MAX_REQUIRED for cover in terms_of(instance).cover):
        raise InputError(f"{times} times the cover is above the limit of {limits.MAX_REQUIRED:,}")
    copies = product(range(times), instance.employees)
    larger = replace(
        instance,
        employees=tuple(person._replace(name=f"{n + 1}-{person.name}") for n, person in copies),
        rules=tuple(copy for rule in instance.rules for copy in _enlarged(rule, staff, times)),
    )
    if excess := too_large(larger):
        raise InputError(f"with {times} times the staff, {excess[1]}")
    return with_terms(larger, terms_of(larger))  # the plain rules as a file would give them


def _enlarged(rule: Rule, staff: int, times: int) -> Iterator[Rule]:
    """Cover counts all copies together. Any other rule between people holds within each copy."""
    offsets = range(0, staff * times, staff)
    everyone = tuple(offset + index for offset in offsets for index in rule.staff)
    if isinstance(rule, CoverLine | TimedCover):
        least, most = rule.min and rule.min * times, rule.max and rule.max * times
        yield replace(rule, staff=everyone, min=least, max=most)
    elif isinstance(rule, RowRule):
        yield replace(rule, staff=everyone)
    else:
        people = [field.name for field in fields_of(type(rule)) if field.type == Staff]
        for offset in offsets:
            moved: Json = {key: tuple(offset + n for n in getattr(rule, key)) for key in people}
            yield replace(rule, **moved)


def _require_size(staff: int, days: int, shifts: int) -> None:
    if staff > limits.MAX_EMPLOYEES:
        raise InputError(f"{staff:,} employees are more than the limit of {limits.MAX_EMPLOYEES:,}")
    if staff * days * shifts > limits.MAX_CELLS:
        raise InputError(
            f"{staff:,} employees x {days:,} days x {shifts} shifts is above the limit of "
            f"{limits.MAX_CELLS:,}"
        )


def _shifts(count: int, lengths: Sequence[int]) -> Iterator[tuple[Shift, tuple[int, ...]]]:
    """Each with those that may not follow it."""
    periods = [index * len(PERIODS) // count for index in range(count)]
    for index, period in enumerate(periods):
        earlier = periods.index(period)
        name = f"{PERIODS[period]}{index - earlier + 1}"
        yield Shift(name, lengths[index % len(lengths)]), tuple(range(earlier))


def _person(frame: Instance, dice: Random) -> tuple[Contract, list[int]]:
    """A random row, and a contract that fits it closely."""
    shifts, days = range(len(frame.shifts)), frame.days
    pattern = PART_TIME if dice.random() < PART_TIME_SHARE else FULL_TIME
    skills = [shift for shift in shifts if dice.random() < SKILL_SHARE] or [dice.choice(shifts)]
    row = [OFF] * dice.randrange(pattern.rests.stop)
    while len(row) < days:
        row += sorted(dice.choices(skills, k=dice.choice(pattern.runs)))
        row += [OFF] * dice.choice(pattern.rests)
    del row[days:]

    caps = [days if shift in skills else 0 for shift in shifts]
    for shift in skills:
        if frame.shifts[shift].name.startswith(PERIODS[-1]):
            caps[shift] = row.count(shift) + dice.randint(1, 2)
    minutes = sum(frame.shifts[shift].minutes for shift in row if shift != OFF)
    slack = max(shift.minutes for shift in frame.shifts)
    contract = Contract(
        caps=tuple(caps),
        max_minutes=minutes + slack,
        min_minutes=max(0, minutes - slack),
        max_run=pattern.runs[-1],
        min_run=pattern.runs[0],
        min_off=pattern.rests[0],
        max_weekends=sum(any(row[day] != OFF for day in weekend) for weekend in frame.weekends),
        days_off=tuple(d for d in range(days) if row[d] == OFF and dice.random() < DAY_OFF_SHARE),
    )
    return contract, row


def _required(staffed: int, dice: Random) -> int:
    return min(max(0, staffed + dice.choice(COVER_CHANGES)), limits.MAX_REQUIRED)
