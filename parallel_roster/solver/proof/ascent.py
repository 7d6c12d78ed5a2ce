"""The search for the prices that give the highest lower bound."""

import numpy as np

from parallel_roster.solver.guided import schedule
from parallel_roster.solver.guided.engine import Engine
from parallel_roster.solver.state.search_state import TeamState
from parallel_roster.solver.team import Brief, Team
from parallel_roster.system.jit.arrays import Cells

_START, _END = range(2)


class Ascent(Team):
    """It works in ever longer stages, and each goes on from the prices of the one before.

    It is steered by the true weights, whatever their range, as its prices must prove a true cost.
    """

    def __init__(self, brief: Brief) -> None:
        super().__init__(brief)
        self._scales, self._days = brief.encoding.scales, brief.encoding.tables.days
        self.engine = Engine(self, brief, brief.encoding)
        self._stage = np.zeros(2, np.int64)

    @property
    def roster(self) -> Cells:
        return self.engine.board.cells

    def put_roster(self, roster: Cells) -> None:
        self.engine.put_roster(roster)

    @property
    def waiting(self) -> bool:
        return bool(self.sweeps == self._stage[_END])

    def begin_stage(self, sweeps: int) -> None:
        """Starts another attempt at better prices, of this many sweeps, unless it has already."""
        if self._stage[_END] - self._stage[_START] == sweeps:
            return
        self._stage[:] = self.sweeps, self.sweeps + sweeps
        self.engine.catch_up()
        self.engine.begin_blend()

    def advance(self, most: int, left: int) -> None:
        start, end = self._stage.tolist()
        progress = (np.arange(self.sweeps, min(self.sweeps + most, end)) - start) / (end - start)
        self.engine.run(schedule.ascent(self._scales, self._days, end - start, progress))

    def arrays(self) -> TeamState:
        return {"stage": self._stage, **self.engine.arrays()}

    def rehearse(self, is_shared: bool = True) -> None:
        self.engine.rehearse(schedule.ascent(self._scales, self._days, 1, np.zeros(1)), is_shared)
