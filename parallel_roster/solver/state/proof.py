"""The prices that prove a lower bound. `bound.proof` works out what they are worth."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

DENOMINATOR = 2**16  # prices are whole numbers of this fraction of a unit of cost


class Proof(NamedTuple):
    """Any numbers at all prove some bound, since they are first clipped to their ranges."""

    cover: NDArray[np.int64]  # (shifts, days) for a person
    cap: NDArray[np.int64]  # (employees, shifts) for a shift worked
    minute: NDArray[np.int64]  # (employees) negative where it is the minimum that binds
    weekend: NDArray[np.int64]  # (employees)
    counted: NDArray[np.int64]  # (employees) 1 where minutes and weekends are held to their limits


class GeneralProof(NamedTuple):
    """The same for the general search, in the order of its tables."""

    line: NDArray[np.int64]  # (lines, days) for a person
    span: NDArray[np.int64]  # (employees, spans) for adding 1 to a counter
    counted: NDArray[np.int64]  # (employees) 1 where the main counter is followed exactly


AnyProof = Proof | GeneralProof
