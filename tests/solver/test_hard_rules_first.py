"""No soft rule is dear enough to be spared at the price of a hard one."""

from random import Random

import numpy as np
import pytest

import parallel_roster as pr
from parallel_roster.problem.instance import OFF
from parallel_roster.solver import exact_turns
from parallel_roster.solver.encoding import encode
from tests.cases import CASES
from tests.commands import command, facts
from tests.general import instance_of, ward_and_roster
from tests.solver.encodings import engine_on


@pytest.fixture(autouse=True)
def _cycles_alone(monkeypatch):
    """The exact search would mend a small instance, and hide a fault of the cycles."""
    monkeypatch.setattr(exact_turns.ExactTurns, "is_due", lambda *_: False)


def overworked(seed):
    """Hard cover takes all that a hidden roster gives, against steep soft rules."""
    dice = Random(seed)
    document, roster = ward_and_roster(seed, dice.randint(5, 12), dice.choice((14, 28)), hard=0.3)
    for day, cells in enumerate(roster.T.tolist()):
        document["cover"] += (
            {"days": [day], "shifts": [f"S{shift}"], "min": cells.count(shift)}
            for shift in set(cells) - {OFF}
        )
    steep = [
        {"kind": "total", "count": "minutes", "max": 600, "squared": True},
        {"kind": "total", "count": "minutes", "max": 0, "per": 7},
        {"kind": "total", "count": "shifts", "max": 1, "per": 10, "squared": True},
        {"kind": "workload", "worth": [{"shifts": ["work"], "units": 5000}], "max": 0},
        {"kind": "workload", "worth": [{"shifts": ["S0"], "units": 75}], "max": 9, "squared": True},
    ]
    for rule in dice.sample(steep, dice.randint(1, 2)):
        document["rules"].append(rule | {"cost": dice.choice((1, 1, 30, 1000, 10**6))})
    return instance_of(document)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_hard_cover_is_met_whatever_the_soft_rules_cost(seed):
    met = pr.solve(overworked(seed), sweeps=5000, progress=lambda standing: standing.feasible)
    assert met.violations == ()


def test_a_cost_above_a_million_million_is_still_a_cost():
    frame = {"days": 28, "shifts": [{"name": "D", "minutes": 480}], "staff": [{"name": "Ann"}]}
    steep = {"kind": "total", "count": "minutes", "max": 0, "squared": True, "cost": 10**8}
    seen = []
    instance = instance_of(frame | {"cover": [{"min": 1}], "rules": [steep]})
    result = pr.solve(instance, sweeps=1000, progress=seen.append, checkpoint="a.h5")
    assert (result.feasible, result.cost) == (True, (28 * 8) ** 2 * 10**8)
    assert (seen[-1].feasible, seen[-1].cost) == (True, result.cost)
    assert facts("status", "a.h5")["cost"] == result.cost


def test_a_huge_bound_is_not_taken_for_a_shortfall():
    assert facts("bound", CASES / "huge-weight.json")["lower_bound"] == 28 * 199 * 10**8
    assert "cannot" not in command("bound", CASES / "huge-weight.json").stdout


def test_the_price_of_a_missed_line_may_rise_and_in_the_end_begins_again():
    frame = {"days": 20, "shifts": [{"name": "D", "minutes": 480}], "staff": [{"name": "Ann"}]}
    instance = instance_of(frame | {"cover": [{"min": 2}]})
    encoding = encode(instance)
    hard = engine_on(instance, encoding, np.zeros((1, 20), np.int16))[1].hard_lines
    first, caps = encoding.scales.dearest, []
    hard.raise_if_reached(hard.lines.highest / 3)
    for _ in range(4):
        caps.append(hard.lines.highest.max() / first)
        hard.raise_if_reached(hard.lines.highest.copy())
    assert caps == [1, 16, 256, 1]
    assert encoding.tables.lines.highest.max() == first
