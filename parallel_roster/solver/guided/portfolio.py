"""Learns which recipes suit the instance.

A recipe's odds follow the share of its recent cycles that have improved the pool. One whose last
cycle ended far from the pool is seldom drawn, even when none of them has lately improved it.
"""

import numpy as np

from parallel_roster.solver.state.search_state import TeamState

LEAST_ODDS = 0.05  # what suits a young pool need not suit an old one, so no recipe is given up
FAR_ODDS = 0.15  # a factor
MEMORY = 4  # cycles


class Portfolio:
    """Chooses the parameters of each cycle, and favours the recipes that lately paid."""

    def __init__(self, recipes: int, first: int = 0) -> None:
        self._success = np.full(recipes, 0.5)
        self._chosen = np.full(1, first % recipes, np.int64)
        self._was_far = np.zeros(recipes, np.bool_)

    @property
    def chosen(self) -> int:
        """The index of the recipe in use."""
        return int(self._chosen[0])

    def arrays(self) -> TeamState:
        """The portfolio's arrays by name, for a checkpoint."""
        return {
            "portfolio_success": self._success,
            "portfolio_chosen": self._chosen,
            "portfolio_far": self._was_far,
        }

    def learn(self, succeeded: bool, is_far: bool = False) -> None:
        """Moves the success rate of the recipe in use towards this outcome."""
        self._success[self.chosen] += (succeeded - self._success[self.chosen]) / MEMORY
        self._was_far[self.chosen] = is_far

    def choose(self, key: int) -> None:
        """Draws a recipe, with odds that grow with its success rate."""
        odds = np.cumsum((self._success + LEAST_ODDS) * np.where(self._was_far, FAR_ODDS, 1))
        self._chosen[:] = np.searchsorted(odds, key % 2**20 / 2**20 * odds[-1])
