"""A round: deal out units, evaluate them on every rank, commit on rank 0, and broadcast.

Every unit of a batch is evaluated against the same board, and moves are committed in the order of
the deal. So the outcome depends on the batch size, and never on the number of ranks.
"""

import time

import numpy as np

from parallel_roster.mutators.chance import shuffle
from parallel_roster.mutators.protocol import PENDING, SECONDS, SIZE, Mutator
from parallel_roster.search.communicator import Communicator


class Rounds:
    """Plays one mutator's rounds on the ranks of a team."""

    def __init__(self, mutator: Mutator, ranks: Communicator, batch: int) -> None:
        self.mutator = mutator
        self._ranks = ranks
        self._batch = min(batch, mutator.units)
        slots = -(-self._batch // ranks.size) * ranks.size
        self.moves = np.zeros((slots, mutator.move_words), np.int32)
        self.order = np.zeros(mutator.units, np.int64)
        self._dealt: int | None = None
        self._unfinished = False

    def play_all(self, key: int) -> None:
        """Visits every unit once."""
        done = 0
        while done < self.mutator.units:
            done += self.play(key, done)

    def play(self, key: int, done: int) -> int:
        """Plays the round after the first `done` units of the pass that `key` names.

        Returns the number of units played. That is 0 if a rank needs more time: call again.
        """
        began = time.perf_counter()
        ranks, mutator = self._ranks, self.mutator
        self._deal(key)
        units = self.order[done : done + self._batch]
        share = -(-len(units) // ranks.size)
        mine = slice(ranks.rank * share, (ranks.rank + 1) * share)
        moves = self.moves[: len(units)]
        if not self._unfinished:
            moves[:, SIZE] = PENDING

        mutator.evaluate(units[mine], moves[mine], key)
        ranks.gather(self.moves[: share * ranks.size])
        if ranks.rank == 0 and PENDING not in moves[:, SIZE].tolist():
            mutator.commit(moves, key)
        ranks.broadcast(moves)
        self._unfinished = PENDING in moves[:, SIZE].tolist()
        if ranks.rank != 0 and not self._unfinished:
            mutator.apply(moves)

        mutator.tally[SECONDS] += time.perf_counter() - began
        return 0 if self._unfinished else len(units)

    def rehearse(self) -> None:
        """Calls the kernels of both rank 0 and the other ranks."""
        self.play_all(key=0)
        self.mutator.apply(self.moves[:0])

    def _deal(self, key: int) -> None:
        if key != self._dealt:
            if self._ranks.rank == 0:
                shuffle(self.order, key)
            self._ranks.broadcast(self.order)
            self._dealt = key
