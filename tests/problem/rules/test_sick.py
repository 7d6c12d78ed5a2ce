import json
import random

import numpy as np
import pytest

from parallel_roster.formats.instances.json.writer import format_json
from parallel_roster.problem.contracts import normalised
from parallel_roster.problem.days import Days
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.rules.sick import SickLeave
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.problem.rules.workload import Workload
from parallel_roster.problem.validator import check
from tests.general import instance_of
from tests.problem.rules.examples import with_random_rules
from tests.terms import people, restated

SHIFTS = [{"name": "D", "minutes": 480}, {"name": "N", "minutes": 600}]


def ward(rule, sick):
    leave = [{"kind": "sick", "days": sick, "minutes": 450}]
    period = {"days": 7, "shifts": SHIFTS, "staff": [{"name": "Ann"}]}
    return instance_of(period | {"leave": leave, "rules": [rule]})


@pytest.mark.parametrize(
    ("rule", "row", "passes"),
    [
        ({"kind": "run", "min": 3}, ".Ds....", True),
        ({"kind": "run", "min": 3}, "..sD...", True),
        ({"kind": "run", "min": 3}, ".D.s...", False),
        ({"kind": "run", "shifts": ["off"], "min": 2}, "DDsDD..", True),
        ({"kind": "run", "max": 2}, "sDDD...", False),
        ({"kind": "total", "count": "minutes", "min": 1080}, "Ds.....", True),
        ({"kind": "total", "count": "minutes", "min": 1081}, "Ds.....", False),
        ({"kind": "total", "count": "minutes", "max": 960, "per": 3}, "DDs....", True),
        ({"kind": "total", "count": "minutes", "max": 959}, "DDs....", False),
        ({"kind": "pattern", "days": ["Sat"], "cells": [["work"], ["off"]]}, ".....Ds", True),
        ({"kind": "pattern", "cells": [["N"], ["off"], ["work"]]}, "NsD....", False),
        (
            {"kind": "occurrences", "patterns": [{"cells": [["D"], ["off"]]}], "max": 0},
            "Ds.....",
            True,
        ),
    ],
)
def test_what_a_sick_day_excuses(rule, row, passes):
    roster = np.array([["DN".find(cell) for cell in row]], np.int16)
    for named in ({}, {"name": "stated"}):
        assert check(ward(rule | named, [row.index("s")]), roster).feasible == passes


def test_a_row_that_kept_its_runs_and_totals_keeps_them_with_any_days_sick():
    kept = 0
    for seed in range(1500):
        dice = random.Random(seed)
        instance = with_random_rules(
            seed, 10, [450, 600], [dice.choice([Run, Total, Workload, Wish])]
        )
        roster = np.array([dice.choices([0, 1, OFF], k=10)], np.int16)
        roster[0, [*people(instance)[0].days_off]] = OFF
        if check(instance, roster).feasible:
            days = dice.sample(range(10), dice.randint(1, 4))
            sick = SickLeave(staff=(0,), days=Days(frozenset(days)), minutes=700)
            roster[0, days], kept = OFF, kept + 1
            instance = restated(instance, rules=(*instance.stated, sick))
            assert check(instance, roster).feasible, seed
            assert check(normalised(instance, named=True), roster).feasible, seed
    assert kept > 300


def test_it_comes_back_from_json_and_never_turns_plain():
    instance = ward({"kind": "run", "min": 3}, [2, 3])
    assert instance_of(json.loads(format_json(instance))) == instance
    assert [rule.kind for rule in normalised(instance, named=True).stated] == ["sick"]
