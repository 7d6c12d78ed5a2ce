"""First rows under a contract: the greedy row, or else one from the search by runs."""

from functools import cached_property

import numpy as np

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import OFF
from parallel_roster.problem.validator import row_violations
from parallel_roster.solver.paper.board import make_paper_board, set_row
from parallel_roster.solver.paper.greedy import greedy_row, make_patterns
from parallel_roster.solver.rows.by_runs.caps import mend_caps
from parallel_roster.solver.rows.by_runs.corridor import (
    Corridor,
    centre_on_row,
    cheapest_row,
    lay_around_centre,
    make_corridor,
)
from parallel_roster.solver.rows.by_runs.runs import Runs, make_runs
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.system.jit.arrays import Cells

CORRIDOR_SCALE = 3  # wider than the search's, since no feasible row is there to centre on
# Steps of a cap's price, against random cell costs between 0 and 1: for each try that passes the
# cap or, where rows are mended, for each shift over or under it, by the root of the cap.
CAP_PRICE_STEP, FINE_CAP_PRICE_STEP = 0.3, 0.03
PRICED_TRIES, MENDED_TRIES = 60, 600  # a row that must use all its caps may take 200
MENDING_NOISE = 0.1  # against a cost of 1 for a change


class ContractRows:
    """Builds rows one at a time, each against those that have been placed."""

    def __init__(self, instance: Instance, tables: ContractTables, mends_caps: bool) -> None:
        self._instance, self._tables = instance, tables
        self.board, self._patterns = make_paper_board(tables), make_patterns(tables)
        self._fallback = Fallback(instance, tables, mends_caps)

    def place(self, employee: int, row: Cells) -> None:
        """Puts a row that keeps the hard rules on the board."""
        set_row(self._tables, self.board, employee, row)

    def quick_row(self, employee: int, key: int) -> Cells | None:
        """A row that keeps the hard rules, near the planned one if any. None proves nothing."""
        if self._instance.has_plan:
            planned = np.array(self._instance.employees[employee].planned, np.int16)
            if (mended := self._fallback.priced_row(employee, key, near=planned)) is not None:
                return mended
        greedy_row(self._tables, self.board, self._patterns, employee, key)
        row: Cells = self.board.cells[employee].copy()
        self.place(employee, np.full_like(row, OFF))
        if is_feasible(self._instance, employee, row):
            return row
        return self._fallback.priced_row(employee, key)


def is_feasible(instance: Instance, employee: int, row: Cells) -> bool:
    """Whether the validator passes the row."""
    violations = row_violations(instance, instance.employees[employee], row.tolist())
    return next(violations, None) is None


class Fallback:
    """A way to a row that the greedy steps did not find.

    Under tight caps it succeeds only if it `mends_caps`. The paper's methods do without that, so
    that their starts, and so their results, stay as they have been published.
    """

    def __init__(self, instance: Instance, tables: ContractTables, mends_caps: bool) -> None:
        self._instance, self._tables, self._mends_caps = instance, tables, mends_caps

    @cached_property
    def _room(self) -> tuple[Runs, Corridor]:
        runs = make_runs(self._tables)
        return runs, make_corridor(self._tables, runs, CORRIDOR_SCALE, CORRIDOR_SCALE)

    def priced_row(self, employee: int, key: int, near: Cells | None = None) -> Cells | None:
        """The row search, with a rising price on each shift over its cap.

        Cells cost a random amount or, given a row to stay `near`, about 1 for each change.
        """
        tables, (runs, corridor) = self._tables, self._room
        random = np.random.default_rng(key)
        row = np.full(tables.days, OFF, np.int16)
        prices, caps = np.zeros((tables.shifts, 1)), tables.caps[employee]
        changes, noise = (
            np.zeros(runs.cell_cost[:OFF].shape),
            1.0 if near is None else MENDING_NOISE,
        )
        if near is None:
            self._centre_on_even_pace(employee)
        else:
            changes[:, : tables.days] = near == OFF
            changes[:, : tables.days] -= near == np.arange(tables.shifts)[:, None]
            centre_on_row(tables, runs, corridor, employee, near)
        for _ in range(MENDED_TRIES if self._mends_caps else PRICED_TRIES):
            runs.cell_cost[:OFF] = changes + noise * random.random(changes.shape) + prices
            is_found = cheapest_row(tables, runs, corridor, employee, row)
            centre_on_row(tables, runs, corridor, employee, row)
            counts, is_idle = np.bincount(row % len(caps), minlength=len(caps)), (row == OFF).all()
            excess = (counts - caps)[:OFF, None]
            if self._mends_caps and is_found:
                mend_caps(tables, runs, employee, row, counts)
            if (counts <= caps).all() and is_feasible(self._instance, employee, row):
                return row
            if is_idle:
                break
            if self._mends_caps:
                steps = FINE_CAP_PRICE_STEP * excess / np.sqrt(caps[:OFF, None] + 1)
                prices = np.maximum(prices + steps, 0)
            else:
                prices[excess > 0] += CAP_PRICE_STEP
        return None

    def _centre_on_even_pace(self, employee: int) -> None:
        tables, (runs, corridor) = self._tables, self._room
        contract = tables.contract[employee]
        available = np.cumsum([0, *(tables.fixed[employee] != OFF)])
        pace = available / max(1, available[-1])
        units = round(contract.min_minutes / runs.unit)
        corridor.low_units[:] = pace * units
        corridor.low_weekends[:] = pace * contract.max_weekends
        lay_around_centre(tables, runs, corridor, employee, round(units * runs.unit))
