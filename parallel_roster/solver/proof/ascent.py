"""The search for the prices that give the highest lower bound."""

import numpy as np

from parallel_roster.solver.guided.engines import make_engine
from parallel_roster.solver.state.search_state import TeamState
from parallel_roster.solver.team import Brief, Team
from parallel_roster.system.jit.arrays import Floats

_START, _END = range(2)


class Ascent(Team):
    """It works in ever longer stages, and each goes on from the prices of the one before."""

    def __init__(self, brief: Brief) -> None:
        super().__init__(brief)
        self._engine = make_engine(self, brief.batch, for_bound=True)
        self._stage = np.zeros(2, np.int64)

    @property
    def waiting(self) -> bool:
        return bool(self.sweeps == self._stage[_END])

    @property
    def prices(self) -> tuple[Floats, Floats]:
        """Of people and of each employee's totals, once a stage has ended."""
        return self._engine.mean_prices

    def begin_stage(self, sweeps: int) -> None:
        """Starts another attempt at better prices, of this many sweeps, unless it has already."""
        if self._stage[_END] - self._stage[_START] == sweeps:
            return
        self._stage[:] = self.sweeps, self.sweeps + sweeps
        self._engine.catch_up()
        self._engine.begin_blend()

    def advance(self, most: int, left: int) -> None:
        start, end = self._stage.tolist()
        progress = (np.arange(self.sweeps, min(self.sweeps + most, end)) - start) / (end - start)
        self._engine.ascend(end - start, progress)

    def arrays(self) -> TeamState:
        return {"stage": self._stage, **self._engine.arrays()}

    def rehearse(self) -> None:
        self._engine.rehearse_ascent()
