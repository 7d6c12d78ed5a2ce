"""The model says what the validator says, and no step of the search loses a roster."""

import math
from itertools import product

import numpy as np
import pytest

from parallel_roster.problem.validator import check, score_of
from parallel_roster.solver.proof.exact.model import Region
from parallel_roster.solver.proof.exact.pricing import narrowed, priced, value_of
from parallel_roster.solver.proof.exact.spans import with_span
from parallel_roster.solver.proof.exact.splits import Side, part_of
from parallel_roster.solver.proof.exact.sums import SHARED
from tests.brute_force import row_costs
from tests.solver.proof.exact.test_kernels import costs_by_path, modelled, result_of

SEEDS = range(24)


def some_rosters(region, seed, count=150):
    """As paths. Many break a hard limit, which the sums keep and the networks do not."""
    dice, own = np.random.default_rng(seed), [[*costs_by_path(n)] for n in region.networks]
    return [
        np.array([paths[dice.integers(len(paths))] for paths in own], np.int32)
        for _ in range(count)
    ]


@pytest.mark.parametrize("seed", SEEDS)
def test_a_roster_has_the_validators_score_and_every_allowed_row_is_a_path(seed):
    instance, start, model, region = modelled(seed)
    allowed = [{row for row, c in row_costs(instance, e).items() if c < math.inf} for e in (0, 1)]
    for network, rows in zip(region.networks, allowed, strict=True):
        assert rows <= {*map(tuple, model.roster_of(np.array([*costs_by_path(network)])).tolist())}
    for paths in some_rosters(region, seed):
        roster, value = model.roster_of(paths), value_of(model, region, paths)
        is_allowed = all(tuple(row) in rows for row, rows in zip(roster, allowed, strict=True))
        score = score_of(check(instance, roster)).packed if is_allowed else math.inf
        if score < start:
            assert model.score_at(value) == score
        else:
            assert value is None or value > model.cutoff_under(start)


@pytest.mark.parametrize("seed", SEEDS)
def test_no_prices_however_wild_rule_out_a_roster_under_the_cutoff(seed):
    *_, model, region = modelled(seed)
    valued = [(value_of(model, region, paths), paths) for paths in some_rosters(region, seed)]
    valued = sorted((pair for pair in valued if pair[0] is not None), key=lambda pair: pair[0])
    dice = np.random.default_rng(seed)
    for size, (value, paths) in product((0.01, 1, 100, 1e9, 1e17, 1e300), valued[:3]):
        at = priced(model, region, dice.normal(0, size, len(model.sums.owner)))
        assert at.bound(model.unit) <= value
        assert value_of(model, narrowed(model, at, value), paths) == value


@pytest.mark.parametrize("seed", SEEDS)
def test_folding_a_span_moves_its_charge_to_the_paths(seed):
    *_, model, region = modelled(seed, days=5)
    sums = model.sums
    for index in np.flatnonzero(sums.owner != SHARED):
        network, (low, high) = region.networks[sums.owner[index]], region.ranges[:, index]
        amounts = sums.amounts_of(index)
        expected = {
            path: cost + sums.charge[sums.table_at[index] + total]
            for path, cost in costs_by_path(network).items()
            if low <= (total := amounts[[*path]].sum()) <= high
        }
        folded = result_of(with_span(model, network, index, low, high, 10**6))
        assert ({} if folded is None else costs_by_path(folded)) == expected


@pytest.mark.parametrize("seed", SEEDS[:8])
def test_a_roster_lies_on_just_one_side_of_a_split(seed):
    *_, model, region = modelled(seed)
    rosters = [p for p in some_rosters(region, seed, 12) if value_of(model, region, p) is not None]
    sums = len(model.sums.owner)
    for quantity in range(1, sums + math.prod(model.shape)):
        below = int(region.ranges[:, quantity].mean()) if quantity < sums else 0
        parts = [part_of(model, region, [Side(quantity, below, side)]) for side in (0, 1)]
        parts = [part for part in parts if isinstance(part, Region)]
        for paths in rosters:
            assert sum(value_of(model, part, paths) is not None for part in parts) == 1
