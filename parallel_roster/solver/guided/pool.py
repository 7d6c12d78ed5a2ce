"""A few good rosters that a team's dives are pulled towards.

A pool fills with the results of free dives, and then keeps the best. When it stops improving it
is offered the best roster of all teams. When it stops again it is emptied, since by then its
rosters are all alike.
"""

import numpy as np

from parallel_roster.problem.scores import Score
from parallel_roster.solver.guided.workbench import PARENTS
from parallel_roster.solver.model.board import NEVER
from parallel_roster.solver.state.search_state import Best, TeamState
from parallel_roster.system.jit.arrays import Cells
from parallel_roster.system.jit.chance import shuffle

SIZE = 4
FAR = 5
PATIENCE = 12  # cycles
_VACANT = Score(NEVER, NEVER)


class Pool:
    """A few good rosters from earlier cycles, towards which later cycles are drawn.

    A roster that differs from one of them in less than the share `spacing` of its cells can take
    only that one's place, so that near copies do not crowd the others out.
    """

    def __init__(self, employees: int, days: int, spacing: float = 0.0) -> None:
        self._spacing = spacing
        self._rosters = np.zeros((SIZE, employees, days), np.int16)
        self._scores = np.full((SIZE, 2), _VACANT, np.int64)
        self._fruitless = np.zeros(1, np.int64)  # cycles since the best score fell

    def arrays(self) -> TeamState:
        """The pool's arrays by name, for a checkpoint."""
        return {
            "pool_rosters": self._rosters,
            "pool_scores": self._scores,
            "pool_fruitless": self._fruitless,
        }

    def learn(self, result: Best, best_of_all: Best) -> bool:
        """Takes a cycle's best roster. Returns whether that beats half of the pool."""
        self._fruitless += 1
        is_good = result.score < sorted(self._listed())[SIZE // 2 - 1]
        self._admit(result.score, result.roster)
        if self._fruitless == PATIENCE:
            self._admit(best_of_all.score, best_of_all.roster)
        elif self._fruitless == 2 * PATIENCE:
            self._scores[:], self._fruitless[:] = _VACANT, 0
        return is_good

    def is_far(self, score: Score, unit: float) -> bool:
        """Whether it lies much further from the best of the pool than the next best does."""
        best, second, *_ = sorted(self._listed())
        if second == _VACANT or second.shortfall:
            return False
        return score > (0, best.total + FAR * max(second.total - best.total, unit))

    def parents(self, key: int) -> Cells | None:
        """Different rosters of the pool, at random, once it is full."""
        if _VACANT in self._listed():
            return None
        order = np.zeros(SIZE, np.int64)
        shuffle(order, key)
        return self._rosters[order[:PARENTS]]

    def _listed(self) -> list[Score]:
        return [*map(Score._make, self._scores.tolist())]

    def _admit(self, score: Score, roster: Cells) -> None:
        scores = self._listed()
        if score < min(scores):
            self._fruitless[:] = 0
        distances = (self._rosters != roster).mean(axis=(1, 2))
        distances[[other == _VACANT for other in scores]] = 1
        is_near = distances.min() < self._spacing
        rival = int(distances.argmin()) if is_near else scores.index(max(scores))
        if score <= scores[rival] and distances.min() > 0:
            self._scores[rival], self._rosters[rival] = score, roster
