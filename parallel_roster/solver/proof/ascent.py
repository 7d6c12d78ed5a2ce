"""The search for the prices that give the highest lower bound."""

import numpy as np

from parallel_roster.solver.guided import schedule
from parallel_roster.solver.guided.engine import EngineTeam
from parallel_roster.solver.state.search_state import TeamState
from parallel_roster.solver.team import Brief

_START, _END = range(2)


class Ascent(EngineTeam):
    """It works in ever longer stages, and each goes on from the prices of the one before.

    It is steered by the true weights, whatever their range, as its prices must prove a true cost.
    """

    def __init__(self, brief: Brief) -> None:
        super().__init__(brief, brief.encoding, dives=False)
        self._scales, self._days = brief.encoding.scales, brief.encoding.tables.days
        self._stage, self._number = np.zeros(2, np.int64), np.full(1, -1, np.int64)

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
        progress = (np.arange(self.sweeps, min(self.sweeps + most, end)) - start) / (end - start)
        self.engine.run(schedule.ascent(self._scales, self._days, end - start, progress))

    def arrays(self) -> TeamState:
        return {"stage": self._stage, "stage_number": self._number}

    def rehearse(self) -> None:
        self.begin_stage(0, sweeps=1)
        self.advance(1, 1)
        self.engine.catch_up()
        self.engine.keep_if_best()
