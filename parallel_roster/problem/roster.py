"""A roster is a grid: one row per employee, one column per day, a shift's index in each cell."""

import numpy as np
from numpy.typing import NDArray

from parallel_roster.problem.instance import Instance

Roster = NDArray[np.int16]

OFF = -1


def empty_roster(instance: Instance) -> Roster:
    return np.full((len(instance.employees), instance.days), OFF, dtype=np.int16)
