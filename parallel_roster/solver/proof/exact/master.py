"""The linear program that mixes the paths found so far, and whose duals suggest prices.

Nothing here needs to be exact: `pricing` works out what the prices prove.

Each employee has a row that makes their paths' shares add up to 1. A sum gets a row only once it
is *awake*, which is when a mix has been charged for it. Its total is then made of *segments*, the
edges of the convex hull of its charges. Two more columns keep its price within a box, which stops
the prices from swinging while there are few paths.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from parallel_roster.solver.proof.exact import kernels
from parallel_roster.solver.proof.exact.model import Formulation, Region, Steps
from parallel_roster.solver.proof.exact.pricing import cheapest_totals, path_costs
from parallel_roster.solver.proof.exact.sums import HIGH, LACK, LOW
from parallel_roster.system.jit.arrays import Doubles, Flags, Ints, Longs

Numbers = NDArray[np.number[Any]]

TOLERANCE = 1e-6
ITERATION_WORK = 2_000_000  # HiGHS pauses after this many iterations times rows
PATHS_PER_ROW = 3  # beyond this, the least promising paths are dropped

_PATH, _SEGMENT, _BOX_TOP, _BOX_BOTTOM = range(4)  # the kinds of column
_KIND, _SUM, _START, _END = range(4)  # what is known of each column
_DUAL, _PRIMAL = 1, 4  # HiGHS's simplex strategies


class Mix(NamedTuple):
    """The program's solution."""

    value: float
    paths: Ints  # those that have a share
    shares: Doubles
    totals: Doubles  # (sums)
    prices: Doubles  # (sums)
    employee_prices: Doubles  # a path is worth adding if it is shorter than this
    is_boxed_in: Flags  # (sums) whether the box, and not the paths, holds the price


class Master:
    """The program for a region, and afterwards for any part of that region."""

    def __init__(self, model: Formulation, region: Region, prices: Doubles) -> None:
        import highspy  # not before, since an instance may be too large to need it

        self._model, self._whole, self._region = model, region.ranges, region
        highs: Any = highspy.Highs()  # whose type stubs lack some methods, and misstate others
        self._highs = highs
        for option, value in (("output_flag", False), ("threads", 1), ("presolve", "off")):
            highs.setOptionValue(option, value)
        self._staff, sums = len(region.networks), model.sums
        self._add_rows(
            np.ones(self._staff), np.zeros(self._staff, np.int32), np.zeros(0), np.zeros(0)
        )
        self._row_of = np.full(len(prices), -1, np.int32)
        self._columns = np.zeros((4, 0), np.int64)
        self._paths = np.zeros((0, model.shape[1]), np.int32)
        self._is_open = np.zeros(0, np.bool_)  # whether each path is in the region
        self._centre, self._width = prices, np.ones(len(prices))
        self._strategy = _DUAL
        self._least = self._least_charges()
        lacks = sums.lack[sums.table_at + region.ranges]
        self._wake((prices != 0) | (lacks[LOW] != lacks[HIGH]) | (np.arange(len(prices)) == LACK))

    @property
    def paths(self) -> Ints:
        """All that it holds."""
        return self._paths

    def move_to(self, region: Region) -> None:
        """Shuts the paths and totals that lie outside this region, and opens the others."""
        self._region, self._strategy = region, _DUAL
        self._least = self._least_charges()
        self._is_open = path_costs(self._model, region, self._paths) != kernels.NO_PATH
        self._drop_paths()
        columns = self._of_kind(_PATH)
        upper = np.where(self._is_open, np.inf, 0.0)
        self._highs.changeColsBounds(len(columns), columns, np.zeros(len(columns)), upper)
        self._bound_segments()

    def box(self, centre: Doubles, width: Doubles) -> None:
        """Keeps each price within its width of its centre."""
        self._centre, self._width = centre, width
        for kind, sign in ((_BOX_TOP, 1), (_BOX_BOTTOM, -1)):
            columns = self._of_kind(kind)
            costs = (sign * centre + width)[self._columns[_SUM, columns]]
            self._highs.changeColsCost(len(columns), columns, costs)

    def add(self, paths: Ints, costs: Longs) -> None:
        """Adds paths of the region, with their costs."""
        starts, rows, amounts = self._model.sums.entries_of(paths, self._row_of)
        rows = np.insert(rows, starts[:-1], self._model.symbols.employee[paths[:, 0]])
        amounts = np.insert(amounts, starts[:-1], 1.0)
        starts = starts[:-1] + np.arange(len(paths))
        self._add_columns(np.zeros((4, len(paths)), np.int64), costs, starts, rows, amounts)
        self._paths = np.vstack([self._paths, paths])
        self._is_open = np.append(self._is_open, np.ones(len(paths), np.bool_))

    def add_open(self, paths: Ints) -> None:
        """Adds those of the paths that lie in the region."""
        costs = path_costs(self._model, self._region, paths)
        self.add(paths[costs != kernels.NO_PATH], costs[costs != kernels.NO_PATH])

    def solve(self) -> Steps[Mix | None]:
        """The best mix, with every sum awake that it is charged for. None if HiGHS finds none."""
        while (yield from self._run()):
            mix = self._mix()
            is_charged = charges_at(self._model, self._region, mix.totals) > self._least + TOLERANCE
            if not (waking := is_charged & (self._row_of < 0)).any():
                return mix
            self._wake(waking)
            self._strategy = _DUAL
        return None

    def _run(self) -> Steps[bool]:
        import highspy

        highs, rows = self._highs, self._highs.getNumRow()
        highs.setOptionValue("simplex_strategy", self._strategy)
        highs.setOptionValue("simplex_iteration_limit", max(100, ITERATION_WORK // rows))
        self._strategy = _PRIMAL
        for _ in range(10 + rows * rows // 20_000):
            if highs.run() == highspy.HighsStatus.kError:
                # It refuses a number of threads that differs from its first in this process.
                highs.setOptionValue("threads", 0)
                highs.run()
            iterations = max(0, int(highs.getInfoValue("simplex_iteration_count")[1]))
            size = highs.getNumNz()
            yield 400 + size // 15 + iterations * (10 + rows // 12 + size // 2000)
            if highs.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
                break
        return bool(highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def _mix(self) -> Mix:
        sums, solution = self._model.sums, self._highs.getSolution()
        values, duals = np.array(solution.col_value), np.array(solution.row_dual)
        kinds, is_awake = self._columns[_KIND], self._row_of >= 0
        shares = values[kinds == _PATH]
        paths, shares = self._paths[shares > TOLERANCE], shares[shares > TOLERANCE]
        totals = sums.totals_of(paths, shares)
        totals[LACK] = interpolated(sums.lack, sums.table_at, self._region.ranges, totals).sum()
        is_boxed_in = np.zeros_like(is_awake)
        is_boxed_in[self._columns[_SUM, (kinds >= _BOX_TOP) & (values > TOLERANCE)]] = True
        at_rest = np.where(is_awake, sums.charge[sums.table_at + self._whole[LOW]], self._least)
        value = self._highs.getObjectiveValue() + float(at_rest.sum())
        prices = duals[self._row_of] * is_awake
        return Mix(value, paths, shares, totals, prices, duals[: self._staff], is_boxed_in)

    def _wake(self, waking: Flags) -> None:
        sums, woken = self._model.sums, np.flatnonzero(waking)
        first_row, low = self._highs.getNumRow(), self._whole[LOW]
        self._row_of[woken] = first_row + np.arange(len(woken))
        starts, rows, amounts = sums.entries_of(self._paths, self._row_of - np.int32(first_row))
        order, columns = np.argsort(rows, kind="stable"), self._of_kind(_PATH)
        sides = low[woken] - (woken == LACK) * sums.lack[sums.table_at + low].sum()
        row_starts = np.searchsorted(rows[order], np.arange(len(woken)))
        self._add_rows(
            sides, row_starts, np.repeat(columns, np.diff(starts))[order], amounts[order]
        )

        corners = np.empty((2, int((self._whole[HIGH] - low + 1)[woken].sum())), np.int64)
        count = kernels.hull_corners(sums.table_at, sums.charge, self._whole, woken, corners)
        index, total = corners[:, :count]
        is_edge = index[1:] == index[:-1]
        index, start, end = index[1:][is_edge], total[:-1][is_edge], total[1:][is_edge]
        at = sums.table_at[index]
        slope, lack = (
            (t[at + end] - t[at + start]) / (end - start) for t in (sums.charge, sums.lack)
        )
        is_entry = np.column_stack([np.ones(len(lack), np.bool_), lack != 0])
        rows = self._row_of[np.column_stack([index, np.full_like(index, LACK)])][is_entry]
        amounts = np.column_stack([-np.ones(len(lack)), lack])[is_entry]
        starts = np.cumsum(is_entry.sum(axis=1)) - is_entry.sum(axis=1)
        known = np.array([np.full_like(index, _SEGMENT), index, start, end])
        self._add_columns(known, slope, starts, rows, amounts)
        self._bound_segments()
        for kind, sign in ((_BOX_TOP, 1), (_BOX_BOTTOM, -1)):
            known = np.array([np.full_like(woken, kind), woken, woken, woken])
            costs, each = (sign * self._centre + self._width)[woken], np.arange(len(woken))
            self._add_columns(known, costs, each, self._row_of[woken], np.full(len(woken), sign))

    def _bound_segments(self) -> None:
        columns = self._of_kind(_SEGMENT)
        _, index, start, end = self._columns[:, columns]
        lower, upper = np.clip(self._region.ranges[:, index] - start, 0, end - start).astype(float)
        self._highs.changeColsBounds(len(columns), columns, lower.copy(), upper.copy())

    def _drop_paths(self) -> None:
        most = PATHS_PER_ROW * self._highs.getNumRow()
        basis = self._highs.getBasis()
        if len(self._paths) <= most or not basis.valid:
            return
        columns = self._of_kind(_PATH)
        promise = np.array(self._highs.getSolution().col_dual)
        if len(promise) != self._columns.shape[1]:
            return
        promise = promise[columns] + np.where(self._is_open, 0, np.median(abs(promise[columns])))
        is_basic = np.isin(columns, self._highs.getBasicVariables()[1])
        dropped = np.sort(
            np.argsort(np.where(is_basic, -np.inf, promise), kind="stable")[2 * most // 3 :]
        )
        self._highs.deleteCols(len(dropped), columns[dropped])
        self._columns = np.delete(self._columns, columns[dropped], axis=1)
        self._paths = np.delete(self._paths, dropped, axis=0)
        self._is_open = np.delete(self._is_open, dropped)

    def _least_charges(self) -> Longs:
        free = np.zeros(len(self._centre), np.int64)
        return cheapest_totals(self._model, self._region.ranges.copy(), free, 1, kernels.FAR)

    def _of_kind(self, kind: int) -> Ints:
        return np.flatnonzero(self._columns[_KIND] == kind).astype(np.int32)

    def _add_rows(
        self, sides: Numbers, starts: Numbers, columns: Numbers, amounts: Numbers
    ) -> None:
        limits = sides.astype(float)
        matrix = starts.astype(np.int32), columns.astype(np.int32), amounts.astype(float)
        self._highs.addRows(len(limits), limits, limits, len(amounts), *matrix)

    def _add_columns(
        self, known: Longs, costs: Numbers, starts: Numbers, rows: Numbers, amounts: Numbers
    ) -> None:
        count = len(costs)
        matrix = starts.astype(np.int32), rows.astype(np.int32), amounts.astype(float)
        bounds = np.zeros(count), np.full(count, np.inf)
        self._highs.addCols(count, costs.astype(float), *bounds, len(rows), *matrix)
        self._columns = np.hstack([self._columns, known])


def interpolated(table: Longs, table_at: Longs, ranges: Longs, totals: Doubles) -> Doubles:
    """The table between its places, for totals that need not be whole, moved into their ranges."""
    totals = np.clip(totals, ranges[LOW], ranges[HIGH])
    below, above = np.floor(totals).astype(np.int64), np.ceil(totals).astype(np.int64)
    left, right = table[table_at + below], table[table_at + above]
    between: Doubles = left + (right - left) * (totals - below)
    return between


def charges_at(model: Formulation, region: Region, totals: Doubles) -> Doubles:
    """What each sum charges for a total that need not be whole; infinity outside its range."""
    ranges = region.ranges
    charges = interpolated(model.sums.charge, model.sums.table_at, ranges, totals)
    is_outside = (totals < ranges[LOW] - TOLERANCE) | (totals > ranges[HIGH] + TOLERANCE)
    return np.where(is_outside, np.inf, charges)
