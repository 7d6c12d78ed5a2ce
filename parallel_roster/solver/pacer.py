"""Cuts a team's work into steps. Its first rank reads the clock and tells the others."""

from collections.abc import Callable

import numpy as np

from parallel_roster.solver.state.stopping import ENDLESS
from parallel_roster.solver.team import Team

LEG_SECONDS = 0.05  # Open MPI 5 kills a job 0.25 s after its SIGTERM
# News passes between legs, so those of a young run are shorter: this share of its age.
LEG_SHARE, LEAST_LEG_SECONDS = 0.03, 0.005
STEP_SECONDS = 0.02  # between two looks at the clock
PACE_MEMORY_SECONDS = 1.0  # over which a team's speed is averaged


def leg_seconds(age: float) -> float:
    """How long all ranks work before they meet again."""
    return min(max(LEG_SHARE * age, LEAST_LEG_SECONDS), LEG_SECONDS)


class Pacer:
    """Turns an allowance of time into sweeps, from how fast the team has lately been."""

    def __init__(self, team: Team) -> None:
        self.team = team
        self._seconds = self._sweeps = 0.0  # of recent steps, fading
        self._shortest = 0.0  # seconds: lately a sweep, or a part of one where that is a step

    def run(
        self,
        seconds: float,
        seconds_left: float,
        last_sweep: int,
        sweep_limit: int,
        restart: Callable[[Team], None] | None = None,
    ) -> None:
        """Lets the team search for about `seconds`, and not past `last_sweep`.

        At the end of a cycle it stops, unless there is a way to `restart` it.
        """
        team, clock, order = self.team, self.team.ranks.profile.now, np.zeros(2, np.int64)
        began, has_worked = clock(), False
        while (restart or not team.waiting) and team.sweeps < last_sweep:
            now, sweeps = clock(), team.sweeps
            # To the nearest of its shortest steps, so that all teams end the leg together.
            has_time = not has_worked or now - began + self._shortest / 2 < seconds
            most, left = int(has_time), float(ENDLESS)
            if has_time and self._sweeps > 0:
                speed = self._sweeps / self._seconds
                most = max(1, round(speed * min(STEP_SECONDS, seconds - (now - began))))
                left = max(1, min(left, (seconds_left - (now - began)) * speed))
            order[:] = most, left
            team.ranks.broadcast(order)
            most, left = order.tolist()
            if most == 0:
                return
            if restart and team.waiting:
                restart(team)
            team.advance(min(int(most), last_sweep - sweeps), min(int(left), sweep_limit - sweeps))
            self._measure(clock() - now, team.sweeps - sweeps)
            has_worked = True

    def _measure(self, seconds: float, sweeps: int) -> None:
        self._shortest = seconds / max(sweeps, 1)
        fading = PACE_MEMORY_SECONDS / (PACE_MEMORY_SECONDS + seconds)
        self._seconds = self._seconds * fading + max(seconds, 1e-9)
        self._sweeps = self._sweeps * fading + sweeps
