"""Makes hard lines stiffer, and lets their prices rise higher, for as long as cycles miss them."""

import numpy as np

from parallel_roster.problem.limits import HARD_PENALTY
from parallel_roster.solver.guided.workbench import Prices
from parallel_roster.solver.model.board import Board
from parallel_roster.solver.model.lines import Lines
from parallel_roster.solver.model.scales import Scales
from parallel_roster.system.jit.arrays import Floats
from parallel_roster.system.jit.lanes import aligned

GROWTH = 16  # of the highest price, after a cycle that missed a line at that price
# A hard line that a cycle ends up missing gets stiffer by a factor, and then eases off again.
URGENCY_GAIN, URGENCY_FADING, MOST_URGENCY = 4, 0.9, 1024


class HardLines:
    """One engine's. Its `lines` are those given, but with ranges of prices that are its own."""

    def __init__(self, lines: Lines, scales: Scales, cells: int) -> None:
        self._is_floor, self._is_ceiling = lines.under == HARD_PENALTY, lines.over == HARD_PENALTY
        self._first, self._last = scales.dearest, scales.dearest * cells
        self.cap = np.array([scales.dearest])
        self.lines = lines._replace(
            highest=aligned(lines.highest.shape, 0), lowest=aligned(lines.lowest.shape, 0)
        )
        self.lines.highest[:], self.lines.lowest[:] = lines.highest, lines.lowest

    def urge_missed(self, board: Board, prices: Prices) -> None:
        """Makes those that the board misses count for more in the cycles to come."""
        is_missed = self._is_floor & (board.surplus < 0)
        is_missed |= self._is_ceiling & (board.surplus > self.lines.slack)
        factor = np.where(is_missed, URGENCY_GAIN, URGENCY_FADING)
        prices.least_urgency[:] = np.clip(prices.least_urgency * factor, 1, MOST_URGENCY)
        np.maximum(prices.urgency, prices.least_urgency, out=prices.urgency)

    def raise_if_reached(self, prices: Floats) -> None:
        """For a cycle that has ended with a shortfall, at these prices.

        Once the cap is above what any roster costs, the lines may be past keeping, and it only
        drowns the soft costs in rounding. So it then begins again from below.
        """
        cap = float(self.cap[0])
        if (
            max(prices[self._is_floor].max(initial=0), -prices[self._is_ceiling].min(initial=0))
            >= cap / 2
        ):
            self.cap[0] = self._first if cap >= self._last else GROWTH * cap
            self.apply()
            np.clip(prices, self.lines.lowest, self.lines.highest, out=prices)

    def apply(self) -> None:
        """Makes `cap` the end of every hard line's range."""
        self.lines.highest[self._is_floor] = self.cap[0]
        self.lines.lowest[self._is_ceiling] = -self.cap[0]
