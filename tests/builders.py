"""Instances for tests."""

import random
from collections import Counter
from datetime import date
from itertools import product

import numpy as np
from hypothesis import strategies

from parallel_roster.formats.instances.library import load_instance
from parallel_roster.problem.core import weekends_of
from parallel_roster.problem.mending.replanning import with_history, with_pins, with_plan
from parallel_roster.problem.roster import FREE, OFF
from parallel_roster.problem.terms import Cover, Request, terms_of
from parallel_roster.problem.validator import row_violations
from tests.terms import Person, ShiftType, in_terms, people, restated, shift_types

seeds = strategies.integers(0, 2**32)


def ward():
    return load_instance("ward")


def first_day(seed):
    """Any weekday. Those of seeds 0 to 3 are Mondays, without dates."""
    return date(2027, 2, 1 + seed % 28) if seed > 3 else None


def lenient_employee(days, shifts, **rules):
    return Person("Ann", (days,) * shifts, 10**6, 0, days, 1, 1, days)._replace(**rules)


def random_instance(seed, employees, days, lengths):
    """Any rules at all, so there may be no roster."""
    dice = random.Random(seed)
    indices, start = range(len(lengths)), first_day(seed)
    shifts = tuple(
        ShiftType(f"S{index}", length, tuple(other for other in indices if dice.random() < 0.25))
        for index, length in enumerate(lengths)
    )
    staff = []
    for index in range(employees):
        least, min_run = dice.randint(0, days * max(lengths) * 2 // 3), dice.randint(0, 3)
        staff.append(
            Person(
                name=f"E{index}",
                caps=tuple(dice.choice([0, 1, 2, 3, days, days, days, days]) for _ in indices),
                max_minutes=least + dice.randint(0, 4 * max(lengths)),
                min_minutes=least,
                max_run=dice.choice([max(1, min_run + dice.randint(0, 3)), days + 5]),
                min_run=min_run,
                min_off=dice.randint(0, 3),
                max_weekends=dice.randint(0, days // 7 + 1),
                days_off=tuple(day for day in range(days) if dice.random() < 0.08),
            )
        )

    def requests():
        cells = product(range(employees), range(days), indices)
        return tuple(Request(*cell, dice.randint(1, 4)) for cell in cells if dice.random() < 0.15)

    cover = tuple(
        Cover(day, shift, dice.randint(0, 2), dice.choice([0, 3, 10]), dice.choice([0, 1, 4]))
        for day, shift in product(range(days), indices)
        if dice.random() < 0.9
    )
    return in_terms(days, shifts, tuple(staff), cover, requests(), requests(), start=start)


def feasible_rows(instance, employee):
    """Every row that the validator passes, by brute force."""
    rows = map(list, product(range(OFF, len(instance.shifts)), repeat=instance.days))
    return [row for row in rows if not any(row_violations(instance, employee, row))]


def planted_instance(seed, employees, days, lengths, weight=10, requests=True):
    """An instance built around a hidden roster of cost 0, and that roster.

    At a `weight` of 10, a missing person costs 100, and a spare one or a request 1 to 3.
    """
    dice = random.Random(seed)
    indices = range(len(lengths))
    shifts = tuple(ShiftType(f"S{i}", length, tuple(range(i))) for i, length in enumerate(lengths))
    rows = [_planted_row(dice, days, len(lengths)) for _ in range(employees)]
    weekends = weekends_of(days, first_day(seed))
    staff = tuple(
        Person(
            name=f"E{index}",
            caps=tuple(dice.choice([days, row.count(i) + dice.randint(0, 2)]) for i in indices),
            max_minutes=sum(lengths[s] for s in row if s != OFF) + dice.randint(0, 480),
            min_minutes=max(0, sum(lengths[s] for s in row if s != OFF) - dice.randint(0, 480)),
            max_run=5,
            min_run=2,
            min_off=2,
            max_weekends=sum(any(row[day] != OFF for day in weekend) for weekend in weekends),
            days_off=tuple(d for d in range(days) if row[d] == OFF and dice.random() < 0.1),
        )
        for index, row in enumerate(rows)
    )
    small = max(1, weight // 10)
    staffed = Counter((day, shift) for row in rows for day, shift in enumerate(row))
    cover = (
        Cover(*cell, staffed[cell], 10 * weight, small) for cell in product(range(days), indices)
    )
    wishes = [
        Request(*cell, small * dice.randint(1, 3))
        for cell in product(range(employees), range(days), indices)
        if requests and dice.random() < 0.1
    ]
    on = tuple(wish for wish in wishes if rows[wish.employee][wish.day] == wish.shift)
    off = tuple(wish for wish in wishes if rows[wish.employee][wish.day] != wish.shift)
    instance = in_terms(days, shifts, staff, tuple(cover), on, off, start=first_day(seed))
    return instance, np.array(rows, np.int16)


def _planted_row(dice, days, shifts):
    row = [OFF] * dice.randint(0, 3)
    while len(row) < days:
        row += sorted(dice.randrange(shifts) for _ in range(dice.randint(2, 5)))
        row += [OFF] * dice.randint(2, 4)
    return row[:days]


def rough_problem(seed, employees, days, lengths):
    """A feasible roster that is far from the best: planted rules, with random costs."""
    planted, roster = planted_instance(seed, employees, days, lengths)
    costs = random_instance(seed, employees, days, lengths)
    dice = random.Random(seed)
    staff = tuple(
        employee._replace(
            min_run=dice.randint(1, 2),
            min_off=dice.randint(1, 2),
            min_minutes=max(0, employee.min_minutes - dice.choice([0, 1000])),
            max_minutes=employee.max_minutes + dice.choice([0, 1000]),
            max_weekends=employee.max_weekends + dice.randint(0, 1),
        )
        for employee in people(planted)
    )
    parts = terms_of(costs)[2:]  # its cover and requests
    return in_terms(days, shift_types(planted), staff, *parts, start=planted.start), roster


def without_caps(instance):
    """A shortest path knows only whether a cap is 0."""
    staff = (e._replace(caps=tuple(cap and 999 for cap in e.caps)) for e in people(instance))
    return restated(instance, employees=tuple(staff))


def with_random_demands(instance, seed, roster=None):
    """Adds a past, pins, and a plan with a penalty and frozen days, each at random.

    `roster`, if given, stays feasible.
    """
    dice, choices = random.Random(seed), [OFF, *range(OFF, len(instance.shifts))]
    shape = len(instance.employees), instance.days

    def grid():
        return np.array(dice.choices(choices, k=shape[0] * shape[1]), np.int16).reshape(shape)

    plan, pins, frozen = grid(), grid() if roster is None else roster.copy(), dice.choice([0, 0, 2])
    if roster is not None:
        plan[:, :frozen] = roster[:, :frozen]
    pins[np.random.default_rng(seed).random(shape) > dice.choice([0, 0.1, 0.2])] = FREE
    pasts = []
    for index, employee in enumerate(instance.employees):
        past = tuple(dice.choices(choices, k=dice.randint(0, 6)))
        row = [] if roster is None else roster[index].tolist()
        broken = row and any(row_violations(instance, employee._replace(history=past), row))
        pasts.append(() if broken else past)
    instance = with_history(with_pins(instance, pins), pasts)
    return with_plan(instance, plan, dice.choice([0, 1, 3, 10]), min(frozen, instance.days))
