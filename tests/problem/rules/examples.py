"""Small random instances of one employee, with rules of each kind that holds for one row."""

import random
from dataclasses import replace
from itertools import product

from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.fairness.fair import Fair
from parallel_roster.problem.instance import OFF, Pin
from parallel_roster.problem.rules.day_off import DaysOff
from parallel_roster.problem.rules.fixed_cells import FixedCells
from parallel_roster.problem.rules.sequences.occurrences import Occurrences
from parallel_roster.problem.rules.sequences.pattern import Motif, Pattern
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.rules.sequences.succession import Successions
from parallel_roster.problem.rules.sequences.weekends_in_a_row import WeekendsInARow
from parallel_roster.problem.rules.sick import SickLeave
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.problem.rules.workload import Workload, Worth
from parallel_roster.problem.terms import Cover
from tests.builders import first_day, lenient_employee
from tests.terms import ShiftType, in_terms

KINDS = (
    DaysOff,
    Fair,
    FixedCells,
    Occurrences,
    Pattern,
    Run,
    SickLeave,
    Successions,
    Total,
    WeekendsInARow,
    Wish,
    Workload,
)


def every_row(instance):
    return map(list, product(range(OFF, len(instance.shifts)), repeat=instance.days))


def with_random_rules(seed, days, lengths, kinds, costs=(None,), bans=0.0):
    """One rule of each of `kinds`, for someone with a history, leave and carried totals."""
    dice, shifts = random.Random(seed), range(len(lengths))
    choices = [*shifts, OFF]

    def cells():
        return frozenset(dice.choice([shifts, dice.sample(choices, dice.randint(1, len(shifts)))]))

    def some_days(share):
        return tuple(day for day in range(days) if dice.random() < share)

    def chosen_days():
        weekly = frozenset(dice.sample(range(7), dice.randint(0, 5)))
        return dice.choice([EVERY_DAY, EVERY_DAY, Days(frozenset(some_days(0.3)), weekly)])

    def limits(top):
        least, most = sorted(dice.randint(0, top) for _ in range(2))
        return dice.choice([{"min": least}, {"max": most}, {"min": least, "max": most}])

    def motif():
        return Motif(tuple(cells() for _ in range(dice.randint(1, 4))), chosen_days())

    def growth():
        draw = dice.random()
        return {"squared": draw < 0.3, "flat": draw > 0.8}

    def total():
        count = dice.choice(["shifts", "minutes", "minutes", "weekends"])
        per = dice.choice(["period", "period", "week", dice.randint(1, 4), dice.randint(2, 16)])
        span = {"period": days, "week": 7}.get(per, per)
        top = {"shifts": span, "minutes": span * max(lengths), "weekends": span // 7 + 1}[count]
        counted = {"shifts": dice.choice([None, cells()]), "days": chosen_days()}
        return {"count": count, "per": per, "squared": dice.random() < 0.3} | counted | limits(top)

    fields = {
        DaysOff: lambda: {"days": some_days(0.2)},
        Fair: lambda: {key: v for key, v in total().items() if key in ("count", "shifts", "days")},
        SickLeave: lambda: {
            "days": Days(frozenset(some_days(0.2))),
            "minutes": dice.choice([0, 800]),
        },
        FixedCells: lambda: {"cells": tuple(Pin(d, dice.choice(choices)) for d in some_days(0.2))},
        Occurrences: lambda: (
            {"patterns": tuple(motif() for _ in range(dice.randint(1, 3)))} | growth() | limits(3)
        ),
        Pattern: lambda: motif()._asdict(),
        Run: lambda: {"shifts": cells()} | limits(4),
        Successions: lambda: {"not_followed_by": ()},  # those of the shifts, which come later
        Total: total,
        WeekendsInARow: lambda: {"shifts": cells(), "max": dice.randint(0, 2)},
        Wish: lambda: {
            "shifts": cells(),
            "wanted": dice.random() < 0.5,
            "days": Days(frozenset(some_days(0.2))),
        },
        Workload: lambda: (
            {"worth": tuple(Worth(cells(), dice.randint(0, 9)) for _ in range(dice.randint(1, 3)))}
            | {"days": chosen_days()}
            | growth()
            | limits(6 * days)
        ),
    }
    rules = tuple(
        kind(name=f"rule {index}", staff=(0,), cost=dice.choice(costs), **fields[kind]())
        for index, kind in enumerate(kinds)
    )
    leave = some_days(dice.choice([0, 0.15]))
    employee = lenient_employee(
        days,
        len(lengths),
        max_run=999,
        history=tuple(dice.choices(choices, k=dice.choice([0, 1, 2, 3, 6, 9, 16]))),
        days_off=leave,
        leave_minutes=tuple((day, dice.choice([200, 450])) for day in leave),
        carried=tuple((rule.name, dice.randint(1, 2)) for rule in rules if dice.random() < 0.2),
    )
    named = tuple(
        ShiftType(f"S{index}", length, tuple(other for other in shifts if dice.random() < bans))
        for index, length in enumerate(lengths)
    )
    rules = with_bans(rules, tuple(shift.not_followed_by for shift in named))
    cover = tuple(Cover(day, 0, 1, 1, 0) for day in some_days(0.5)) if Fair in kinds else ()
    return in_terms(days, named, (employee,), cover, start=first_day(seed), rules=rules)


def with_bans(rules, bans):
    """The rules, of which any on successions has these."""
    return tuple(
        replace(r, not_followed_by=bans) if isinstance(r, Successions) else r for r in rules
    )


def with_hard_rules(seed, days, lengths):
    """A mix of hard rules, which often leaves no row."""
    dice = random.Random(seed)
    kinds = dice.choices([*KINDS, Total, Total, Run, Pattern], k=dice.randint(1, 4))
    return with_random_rules(seed, days, lengths, kinds, (None, None, None, 3), bans=0.2)
