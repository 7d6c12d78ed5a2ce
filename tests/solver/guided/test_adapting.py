"""Urgency, deflation and the ascent's softening, against their formulas and their purpose."""

import json

import numpy as np
import pytest

from parallel_roster.solver.encoding import encode
from parallel_roster.solver.guided import deflation, prices
from parallel_roster.solver.model.parameters import schedule_of
from tests.cases import CASES
from tests.general import instance_of
from tests.solver.encodings import engine_on, mixed_problem
from tests.solver.guided.test_blend import FIGURES
from tests.solver.runs import bound_after


def mixed_engine(seed):
    instance, roster = mixed_problem(seed, 4, 35)
    team, engine = engine_on(instance, encode(instance), roster)
    engine.begin_blend()
    return team, engine


@pytest.mark.parametrize("seed", range(4))
def test_urgency_follows_its_formula(seed):
    _, engine = mixed_engine(seed)
    bench, lines = engine.bench, engine.bench.tables.lines
    for _ in range(deflation.DEFLATION_SWEEPS * 2 - 1):
        old, drift, urgency = (
            a.copy() for a in (bench.prices.line, bench.blend.drift, bench.prices.urgency)
        )
        engine.run(schedule_of(1, **FIGURES | {"urging": 0.2, "stiffness": 0.5}))
        change = bench.prices.line - old
        one_way = np.where(change * drift > 0, 1, -1) * np.minimum(abs(change), abs(drift))
        excess = np.clip(one_way / (prices.STUCK_PEOPLE * 0.5 * urgency) - 1, -1, 1)
        grown = urgency * (1 + 0.2 * excess * np.where(excess > 0, 1, prices.EASING))
        expected = np.maximum(np.minimum(grown, (lines.highest - lines.lowest) / 0.5), 1)
        expected[lines.is_plain] = 1
        assert bench.prices.urgency == pytest.approx(expected, abs=1e-3)
    assert bench.prices.urgency.max() > 1


def test_prices_that_keep_sinking_are_deflated_ever_faster_and_rising_ones_never():
    _, engine = mixed_engine(0)
    price, lines = engine.bench.prices.line, engine.bench.tables.lines
    price[:] = engine.bench.blend.earlier_line[:] = lines.highest / 2
    price[0, 0], shares = lines.highest[0, 0], []
    at = np.unravel_index(np.argmax(price[1:]) + price.shape[1], price.shape)
    for factor in (0.99, 0.99, 0.99, 1.01, 0.99):
        price[price < lines.highest] *= factor
        before = price[at]
        engine.run(
            schedule_of(deflation.DEFLATION_SWEEPS, weight=0.1, stiffness=1, price_step=1e-9)
        )
        shares.append(1 - price[at] / before)
    assert shares == pytest.approx([0, 0.005 / 0.99, 0.0125 / 0.99, 0, 0], abs=1e-5)
    assert price[0, 0] == lines.highest[0, 0]


def test_an_ascent_whose_prices_only_swing_turns_soft():
    instance = instance_of(json.loads((CASES / "blocks-of-four.json").read_text()))
    assert bound_after(instance, stages=2).ascent["softening"] < 0.2
