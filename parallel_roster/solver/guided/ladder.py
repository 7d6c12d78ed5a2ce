"""Finds the stiffness that suits the instance, which its weights tell only roughly.

The *rungs* of a ladder are factors on the usual stiffness. All teams work on the rung that found
the best roster so far, and now and then spend a cycle on a *trial* of another. Each team begins
its trials at a different rung, so that many teams try them all at once.
"""

import numpy as np

from parallel_roster.solver.state.search_state import TeamState

FACTORS = {1: 3.0, 0: 1.0, -1: 0.3, -2: 0.1, -3: 0.03}  # by rung
# Sweeps. A shorter cycle has no time to move its prices, and so always favours the stiff rungs.
SHORTEST_TRIAL = 400
# The cycles between two trials grow by this factor whenever all rungs have been tried in vain.
PATIENCE_GROWTH = 3
# No stiffness is badly wrong that comes so near the bound. Trials then begin as rare as that.
# So they do for contracts alone, whose few kinds of weight tell the stiffness well.
NEAR_GAP, NEAR_PAUSE = 0.1, 9

_RUNG, _HOME, _TRIALS, _PAUSED = range(4)


class Ladder:
    """One team's place on it."""

    def __init__(self, team: int, has_contracts_alone: bool = False) -> None:
        self._team, self._is_sure, self._state = team, has_contracts_alone, np.zeros(4, np.int64)
        self._state[_PAUSED] = team > 0  # the first team stays at home while the others try

    @property
    def rung(self) -> int:
        """That of the cycle in hand."""
        return int(self._state[_RUNG])

    @property
    def is_trial(self) -> bool:
        """Whether the cycle in hand is one."""
        return bool(self._state[_RUNG] != self._state[_HOME])

    def arrays(self) -> TeamState:
        """The ladder's arrays by name, for a checkpoint."""
        return {"ladder": self._state}

    def go_home(self, home: int) -> None:
        """Begins a cycle on the rung of the best roster. A new home starts the trials afresh."""
        if home != self._state[_HOME]:
            self._state[[_HOME, _TRIALS]] = home, 0
        self._state[_RUNG] = home

    def try_if_due(self, sweeps: int, gap: float) -> None:
        """Makes a trial of that cycle, which is so many sweeps long, if it is time for one."""
        if sweeps < SHORTEST_TRIAL:
            return
        _, home, trials, paused = self._state.tolist()
        others = sorted(FACTORS.keys() - {home}, key=lambda rung: (abs(rung - home + 0.6), rung))
        laps = trials // len(others)
        if paused < PATIENCE_GROWTH**laps * (NEAR_PAUSE if self._is_sure or gap <= NEAR_GAP else 1):
            self._state[_PAUSED] += 1
        else:
            rung = others[(trials + max(self._team - 1, 0)) % len(others)]
            self._state[:] = rung, home, trials + 1, 0
