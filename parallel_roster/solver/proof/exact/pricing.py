"""What any prices at all prove about a region, worked out in whole numbers.

Let each symbol earn a sum's price for each unit that it adds to the sum, and let the sum pay the
same for its total. For a roster the two cancel. So no roster's value is below that of the cheapest
path of each employee and the cheapest total of each sum, chosen each on its own. Prices are rounded
first, which may weaken that bound and cannot make it wrong.
"""

import math
from typing import NamedTuple

import numpy as np

from parallel_roster.solver.proof.exact import kernels
from parallel_roster.solver.proof.exact.model import Formulation, Region
from parallel_roster.solver.proof.exact.sums import HIGH, LACK, LOW
from parallel_roster.system.jit.arrays import Doubles, Ints, Longs

FINEST_SCALE = 2**30
ROOM = 2**58  # no length of a path or a total passes this, so that a few can be added in 64 bits


class Priced(NamedTuple):
    """A region at some prices. Whole prices, gains and lengths are `scale` times their worth."""

    region: Region
    whole_prices: Longs
    scale: int
    gain: Longs  # (symbols)
    to_go: list[Longs]  # for each network, from each node to the sink
    paths: Ints  # (employees, days) the cheapest
    costs: Longs  # (employees) of those paths, without their gains
    length: int  # of all cheapest paths and totals together

    @property
    def prices(self) -> Doubles:
        """As they were rounded."""
        return self.whole_prices / self.scale

    @property
    def worth(self) -> float:
        """The bound before it is rounded up. It guides the search, and proves nothing."""
        return self.length / self.scale

    def bound(self, unit: int) -> int:
        """No roster of the region has a lower value, if each is a multiple of `unit`."""
        return -(-self.length // (self.scale * unit)) * unit


def priced(model: Formulation, region: Region, prices: Doubles) -> Priced:
    """The region at these prices, or at none if they are too large to be worked with."""
    largest = model.dearest + float((abs(prices) + 1) @ model.sums.reach)
    if not largest < ROOM:
        prices, largest = np.zeros_like(prices), min(model.dearest, ROOM)
    scale = min(FINEST_SCALE, 2 ** int(math.log2(ROOM / max(largest, 1))))
    whole = np.rint(prices * scale).astype(np.int64)
    gain, paths = model.sums.gains(whole), np.empty(model.shape[:2], np.int32)
    to_go = [np.empty(network.nodes, np.int64) for network in region.networks]
    costs = [
        kernels.cheapest_path(*network, gain, scale, distances, path)
        for network, distances, path in zip(region.networks, to_go, paths, strict=True)
    ]
    least = cheapest_totals(model, region.ranges.copy(), whole, scale, kernels.FAR)
    length = sum(int(distances[0]) for distances in to_go) + sum(least.tolist())
    return Priced(region, whole, scale, gain, to_go, paths, np.array(costs), length)


def cheapest_totals(
    model: Formulation, ranges: Longs, prices: Longs, scale: int, allowance: int
) -> Longs:
    """The least that each sum costs. Narrows the ranges to totals within `allowance` of that."""
    sums, least = model.sums, np.empty(len(prices), np.int64)
    tables = sums.table_at, sums.charge, sums.lack
    kernels.cheapest_totals(*tables, prices, scale, allowance, ranges, least)
    return least


def narrowed(model: Formulation, at: Priced, cutoff: int) -> Region | None:
    """The region without the arcs and totals that would take the bound over the cutoff.

    It keeps every roster whose value is at most the cutoff. None if there can be none.
    """
    allowance = min(cutoff * at.scale - at.length, 2 * ROOM)
    if allowance < 0:
        return None
    ranges, networks = at.region.ranges.copy(), []
    cheapest_totals(model, ranges, at.whole_prices, at.scale, allowance)
    for network, to_go in zip(at.region.networks, at.to_go, strict=True):
        is_kept, longest = np.empty(network.arcs, np.bool_), int(to_go[0]) + allowance
        so_far = np.empty_like(to_go)
        kernels.mark_short_paths(*network, at.gain, at.scale, to_go, longest, so_far, is_kept)
        kept = network.only(is_kept)
        assert kept is not None, "the cheapest path is within any allowance"
        networks.append(kept)
    return Region(tuple(networks), ranges)


def path_costs(model: Formulation, region: Region, paths: Ints) -> Longs:
    """The cost of each path in its employee's network, or NO_PATH."""
    owners, costs = model.symbols.employee[paths[:, 0]], np.empty(len(paths), np.int64)
    for employee, network in enumerate(region.networks):
        own = np.flatnonzero(owners == employee)
        costs[own] = network.costs_of(paths[own])
    return costs


def value_of(model: Formulation, region: Region, paths: Ints) -> int | None:
    """That of the roster with one path for each employee, or None if it is not in the region."""
    if len(paths) != len(region.networks):
        return None
    sums, costs = model.sums, path_costs(model, region, paths)
    totals = sums.totals_of(paths, np.ones(len(paths))).astype(np.int64)
    is_outside = (totals < region.ranges[LOW]) | (totals > region.ranges[HIGH])
    if is_outside[LACK + 1 :].any() or kernels.NO_PATH in costs:
        return None
    return sum(costs.tolist()) + sum(sums.charge[sums.table_at + totals][LACK + 1 :].tolist())


def arcs_in(region: Region) -> int:
    """How many all its networks have."""
    return sum(network.arcs for network in region.networks)


def pricing_work(region: Region) -> int:
    """About how many microseconds it takes to price the region."""
    totals = int((region.ranges[HIGH] - region.ranges[LOW] + 5).sum())
    return 50 + 4 * len(region.networks) + (arcs_in(region) + totals) // 400
