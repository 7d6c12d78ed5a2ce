"""Workloads, flat costs and squared cover in the search and its bound, against brute force."""

from random import Random

import pytest

from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits
from tests.brute_force import best_score
from tests.general import instance_of
from tests.solver.runs import bound_after, solve


def small_ward(seed):
    dice = Random(seed)

    def charged(least, most):
        growth = dice.choice([{}, {"squared": True}, {"flat": True}, {"flat": True}])
        limit = dice.choice([{"min": least}, {"max": most}, {"min": most, "max": most}])
        return {"cost": dice.randint(1, 20)} | growth | limit

    worth = [{"shifts": [name], "units": dice.randint(1, 9)} for name in ("E", "N", "work")]
    patterns = [{"cells": [["work"], ["N"]]}, {"cells": [["E"]], "days": [1, 2]}]
    return {
        "days": 3,
        "shifts": [{"name": "E", "minutes": 450}, {"name": "N", "minutes": 600}],
        "staff": [{"name": name} for name in "AB"],
        "cover": [
            {"shifts": [name], "min": n, "max": n, "under": 3, "over": 2, "squared": True}
            for name, n in (("E", dice.randint(0, 3)), ("N", dice.randint(2, 4)))
        ],
        "rules": [
            {"kind": "workload", "worth": worth} | charged(30, 12),
            {"kind": "workload", "worth": worth, "days": [0, 2], "staff": ["A"]} | charged(15, 5),
            {"kind": "occurrences", "patterns": patterns} | charged(3, 0),
        ],
    }


@pytest.mark.parametrize("seed", range(8))
def test_the_search_finds_the_optimum_and_the_bound_stays_below_it(seed):
    instance = instance_of(small_ward(seed))
    best = best_score(instance)
    assert solve(instance, Settings(), Limits(sweeps=300)).best.score.packed == best
    assert 0 < bound_after(instance, 3).value <= best
