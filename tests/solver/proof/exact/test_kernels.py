"""Each kernel, against a list of all the paths of a small network or all the totals of a sum."""

from fractions import Fraction
from itertools import combinations, product

import numpy as np
import pytest

from parallel_roster.problem.validator import check, score_of
from parallel_roster.solver.proof.exact import kernels
from parallel_roster.solver.proof.exact.model import build_model
from parallel_roster.solver.proof.exact.pricing import cheapest_totals
from parallel_roster.solver.proof.exact.sums import HIGH, LACK, LOW
from tests.solver.proof.exact.problems import problem

SEEDS = range(12)


def result_of(steps):
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value


def modelled(seed, staff=2, days=4):
    instance, roster = problem(seed, staff, days)
    score = score_of(check(instance, roster)).packed
    return instance, score, *result_of(build_model(instance, score))


def arc_lists(network, node=0):
    if node == network.nodes - 1:
        return [()]
    arcs = range(network.arcs_from[node], network.arcs_from[node + 1])
    return [(arc, *rest) for arc in arcs for rest in arc_lists(network, network.head[arc])]


def costs_by_path(network, chosen=None):
    return {
        tuple(network.symbol[[*arcs]].tolist()): int(network.cost[[*arcs]].sum())
        for arcs in (arc_lists(network) if chosen is None else chosen)
    }


@pytest.mark.parametrize("seed", SEEDS)
def test_cheapest_paths_and_the_arcs_of_short_ones(seed):
    *_, model, region = modelled(seed)
    network, dice = region.networks[0], np.random.default_rng(seed)
    gain = dice.integers(-40, 40, len(model.symbols.day))
    length_of = 3 * network.cost - gain[network.symbol]
    lengths = {arcs: length_of[[*arcs]].sum() for arcs in arc_lists(network)}
    to_go, path = np.empty(network.nodes, np.int64), np.empty(model.shape[1], np.int32)
    cost = kernels.cheapest_path(*network, gain, 3, to_go, path)
    assert cost == costs_by_path(network)[tuple(path)]
    assert to_go[0] == min(lengths.values()) == 3 * cost - gain[path].sum()

    longest, is_kept = int(np.median([*lengths.values()])), np.empty(network.arcs, np.bool_)
    kernels.mark_short_paths(*network, gain, 3, to_go, longest, to_go.copy(), is_kept)
    short = {arc for arcs, length in lengths.items() if length <= longest for arc in arcs}
    assert {*np.flatnonzero(is_kept)} == short


@pytest.mark.parametrize("seed", SEEDS)
def test_a_part_of_a_network_has_the_paths_whose_arcs_are_all_kept(seed):
    network, dice = modelled(seed)[-1].networks[1], np.random.default_rng(seed)
    whole = costs_by_path(network)
    for share in (0.3, 0.7, 0.9, 1):
        is_kept = dice.random(network.arcs) < share
        kept = costs_by_path(network, [a for a in arc_lists(network) if is_kept[[*a]].all()])
        if (part := network.only(is_kept)) is None:
            assert not kept
            continue
        assert costs_by_path(part) == kept
        assert {arc for arcs in arc_lists(part) for arc in arcs} == {*range(part.arcs)}
        costs = part.costs_of(np.array([*whole], np.int32))
        assert costs.tolist() == [kept.get(path, kernels.NO_PATH) for path in whole]


@pytest.mark.parametrize("seed", SEEDS)
def test_gains_and_totals_are_products_with_the_matrix_of_entries(seed):
    *_, model, region = modelled(seed)
    sums, dice = model.sums, np.random.default_rng(seed)
    matrix = np.zeros((len(model.symbols.day), len(sums.owner)), np.int64)
    symbols = np.repeat(np.arange(len(matrix)), np.diff(sums.entries_from))
    np.add.at(matrix, (symbols, sums.entry_sum), sums.entry_amount)
    prices = dice.integers(-99, 99, len(sums.owner))
    assert sums.gains(prices).tolist() == (matrix @ prices).tolist()
    paths = np.array([*costs_by_path(region.networks[0])], np.int32)
    shares = dice.random(len(paths))
    assert sums.totals_of(paths, shares) == pytest.approx(shares @ matrix[paths].sum(axis=1))


@pytest.mark.parametrize("seed", SEEDS)
def test_cheapest_totals_and_the_range_of_those_near_them(seed):
    *_, model, region = modelled(seed, staff=5, days=8)
    sums, ranges = model.sums, region.ranges.copy()
    prices = np.random.default_rng(seed).integers(-30, 30, len(sums.owner))
    least = cheapest_totals(model, ranges, prices, 4, 25)
    for index, (low, high) in enumerate(region.ranges.T):
        totals = np.arange(low, high + 1)
        at = sums.table_at[index] + totals
        costs = 4 * sums.charge[at] + prices[index] * totals - prices[LACK] * sums.lack[at]
        near = totals[costs <= costs.min() + 25]
        assert (least[index], *ranges[:, index]) == (costs.min(), near[0], near[-1])


def test_the_corners_of_a_hull_lie_below_every_chord_over_them():
    dice, table_at = np.random.default_rng(0), np.array([0, 9])
    ranges, found = np.array([[0, 1], [8, 7]]), np.empty((2, 18), np.int64)
    for _ in range(50):
        charge = dice.integers(0, 6, 18)
        corners = []
        for index, at in enumerate(table_at):
            totals = range(ranges[LOW, index], ranges[HIGH, index] + 1)
            hidden = {
                middle
                for left, middle, right in combinations(totals, 3)
                if Fraction(charge[at + middle] - charge[at + left], middle - left)
                >= Fraction(charge[at + right] - charge[at + left], right - left)
            }
            corners += [[index, total] for total in totals if total not in hidden]
        count = kernels.hull_corners(table_at, charge, ranges, np.arange(2), found)
        assert found[:, :count].T.tolist() == corners


def test_a_stepped_price_is_the_best_one_less_the_square_of_its_move():
    charge, ranges = np.array([30, 20, 10, 0, 0, 2, 4]), np.array([[0], [6]])
    tried, stepped = np.arange(-40, 40, 0.01), np.empty(1)
    proved = (charge + tried[:, None] * np.arange(7)).min(axis=1)
    for total, price, step in product((0.0, 2.5, 3.5, 6.0), (-5.0, 0.0, 4.0, 12.0), (0.5, 3.0)):
        worth = proved - tried * total - (tried - price) ** 2 / (2 * step)
        given = (np.array([number]) for number in (total, step, price))
        kernels.stepped_prices(np.zeros(1, np.int64), charge, ranges, *given, stepped)
        assert stepped[0] == pytest.approx(tried[worth.argmax()], abs=0.011)
