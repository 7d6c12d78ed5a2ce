"""The figures that steer one sweep, and a schedule: a table with a record for each sweep."""

from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from parallel_roster.system.jit.arrays import Doubles

Schedule = NDArray[np.void]


class Parameters(NamedTuple):
    """Kernels get a schedule's record in its place, which has the same fields.

    Costs are for each person on a line, or for each shift by which a row passes a limit.
    """

    weight: float = 0  # of a new row in the blend; at 0, the sweep settles whole rows instead
    stiffness: float = 0  # how fast a line grows dearer as it fills
    price_step: float = 0  # after the sweep, for each person missing
    momentum: float = 0  # the share of its recent drift that a price of plain cover goes on with
    urging: float = 0  # the share by which the urgency of another line may grow
    cap_stiffness: float = 0  # the same two for a cap, in the search by runs
    cap_step: float = 0
    counter_step: float = 0  # the step for a counter, in the search by graph
    inertia: float = 0  # the reward for a cell that the blend holds already
    pull: float = 0  # the reward for each parent that has the cell
    noise: float = 0  # the width of its range
    averaging: float = 0  # the weight of this sweep in the mean prices
    is_scored: bool = False  # whether the roster may become the best one after it
    is_quench: bool = False  # whether no move may lose for the sake of a cap's price


_RECORD = np.dtype([*Parameters.__annotations__.items()], align=True)


def schedule_of(sweeps: int, **columns: Doubles | NDArray[np.bool_] | float) -> Schedule:
    """Each column is a field of `Parameters`, for each sweep or for all. The others are 0."""
    schedule = np.zeros(sweeps, _RECORD)
    for name, column in columns.items():
        schedule[name] = column
    return schedule


def one_sweep(**figures: float) -> Parameters:
    """The record for a single sweep."""
    return cast(Parameters, schedule_of(1, **figures)[0])
