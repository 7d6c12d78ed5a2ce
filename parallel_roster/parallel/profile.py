"""Where one rank's time goes."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # it loads NumPy, which `--help` does without
    from parallel_roster.parallel.trace import Trace

ACTIVITIES = ("evaluating", "committing", "applying", "waiting", "communicating", "checkpointing")


class Profile:
    """Where one rank's time goes, by activity."""

    def __init__(self) -> None:
        self.trace: Trace | None = None
        self.reset()

    def reset(self) -> None:
        """Forgets the time so far, and counts from now."""
        self._seconds = dict.fromkeys(ACTIVITIES, 0.0)
        self._began = time.perf_counter()

    def charge(self, activity: str, since: float) -> float:
        """Counts the time from `since` until now, and returns now. Both are `perf_counter`s."""
        now = time.perf_counter()
        self._seconds[activity] += now - since
        return now

    @contextmanager
    def working_for(self, team: int) -> Iterator[None]:
        """Tells the trace, if there is one, that what is done meanwhile is this team's alone."""
        began = time.perf_counter()
        if self.trace:
            self.trace.team = team
        yield
        if self.trace:
            self.trace.team_seconds[team] += time.perf_counter() - began

    def seconds(self) -> dict[str, float]:
        """The time of each activity. What none accounts for is under "other"."""
        other = time.perf_counter() - self._began - sum(self._seconds.values())
        return self._seconds | {"other": other}
