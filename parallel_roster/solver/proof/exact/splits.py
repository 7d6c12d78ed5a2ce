"""Splits a region in two, by a *quantity* that is a whole number in every roster.

The quantities are numbered: first the total of each sum, and then, for each employee, day and
choice, whether they have it.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from parallel_roster.solver.proof.exact.master import Mix
from parallel_roster.solver.proof.exact.model import Formulation, Region
from parallel_roster.solver.proof.exact.sums import HIGH, LOW
from parallel_roster.system.jit.arrays import Doubles, Flags


class Side(NamedTuple):
    """The rosters in which a quantity is at most `below`, or those in which it is above that."""

    quantity: int
    below: int
    is_above: int


def part_of(model: Formulation, region: Region, sides: Iterable[Side]) -> Region | None:
    """The rosters of the region that lie on all these sides. None if there are clearly none."""
    ranges, cells = region.ranges.copy(), np.ones(model.shape, np.bool_)
    for quantity, below, is_above in sides:
        if quantity >= ranges.shape[1]:
            employee, day, choice = np.unravel_index(quantity - ranges.shape[1], model.shape)
            cells[employee, day] &= (np.arange(model.shape[2]) == choice) == is_above
        elif is_above:
            ranges[LOW, quantity] = max(ranges[LOW, quantity], below + 1)
        else:
            ranges[HIGH, quantity] = min(ranges[HIGH, quantity], below)
    if (ranges[LOW] > ranges[HIGH]).any():
        return None
    return with_cells(model, Region(region.networks, ranges), cells)


def with_cells(model: Formulation, region: Region, cells: Flags) -> Region | None:
    """The rosters of the region that have only these (employees, days, choices), or None."""
    is_allowed, networks = cells[model.symbols], list(region.networks)
    for employee in np.flatnonzero(~cells.all(axis=(1, 2))):
        if (kept := networks[employee].only(is_allowed[networks[employee].symbol])) is None:
            return None
        networks[employee] = kept
    return Region(tuple(networks), region.ranges)


def quantities_in(model: Formulation, mix: Mix) -> Doubles:
    """The mix's value of each."""
    shares, at = np.zeros(model.shape), tuple(part[mix.paths] for part in model.symbols)
    np.add.at(shares, at, mix.shares[:, None])
    return np.concatenate([mix.totals, shares.ravel()])


def any_open_cell(model: Formulation, region: Region) -> int | None:
    """A quantity that is 0 in some paths and 1 in others. None if each network is one path."""
    for network in region.networks:
        if network.arcs > model.shape[1]:
            # Until the first fork, each node has one arc. Its arcs differ in their cells.
            symbol = network.symbol[np.flatnonzero(np.diff(network.arcs_from) > 1)[0]]
            cell = np.ravel_multi_index([part[symbol] for part in model.symbols], model.shape)
            return len(model.sums.owner) + int(cell)
    return None
