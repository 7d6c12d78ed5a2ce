"""One rank's clock, and where its time goes."""

import time
from collections.abc import Callable

ACTIVITIES = ("evaluating", "committing", "applying", "waiting", "communicating", "checkpointing")


class Profile:
    """The search reads the time from `now` alone, so that a simulation can give it another."""

    def __init__(self, now: Callable[[], float] = time.perf_counter) -> None:
        self.now = now
        self.reset()

    def reset(self) -> None:
        """Forgets the time so far, and counts from now."""
        self._seconds = dict.fromkeys(ACTIVITIES, 0.0)
        self._began = self.now()

    def add(self, activity: str, seconds: float) -> None:
        """Counts time that was measured in another way."""
        self._seconds[activity] += seconds

    def charge(self, activity: str, since: float) -> float:
        """Counts the time from `since` until now, and returns now."""
        now = self.now()
        self._seconds[activity] += now - since
        return now

    def seconds(self) -> dict[str, float]:
        """The time of each activity. What none accounts for is under "other"."""
        other = self.now() - self._began - sum(self._seconds.values())
        return self._seconds | {"other": other}
