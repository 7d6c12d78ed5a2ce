"""Successions from start times and a minimum rest, as `.ros` states them, and the way back."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from parallel_roster.problem.instance import Shift

DAY = 24 * 60

_STEP = 30
_EARLIEST = 6 * 60
# The benchmark's 14 hours and the European 11 come first.
_RESTS = (14 * 60, 11 * 60, *range(0, DAY + 1, 2 * _STEP))


def gaps(starts: Sequence[int], lengths: Sequence[int]) -> NDArray[np.int64]:
    """The minutes from the end of each shift to the start of each on the next day."""
    return np.array(starts, np.int64) + DAY - np.add(starts, lengths)[:, None]


def has_own_times(shifts: Sequence[Shift]) -> bool:
    """Whether the format can hold their times. It has no unpaid breaks, and needs them all."""
    needs_times = (shift for shift in shifts if shift.start is not None or 0 < shift.minutes < DAY)
    fits = [s.start is not None and s.clock_minutes == s.minutes < DAY for s in needs_times]
    return bool(fits) and all(fits)


def rest_for(
    starts: Sequence[int], shifts: Sequence[Shift], not_followed_by: Sequence[Sequence[int]]
) -> int | None:
    """A rest that forbids just these successions with these start times, if a usual one does."""
    between, banned = gaps(starts, [shift.minutes for shift in shifts]), _matrix(not_followed_by)
    rests = (rest for rest in _RESTS if between.min() + DAY >= rest)
    return next((rest for rest in rests if ((between < rest) == banned).all()), None)


def _matrix(not_followed_by: Sequence[Sequence[int]]) -> NDArray[np.bool_]:
    banned = np.zeros((len(not_followed_by),) * 2, np.bool_)
    for index, after in enumerate(not_followed_by):
        banned[index, list(after)] = True
    return banned


def times_for(
    shifts: Sequence[Shift], not_followed_by: Sequence[Sequence[int]]
) -> tuple[list[int], int] | None:
    """Start times and a rest that forbid just these successions, if any are found."""
    lengths = np.array([shift.minutes for shift in shifts])
    banned = _matrix(not_followed_by)
    for rest in _RESTS:
        # A ban holds start[after] - start[before] under this, and its absence at or above it.
        edge = np.broadcast_to((rest + lengths - DAY)[:, None], banned.shape)
        lead = np.maximum(np.where(banned, -DAY, edge), np.where(banned, _STEP - edge, -DAY).T)
        starts = np.zeros(len(shifts), np.int64)
        for _ in range(len(shifts) + 1):  # Bellman-Ford, for the earliest starts
            before, starts = starts, np.maximum(starts, (starts[:, None] + lead).max(axis=0))
            if starts.max() >= DAY:
                break
            if (starts == before).all():
                times = (starts + min(_EARLIEST, DAY - 1 - starts.max())).tolist()
                if gaps(times, lengths.tolist()).min() + DAY >= rest:
                    return times, rest
                break
    return None
