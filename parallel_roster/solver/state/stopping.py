"""When a search ends, and why."""

import math
from dataclasses import dataclass
from enum import StrEnum

DEFAULT_SECONDS = 10 * 3600.0
# A run has stalled when it is this many times as old as its best roster.
STALL_FACTOR = 4
ENDLESS = 2**60  # sweeps


class Stop(StrEnum):
    """Why a search ended. The values appear in the JSON as `stop_reason`."""

    OPTIMAL = "optimal"
    TIME_LIMIT = "time_limit"
    SWEEPS = "sweeps"
    STALLED = "stalled"
    TARGET = "target"
    GAP = "gap"
    CONVERGED = "converged"
    WALL_LIMIT = "wall_limit"
    SIGNAL = "signal"


def gap(cost: int, bound: int | None) -> float | None:
    """The share of the cost that a better roster might still save."""
    return None if bound is None else (cost - bound) / max(cost, 1)


@dataclass(frozen=True)
class Goal:
    """What is good enough. The search itself is not told."""

    cost: int | None = None
    gap: float | None = None

    def reached(self, cost: int, bound: int | None) -> Stop | None:
        """The reason to stop if this cost, or its gap to the bound, is good enough."""
        if self.cost is not None and cost <= self.cost:
            return Stop.TARGET
        share = gap(cost, bound)
        is_near = share is not None and self.gap is not None and share <= self.gap
        return Stop.GAP if is_near else None


@dataclass(frozen=True)
class Limits:
    """Both count across resumes. With neither, a run ends when it stalls, or after ten hours."""

    seconds: float | None = None
    sweeps: int | None = None

    @property
    def open_ended(self) -> bool:
        """Whether the user set no limit at all."""
        return self.seconds is None and self.sweeps is None

    @property
    def last_second(self) -> float:
        """The age, in seconds, at which the run must end. It may be infinite."""
        return DEFAULT_SECONDS if self.open_ended else self.seconds or math.inf

    @property
    def sweep_limit(self) -> int:
        """The number of sweeps allowed, or ENDLESS."""
        return ENDLESS if self.sweeps is None else min(self.sweeps, ENDLESS)

    def last_sweep(self, found_at: int, patience: int) -> int:
        """The sweep at which to stop, unless the best roster, found at `found_at`, is beaten."""
        if self.open_ended:
            return max(patience, STALL_FACTOR * found_at)
        return self.sweep_limit

    def reached(self, seconds: float, sweeps: int, last_sweep: int) -> Stop | None:
        """The reason to stop if the time or the sweeps are used up."""
        if sweeps >= last_sweep:
            return Stop.STALLED if self.open_ended else Stop.SWEEPS
        return Stop.TIME_LIMIT if seconds >= self.last_second else None
