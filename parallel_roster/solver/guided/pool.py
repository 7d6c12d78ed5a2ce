"""A few good rosters that a team's dives are pulled towards.

A pool fills with the results of free dives, and then keeps the best. When it stops improving it
is offered the best roster of all teams. When it stops again it is emptied, since by then its
rosters are all alike.
"""

import numpy as np

from parallel_roster.solver.guided.workbench import PARENTS
from parallel_roster.solver.model.board import NEVER
from parallel_roster.solver.state.search_state import TeamState
from parallel_roster.system.jit.arrays import Cells
from parallel_roster.system.jit.chance import shuffle

SIZE = 4
PATIENCE = 12  # cycles


class Pool:
    """A few good rosters from earlier cycles, towards which later cycles are drawn.

    A roster that differs from one of them in less than the share `spacing` of its cells can take
    only that one's place, so that near copies do not crowd the others out.
    """

    def __init__(self, employees: int, days: int, spacing: float = 0.0) -> None:
        self._spacing = spacing
        self._rosters = np.zeros((SIZE, employees, days), np.int16)
        self._costs = np.full(SIZE, NEVER, np.int64)
        self._fruitless = np.zeros(1, np.int64)  # cycles since the best cost fell

    def arrays(self) -> TeamState:
        """The pool's arrays by name, for a checkpoint."""
        return {
            "pool_rosters": self._rosters,
            "pool_costs": self._costs,
            "pool_fruitless": self._fruitless,
        }

    def learn(self, result: tuple[int, Cells], best_of_all: tuple[int, Cells]) -> bool:
        """Takes a cycle's cost and roster. Returns whether they beat half of the pool."""
        self._fruitless += 1
        is_good = bool(result[0] < np.sort(self._costs)[SIZE // 2 - 1])
        self._admit(*result)
        if self._fruitless == PATIENCE:
            self._admit(*best_of_all)
        elif self._fruitless == 2 * PATIENCE:
            self._costs[:], self._fruitless[:] = NEVER, 0
        return is_good

    def parents(self, key: int) -> Cells | None:
        """Different rosters of the pool, at random, once it is full."""
        if self._costs.max() == NEVER:
            return None
        order = np.zeros(SIZE, np.int64)
        shuffle(order, key)
        return self._rosters[order[:PARENTS]]

    def _admit(self, cost: int, roster: Cells) -> None:
        is_known = ((self._rosters == roster).all(axis=(1, 2)) & (self._costs == cost)).any()
        if cost < self._costs.min():
            self._fruitless[:] = 0
        distances = np.where(self._costs == NEVER, 1, (self._rosters != roster).mean(axis=(1, 2)))
        rival = distances.argmin() if distances.min() < self._spacing else self._costs.argmax()
        if cost <= self._costs[rival] and not is_known:
            self._costs[rival], self._rosters[rival] = cost, roster
