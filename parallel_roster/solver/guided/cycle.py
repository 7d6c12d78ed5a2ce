"""The length of the guided search's cycles, and how far the current one has come.

The first cycles are short, so that a good roster comes early, and triple in length. Later ones grow
with the root of the run's age, so that a long run has both more and longer cycles. The last is
stretched or shrunk to end with the run.
"""

import math

import numpy as np

from parallel_roster.system.jit.arrays import Doubles

FIRST_CYCLE_SWEEPS = 24
SWEEPS_PER_ROOT = 3
# A cycle takes all that is left if that is no more than this many times its usual length.
# Any less, and the cycle after it would be the shorter of the two.
STRETCH = 3

_START, _END, _ANCHOR, _PROGRESS_AT_ANCHOR = range(4)


class Cycle:
    """Progress runs evenly from its value at the anchor, a sweep, to 1 at the end."""

    def __init__(
        self,
        steady_sweeps: int,
        longest_opening: int = 0,
        first_dive_sweeps: int = FIRST_CYCLE_SWEEPS,
        opening_sweeps: int = FIRST_CYCLE_SWEEPS,
    ) -> None:
        self._opening_sweeps = opening_sweeps  # the usual length of the first cycle
        self._longest_opening = longest_opening  # a run of no more sweeps is all one cycle
        self._steady_sweeps = steady_sweeps  # the length at which cycles cease to triple
        self._first_dive_sweeps = first_dive_sweeps  # the least length of any but the first
        self.state: Doubles = np.zeros(4)
        self.state[_END] = opening_sweeps

    @property
    def start(self) -> int:
        """The sweeps that were made before this cycle."""
        return int(self.state[_START])

    @property
    def end(self) -> int:
        """The sweep at which this cycle is over."""
        return int(self.state[_END])

    @property
    def is_first(self) -> bool:
        """Whether this cycle began at sweep 0."""
        return self.start == 0

    @property
    def is_whole(self) -> bool:
        """False for a scrap that only fills a run's last moments."""
        return self.end - self.start >= FIRST_CYCLE_SWEEPS

    def begin_next(self) -> None:
        """Starts a cycle where this one ends, of the usual length for the run's age."""
        start = self.end
        self.state[:] = (start, start + self._usual_length(start), start, 0)

    def fit(self, sweep: int, last_sweep: int) -> None:
        """Moves the end, if the run is now expected to stop at `last_sweep`."""
        start = self.start
        usual = self._usual_length(start)
        stretch = STRETCH + (self.end > start + usual)  # or a burst of speed would leave a scrap
        longest = max(stretch * usual, self._longest_opening * self.is_first)
        end = last_sweep if last_sweep <= start + longest else max(self.end, start + usual)
        if end != self.end:
            self.state[_PROGRESS_AT_ANCHOR] = self.progress(sweep, sweep)[0]
            self.state[_ANCHOR], self.state[_END] = sweep, end

    def progress(self, first: int, last: int) -> Doubles:
        """The share of the cycle that is done after each number of sweeps from first to last."""
        _, end, anchor, at_anchor = self.state.tolist()
        share: Doubles = (np.arange(first, last + 1) - anchor) / (end - anchor)
        return float(at_anchor) + (1 - float(at_anchor)) * share

    def _usual_length(self, start: int) -> int:
        steady = self._steady_sweeps + SWEEPS_PER_ROOT * math.isqrt(start)
        return (
            max(self._first_dive_sweeps, min(2 * start, steady)) if start else self._opening_sweeps
        )
