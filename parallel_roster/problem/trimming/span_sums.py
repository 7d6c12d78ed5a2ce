"""The sums of all of one employee's counters, side by side, so that one step prices them all."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from parallel_roster.problem.roster import OFF
from parallel_roster.problem.rules.forms import SpanCounter

_Longs = NDArray[np.int64]
_Costs = NDArray[np.float64]
_NO_LIMIT = 2**60


class SpanSums:
    """They begin at 0. A miss of a hard limit costs infinity."""

    def __init__(self, counters: Sequence[SpanCounter], choices: int, days: int) -> None:
        # Few days differ in what their cells add, and a table for each would take a megabyte a row.
        variants = {(0,) * choices: 0}
        self._variant = np.zeros((len(counters), days), np.int32)
        spans: list[tuple[int, ...]] = []
        for number, counter in enumerate(counters):
            usual = variants.setdefault(counter.amounts, len(variants))
            self._variant[number, counter.days.within(days)] = usual
            for day, amounts in counter.special:
                if 0 <= day < days and day in counter.days:
                    self._variant[number, day] = variants.setdefault(amounts, len(variants))
            spans += (
                (number, first, end, least or -_NO_LIMIT, _NO_LIMIT if most is None else most)
                for first, end, least, most in counter.spans
            )
        self._amounts = np.array([*variants], np.int32)
        self._counter, self._first, self._end, self._least, self._most = (
            np.array(spans, np.int64).reshape(-1, 5).T
        )
        sides = [[(p.weight or 0, p.weight is None, *p[1:]) for p in c[3:5]] for c in counters]
        self._penalties = np.array(sides, np.int64).reshape(-1, 2, 4)[self._counter].T
        self._has_feed = np.array([c.feed is not None for c in counters], np.bool_)[self._counter]
        self._are_hard = bool(self._penalties[1].all())
        self.sums = np.zeros(len(spans), np.int64)

    def of_cells(self, days: Sequence[int], cells: Sequence[int]) -> _Longs:
        """What these cells on these days add to each span."""
        added = self._amounts[self._variant[:, days], cells][self._counter]
        is_inside = (self._first[:, None] <= days) & (self._end[:, None] > days)
        return np.asarray((added * is_inside).sum(axis=1))

    def of_feed(self, counter: int, found: Mapping[int, int]) -> _Longs:
        """What a counter's feed adds to each span by finding so much on each of some days."""
        days = [*found]
        is_inside = (self._first[:, None] < days) & (self._end[:, None] > days)
        return np.asarray((self._counter == counter) * (is_inside @ np.array([*found.values()])))

    def charges(self, sums: _Longs) -> _Costs:
        """What each span would cost. The last axis is that of the spans."""
        if self._are_hard:  # the usual case, which needs no arithmetic
            return np.where((sums < self._least) | (sums > self._most), np.inf, 0.0)
        misses = self._least - sums, sums - self._most
        total: Any = 0.0
        for side, miss in enumerate(misses):
            weight, is_hard, is_squared, unit = self._penalties[:, side]
            units = -(-np.maximum(miss, 0) // unit)
            soft = weight * units * np.where(is_squared, units, 1)
            total = total + np.where(is_hard * units, np.inf, soft)
        return np.asarray(total)

    def least_costs(self, row: Sequence[int], starts: _Longs, stops: _Longs) -> _Costs:
        """For each stretch of days, the least that the spans would cost if it were off."""
        added = self._amounts[self._variant, OFF] - self._amounts[self._variant, row]
        before = np.zeros((len(added), len(row) + 1), np.int64)
        np.cumsum(added, axis=1, out=before[:, 1:])
        first, end = (
            np.minimum(np.maximum(edge[:, None], self._first), self._end)
            for edge in (starts, stops)
        )
        sums = self.sums + before[self._counter, end] - before[self._counter, first]
        return np.asarray(self.charges(sums)[:, ~self._has_feed].sum(axis=1))
