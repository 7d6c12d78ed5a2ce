"""The length of the guided search's cycles, and how far the current one has come.

Each cycle is as long as all before it, so a good roster comes early and a better one later. The
last is stretched or shrunk to end with the run.
"""

import numpy as np

from parallel_roster.mutators.arrays import Doubles

FIRST_CYCLE_SWEEPS = 24
# A cycle takes all that is left if that is no more than this many times its usual length.
# Any less, and the cycle after it would be the shorter of the two.
STRETCH = 3

_NUMBER, _START, _END, _ANCHOR, _PROGRESS_AT_ANCHOR = range(5)


class Cycle:
    """Progress runs evenly from its value at the anchor, a sweep, to 1 at the end."""

    def __init__(self) -> None:
        self.state: Doubles = np.zeros(5)
        self.state[_END] = FIRST_CYCLE_SWEEPS

    @property
    def number(self) -> int:
        return int(self.state[_NUMBER])

    @property
    def end(self) -> int:
        return int(self.state[_END])

    def begin_next(self) -> None:
        start = self.end
        self.state[:] = (self.number + 1, start, start + _usual_length(start), start, 0)

    def fit(self, sweep: int, last_sweep: int) -> None:
        """Moves the end, if the run is now expected to stop at `last_sweep`."""
        start = int(self.state[_START])
        usual = _usual_length(start)
        end = last_sweep if last_sweep <= start + STRETCH * usual else max(self.end, start + usual)
        if end != self.end:
            self.state[_PROGRESS_AT_ANCHOR] = self.progress(sweep, sweep)[0]
            self.state[_ANCHOR], self.state[_END] = sweep, end

    def progress(self, first: int, last: int) -> Doubles:
        """The share of the cycle that is done after each number of sweeps from first to last."""
        _, _, end, anchor, at_anchor = self.state.tolist()
        share: Doubles = (np.arange(first, last + 1) - anchor) / (end - anchor)
        return float(at_anchor) + (1 - float(at_anchor)) * share


def _usual_length(start: int) -> int:
    return max(FIRST_CYCLE_SWEEPS, start)
