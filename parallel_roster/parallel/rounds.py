"""A round: every rank evaluates its share of a batch, tells the others, and commits all the moves.

Every unit of a batch is evaluated against the same board, and moves are committed in the order of
the pass. So the outcome depends on the batch size, and never on the number of ranks.
"""

import numpy as np

from parallel_roster.parallel.communicator import Communicator
from parallel_roster.parallel.dealer import Dealer, sort_into_hands
from parallel_roster.parallel.mutator import PENDING, SECONDS, SIZE, TOOK, Mutator
from parallel_roster.system.jit.chance import shuffle


class Rounds:
    """Plays one mutator's rounds on the ranks of a team."""

    def __init__(self, mutator: Mutator, ranks: Communicator, batch: int) -> None:
        self.mutator = mutator
        self._ranks, self._profile = ranks, ranks.profile
        self._batch = min(batch, mutator.units)
        self.moves = np.zeros((self._batch, mutator.move_words), np.int32)
        self._reports = self.moves.copy()  # the same, rank after rank
        self._plan, self._hands = np.zeros((2, 2, mutator.units), np.int64)
        self.order, self._owners = self._plan
        self._units, self._slots = self._hands
        self._edges = np.zeros((-(-mutator.units // self._batch), ranks.size + 1), np.int64)
        self._dealer = Dealer(mutator.units, self._batch, ranks.size)
        self._took, self._played = np.zeros(mutator.units), 0  # in this pass
        self._committing = "committing" if mutator.reprices else "applying"
        self._dealt: int | None = None
        self._unfinished = False

    def play_all(self, key: int) -> None:
        """Visits every unit once."""
        done, began = 0, self._profile.now()
        self._deal(key)
        while done < self.mutator.units:
            done += self._play(key, done)
        self.mutator.tally[SECONDS] += self._profile.now() - began

    def play(self, key: int, done: int) -> int:
        """Plays the round after the first `done` units of the pass that `key` names.

        Returns the number of units played. That is 0 if a rank needs more time: call again.
        """
        began = self._profile.now()
        if key != self._dealt:
            self._deal(key)
        played = self._play(key, done)
        self.mutator.tally[SECONDS] += self._profile.now() - began
        return played

    def rehearse(self) -> None:
        """Calls every kernel that a round needs. The dealer learns only from the second pass."""
        self.play_all(key=0)
        self.play_all(key=1)

    def _deal(self, key: int) -> None:
        if self._ranks.rank == 0:
            if self._played == self.mutator.units:
                self._dealer.learn(self.order, self._owners, self._took)
            shuffle(self.order, key)
            self._owners[:] = self._dealer.deal(self.order)
        self._ranks.broadcast(self._plan)
        sort_into_hands(self.order, self._owners, self._batch, self._hands, self._edges)
        self._dealt, self._played = key, 0

    def _play(self, key: int, done: int) -> int:
        mutator, ranks, profile = self.mutator, self._ranks, self._profile
        edges: list[int] = self._edges[done // self._batch].tolist()
        first, end, count = edges[ranks.rank], edges[ranks.rank + 1], edges[-1]
        mine, moves = self._reports[first:end], self.moves[:count]
        if mutator.pauses and not self._unfinished:
            mine[:, SIZE], mine[:, TOOK] = PENDING, 0
        began = self._profile.now()
        mutator.evaluate(self._units[done + first : done + end], mine, key)
        profile.charge("evaluating", began)

        ranks.gather_everywhere(self._reports, edges)
        self._reports.take(self._slots[done : done + count], 0, moves, "clip")  # "raise" buffers
        self._unfinished = mutator.pauses and PENDING in moves[:, SIZE].tolist()
        if self._unfinished:
            return 0
        began = self._profile.now()
        mutator.commit(moves, key)
        profile.charge(self._committing, began)

        self._played += count
        if ranks.rank == 0:
            self._took[done : done + count] = moves[:, TOOK]
        return count
