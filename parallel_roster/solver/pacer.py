"""Cuts a team's work into steps. Its first rank reads the clock and tells the others."""

import time

import numpy as np

from parallel_roster.solver.state.stopping import ENDLESS
from parallel_roster.solver.team import Team

LEG_SECONDS = 0.05  # Open MPI 5 kills a job 0.25 s after its SIGTERM
STEP_SECONDS = 0.01  # in one compiled call
PACE_MEMORY_SECONDS = 1.0  # over which a team's speed is averaged


class Pacer:
    """Turns an allowance of time into sweeps, from how fast the team has lately been."""

    def __init__(self, team: Team) -> None:
        self.team = team
        self._seconds = self._sweeps = 0.0  # of recent steps, fading

    def run(self, seconds: float, seconds_left: float, last_sweep: int, sweep_limit: int) -> None:
        """Lets the team search for about `seconds`, and not past `last_sweep`."""
        with self.team.ranks.profile.working_for(self.team.number):
            self._run(seconds, seconds_left, last_sweep, sweep_limit)

    def _run(self, seconds: float, seconds_left: float, last_sweep: int, sweep_limit: int) -> None:
        team, began = self.team, time.perf_counter()
        order = np.zeros(2, np.int64)
        while not team.waiting and team.sweeps < last_sweep:
            now, sweeps = time.perf_counter(), team.sweeps
            most, left = 1.0, float(ENDLESS)
            if self._sweeps > 0:
                speed = self._sweeps / self._seconds
                most = max(1, STEP_SECONDS * speed)
                left = max(1, min(left, (seconds_left - (now - began)) * speed))
            order[:] = (most if now - began < seconds else 0, left)
            team.ranks.broadcast(order)
            most, left = order.tolist()
            if most == 0:
                return
            team.advance(min(int(most), last_sweep - sweeps), min(int(left), sweep_limit - sweeps))
            self._measure(time.perf_counter() - now, team.sweeps - sweeps)

    def _measure(self, seconds: float, sweeps: int) -> None:
        fading = PACE_MEMORY_SECONDS / (PACE_MEMORY_SECONDS + seconds)
        self._seconds = self._seconds * fading + seconds
        self._sweeps = self._sweeps * fading + sweeps
