"""Holds the work before and after the search to the launch's limits and signals.

The search stops within a leg. Building the first roster and trimming the last are let run a little
longer, as most need only a moment, and the user then gets a whole result.
"""

import math
import time
from collections.abc import Callable

from parallel_roster.problem.errors import OutOfTimeError, UnfinishedError
from parallel_roster.solver.state.stopping import Limits, Stop

HALT_GRACE_SECONDS = 1.0  # after a signal or the wall limit, which a kill may follow
# After a time limit, or else this share of it. Saving and trimming a year's roster take a second.
GRACE_SECONDS, GRACE_SHARE = 1.5, 0.01
NEWS_SECONDS = 5  # before the first word of a slow start


class Watch:
    """One rank's. `deadline` is on `time.monotonic()`, and the time limit on the search's clock."""

    def __init__(
        self, deadline: float, halted: Callable[[], bool], say: Callable[[str], None]
    ) -> None:
        self._deadline, self._halted, self._say = deadline, halted, say
        self._is_late: Callable[[], bool] = lambda: False
        self._halted_at = math.inf
        self._began = self._next_word = time.monotonic()

    def follow(self, limits: Limits, age: Callable[[], float]) -> None:
        """From now on, `age` tells how much of the time limit is used. The grace begins anew."""
        grace = max(GRACE_SECONDS, GRACE_SHARE * (limits.seconds or 0))
        end = max(limits.last_second, age()) + grace
        self._is_late, self._began = lambda: age() >= end, time.monotonic()

    def overrun(self) -> Stop | None:
        """The limit or signal whose grace is used up, if any."""
        now = time.monotonic()
        if self._halted():
            self._halted_at = min(self._halted_at, now)
        if now >= self._halted_at + HALT_GRACE_SECONDS:
            return Stop.SIGNAL
        if now >= max(self._deadline, self._began) + HALT_GRACE_SECONDS:
            return Stop.WALL_LIMIT
        return Stop.TIME_LIMIT if self._is_late() else None

    def poll(self, employee: str) -> None:
        """For the work on a first roster, which it ends with an error when that has overrun."""
        where, now = f"at employee {employee!r}", time.monotonic()
        if (stop := self.overrun()) is Stop.TIME_LIMIT:
            raise OutOfTimeError(
                f"no first roster was found within the time limit, which ended {where}. Raise it."
            )
        if stop:
            raise UnfinishedError(f"stopped before a first roster was found, {where}")
        if now >= max(self._next_word, self._began + NEWS_SECONDS):
            self._say(f"Still building the first roster, {where}.")
            self._next_word = now + (now - self._began)
