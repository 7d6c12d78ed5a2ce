"""The search for the prices that give the highest lower bound."""

import math

import numpy as np

from parallel_roster.solver.guided import schedule
from parallel_roster.solver.guided.engine import EngineTeam
from parallel_roster.solver.guided.tuning import crowding
from parallel_roster.solver.state.search_state import TeamState
from parallel_roster.solver.team import Brief

# A long ascent looks at its prices so many times, up to this share of it.
LOOKS, LOOKING_UNTIL = 20, 0.75
SOFTEST = 0.01

_START, _END = range(2)


class Ascent(EngineTeam):
    """It works in ever longer stages, and each goes on from the prices of the one before.

    It is steered by the true weights, whatever their range, as its prices must prove a true cost.

    Prices that have far to go move the same way from one look to the next. Once they have arrived
    they only swing about, and the bound falls short by that noise. So the stiffness is lowered
    while they swing, and raised again, up to the usual one, while they travel.
    """

    def __init__(self, brief: Brief) -> None:
        super().__init__(brief, brief.encoding, dives=False)
        self._scales, self._days = brief.encoding.scales, brief.encoding.tables.days
        self._stage, self._number = np.zeros(2, np.int64), np.full(1, -1, np.int64)
        self._softening, self._crowding = np.ones(1), crowding(brief.encoding, brief.batch)
        self._marks = np.zeros((2, *self.engine.bench.prices.line.shape), np.float32)  # two looks'

    @property
    def waiting(self) -> bool:
        return bool(self.sweeps == self._stage[_END])

    def begin_stage(self, number: int, sweeps: int) -> None:
        """Starts another attempt at better prices, of this many sweeps, unless it has already."""
        if self._number[0] == number:
            return
        self._stage[:], self._number[0] = (self.sweeps, self.sweeps + sweeps), number
        self.engine.catch_up()
        self.engine.begin_blend()

    def advance(self, most: int, left: int) -> None:
        self._stage[_END] = min(self._stage[_END], self.sweeps + left)
        start, end = self._stage.tolist()
        length, done = end - start, self.sweeps - start
        between = length // LOOKS if length >= schedule.LONG_ASCENT_SWEEPS else length
        progress = (
            np.arange(done, min(done + most, length, (done // between + 1) * between)) / length
        )
        factors = float(self._softening[0]), self._crowding
        self.engine.run(schedule.ascent(self._scales, self._days, length, progress, *factors))
        looks, since = divmod(self.sweeps - start, between)
        if not since and between < length and looks <= LOOKING_UNTIL * LOOKS:
            self._look(is_third=looks >= len(self._marks) + 1)

    def _look(self, is_third: bool) -> None:
        prices = self.engine.bench.prices.line
        before, after = np.diff([*self._marks, prices], axis=0).astype(np.float64)
        if is_third and (size := math.sqrt(np.sum(before**2) * np.sum(after**2))):
            # Rounded, since processors may differ in the last bits.
            factor = round(math.exp(np.sum(before * after) / size), 2)
            self._softening[:] = np.clip(self._softening * factor, SOFTEST, 1)
        self._marks[:] = self._marks[1].copy(), prices

    def arrays(self) -> TeamState:
        return {
            "stage": self._stage,
            "stage_number": self._number,
            "softening": self._softening,
            "price_marks": self._marks,
        }

    def rehearse(self) -> None:
        self.begin_stage(0, sweeps=1)
        self.advance(1, 1)
        self.engine.catch_up()
        self.engine.keep_if_best()
