"""Costs in the fractions of a unit that a proof counts in, small enough that no sum overflows."""

import numpy as np

from parallel_roster.solver.state.proof import DENOMINATOR
from parallel_roster.system.jit.arrays import Longs

LARGEST_TERM = 2**46  # of a day. Cutting a cost down to it keeps a bound valid.


def in_fractions(cost: Longs) -> Longs:
    """For costs that are not negative."""
    return np.minimum(cost, LARGEST_TERM // DENOMINATOR) * DENOMINATOR
