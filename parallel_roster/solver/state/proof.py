"""The prices that prove a lower bound. `solver.proof.appraiser` works out what they are worth."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

DENOMINATOR = 2**16  # prices are whole numbers of this fraction of a unit of cost


class Duals(NamedTuple):
    """The part of a proof that an ascent finds, and from which the teams begin their cycles."""

    line: NDArray[np.int64]
    cap: NDArray[np.int64]


class Proof(NamedTuple):
    """Any numbers at all prove some bound, since they are first clipped to their ranges."""

    line: NDArray[np.int64]  # (lines, days) for a person, in the order of the `LineTable`
    by_runs: NDArray[np.int64]  # (employees) 1 where their part rests on their contract
    counted: NDArray[np.int64]  # (employees) 1 where their main totals are held to their limits
    # For those with a contract:
    cap: NDArray[np.int64]  # (employees, shifts) for a shift worked
    minute: NDArray[np.int64]  # (employees) negative where it is the minimum that binds
    weekend: NDArray[np.int64]  # (employees)
    # For the others:
    span: NDArray[np.int64]  # (employees, spans) for adding 1 to a counter

    @property
    def duals(self) -> Duals:
        """The prices that an ascent can go on from."""
        return Duals(self.line, self.cap)
