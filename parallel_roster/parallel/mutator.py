"""What a round asks of a mutator."""

from typing import Protocol

from parallel_roster.system.jit.arrays import Doubles, Ints, Longs

# A move is a row of int32 words. The first is its size, 0 if there is no move, or PENDING.
# The last is the microseconds that its unit took.
SIZE, TOOK = 0, -1
PENDING = -1
MOST_MICROSECONDS = 2**31 - 1

PROPOSED, ACCEPTED, SAVED, SECONDS = range(4)


class Mutator(Protocol):
    """A neighbourhood of one board, split into units of work that are numbered from 0."""

    name: str
    units: int
    move_words: int
    pauses: bool  # whether `evaluate` may leave moves PENDING
    reprices: bool  # whether `commit` judges the moves again, or simply makes them
    tally: Doubles  # (PROPOSED ... SECONDS)

    def evaluate(self, units: Longs, moves: Ints, key: int) -> None:
        """Writes each unit's best move and time, and leaves the board as it was.

        A slow mutator returns early, with some moves still PENDING, and is called again.
        """

    def commit(self, moves: Ints, key: int) -> None:
        """Re-prices the moves in order, makes what still pays, and strikes out the rest.

        Every rank does so, and must come to the same result whichever units it has evaluated.
        """
