"""Small instances with every kind of rule, built around a roster whose rows keep the hard ones."""

from dataclasses import replace
from datetime import date
from random import Random

import numpy as np

from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.instance import OFF, Shift
from parallel_roster.problem.rules.base import RowRule
from parallel_roster.problem.rules.between.apart import Apart
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.between.together import Together
from parallel_roster.problem.rules.sequences.occurrences import Occurrences
from parallel_roster.problem.rules.sequences.pattern import Motif, Pattern
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.rules.sequences.weekends_in_a_row import WeekendsInARow
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.problem.validator import breaches
from tests.builders import lenient_employee
from tests.terms import ShiftType, in_terms, restated

SHIFTS = (
    ShiftType("Early/Head", 450, (), "Early", "Head"),
    ShiftType("Early/Nurse", 450, (), "Early", "Nurse"),
    Shift("Night", 615),
)
CELLS = (OFF, 0, 1, 2)


def mixed_problem(seed, staff=3, days=10, rules=10, may_fall_short=True):
    """With posts, leave, history and carried totals. Only rules between people may be broken."""
    dice = Random(seed)
    rows = [dice.choices(CELLS, (3, 1, 1, 1), k=days) for _ in range(staff)]
    people = []
    for index, row in enumerate(rows):
        leave = tuple(day for day in range(days) if row[day] == OFF and dice.random() < 0.2)
        people.append(
            lenient_employee(days, len(SHIFTS), name=f"P{index}", days_off=leave)._replace(
                max_run=10**9,
                max_minutes=10**9,
                leave_minutes=tuple((day, 400) for day in leave),
                history=tuple(dice.choices(CELLS, k=dice.choice((0, 3, 9)))),
                carried=((f"rule {dice.randrange(rules)}", 2),),
            )
        )
    drawn = tuple(replace(_rule(dice, staff, days), name=f"rule {n}") for n in range(rules))
    start = date(2027, 3, dice.randint(1, 7))
    instance = in_terms(days, SHIFTS, tuple(people), start=start, rules=drawn)
    broken = {
        rule
        for rule, breach in breaches(instance, rows)
        if breach.weight is None and (isinstance(rule, RowRule) or not may_fall_short)
    }
    kept = tuple(_softened(rule) if rule in broken else rule for rule in drawn)
    return restated(instance, rules=kept), np.array(rows, np.int16)


def _softened(rule):
    return replace(rule, under=9, over=2) if isinstance(rule, CoverLine) else replace(rule, cost=3)


def _rule(dice, staff, length):
    def some(choices):
        return dice.sample(choices, dice.randint(1, len(choices) - 1))

    def cells():
        return frozenset(some(CELLS))

    def days():
        weekly, single = frozenset(some(range(7))), frozenset(some(range(length)))
        return dice.choice((EVERY_DAY, Days(weekly=weekly), Days(single)))

    def limits(unit=1):
        least, most = sorted(dice.randint(0, 4 * unit) for _ in range(2))
        return dice.choice(({"min": least}, {"max": most}, {"min": least, "max": most}))

    def cost():
        return dice.choice((None, 1, 5))

    def motif():
        return Motif(tuple(cells() for _ in range(dice.randint(1, 3))), days())

    who = {"staff": tuple(sorted(dice.sample(range(staff), dice.randint(1, staff))))}
    common, squared = who | {"cost": cost()}, dice.random() < 0.3
    count = dice.choice(("shifts", "minutes", "weekends"))
    total = Total(
        **common,
        **limits(500 if count == "minutes" else 1),
        count=count,
        shifts=dice.choice((None, cells())),
        days=days(),
        per=dice.choice(("period", "week", 4)),
        squared=squared,
    )
    line = CoverLine(**who, **limits(), shifts=cells(), days=days(), under=cost(), over=cost())
    return dice.choice(
        (
            *(total, line) * 3,
            Run(**common, **limits(), shifts=cells()),
            Pattern(**common, **motif()._asdict()),
            Occurrences(**common, **limits(), patterns=(motif(), motif()), squared=squared),
            WeekendsInARow(**common, shifts=cells(), max=dice.randint(0, 2)),
            Wish(**common, shifts=cells(), days=days(), wanted=dice.random() < 0.5),
            Apart(**common, shifts=cells() - {OFF}, days=days()),
            Together(**common, shifts=cells() - {OFF}, mates=tuple(sorted(some(range(staff))))),
        )
    )
