"""How far the exact search has come: the parts of the search space that are still open."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Phase(Enum):
    """What the exact search does in its next round."""

    UNBEGUN = auto()
    ROOT = auto()  # tightens the whole search space
    BRANCHING = auto()
    CLOSED = auto()  # nothing: no roster is better than the best
    OUT_OF_REACH = auto()  # nothing: the instance is too large for it


class Node(NamedTuple):
    """The rosters that lie on the stated side of each of some splits."""

    bound: int  # none of them has a lower score, which like all of the tree's is packed
    splits: NDArray[np.int64]  # (splits, 3) each is a `Side` of `exact.splits`
    prices: NDArray[np.float32]  # its parent's, to start from; empty for the whole space


@dataclass(frozen=True)
class Tree:
    """Every roster that is better than the best so far lies in one of the open `nodes`.

    It changes only when a round ends. Work is counted, in estimated microseconds, and not timed.
    """

    phase: Phase = Phase.UNBEGUN
    busy: bool = False  # in a round
    nodes: tuple[Node, ...] = ()
    root_score: int = 0  # the best score when the root was begun, from which it can be made again
    root_bound: int = 0
    root_work: int = 0
    numbering: str = ""  # a digest of what the numbers in the splits stand for
    # (sum and count, sides, quantities) the rises of the bound that each split has brought
    gains: NDArray[np.float32] = field(default_factory=lambda: np.zeros((2, 2, 0), np.float32))
    rounds: int = 0
    solved: int = 0  # nodes
    work: int = 0
    seconds: float = 0.0

    @property
    def has_ended(self) -> bool:
        """Whether there is nothing more that it can do."""
        return self.phase in (Phase.CLOSED, Phase.OUT_OF_REACH)
