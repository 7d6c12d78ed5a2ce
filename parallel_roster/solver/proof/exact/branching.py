"""Chooses the quantity to split by: the one whose splits have raised the bound most so far."""

import math

import numpy as np

from parallel_roster.solver.proof.exact.model import Formulation, Region
from parallel_roster.solver.proof.exact.sums import HIGH, LACK, LOW, SHARED
from parallel_roster.system.jit.arrays import Doubles, Floats, Longs

FRACTION = 1e-3  # a number that is nearer than this to a whole one counts as whole
FEW_TOTALS = 8  # a count such as that of weekends, each step of which says much
PRIOR_TRIALS = 0.5  # the first guess at a gain weighs as much as so many splits

SUM, COUNT = 0, 1  # the two halves of a table of gains


def no_gains(model: Formulation) -> Floats:
    """A table of gains, (SUM and COUNT, below and above, quantities), before any split."""
    return np.zeros((2, 2, len(model.sums.owner) + math.prod(model.shape)), np.float32)


def best_quantity(model: Formulation, region: Region, values: Doubles, gains: Floats) -> int | None:
    """One of those whose value in the mix is not whole, or None if all are."""
    sums, fractions = len(model.sums.owner), values - np.floor(values)
    is_open = (fractions > FRACTION) & (fractions < 1 - FRACTION)
    is_open[:sums] &= (values[:sums] > region.ranges[LOW]) & (values[:sums] < region.ranges[HIGH])
    if is_open[LACK]:  # most of a gap is the cost of part of a missing person
        return LACK
    if not is_open.any():
        return None
    found = np.flatnonzero(is_open)
    usual = (gains[SUM, :, 1:].sum(axis=1) + 0.1) / (gains[COUNT, :, 1:].sum(axis=1) + 1)
    guess = usual[:, None] * _promise(model, region, values, found)
    known = gains[:, :, found]
    below, above = (known[SUM] + PRIOR_TRIALS * guess) / (known[COUNT] + PRIOR_TRIALS)
    worth = (below * fractions[found] + 1e-6) * (above * (1 - fractions[found]) + 1e-6)
    return int(found[worth.argmax()])


def _promise(model: Formulation, region: Region, values: Doubles, found: Longs) -> Longs:
    """How many times the usual gain to expect of each quantity, before it has been tried."""
    sums, choices = model.sums, model.shape[2]
    index, cell = found[found < len(sums.owner)], found[found >= len(sums.owner)] - len(sums.owner)
    is_lacking = sums.lack[sums.table_at[index] + np.floor(values[index]).astype(np.int64)] > 0
    is_coarse = (sums.owner[index] == SHARED) | (region.ranges[HIGH, index] <= FEW_TOTALS)
    return np.concatenate([3 * is_lacking + is_coarse, 1 + (cell % choices == choices - 1)])
