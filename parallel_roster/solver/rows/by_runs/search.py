"""The search by runs from end to end, with the prices that stand in for an employee's caps."""

from typing import NamedTuple

import numpy as np

from parallel_roster.solver.model.board import copy_row
from parallel_roster.solver.model.parameters import Parameters
from parallel_roster.solver.rows.by_runs.caps import (
    MENDED_CAP_STEP,
    count_shifts,
    mend_caps,
    needs_mending,
)
from parallel_roster.solver.rows.by_runs.corridor import (
    Corridor,
    centre_on_row,
    cheapest_row,
    make_corridor,
)
from parallel_roster.solver.rows.by_runs.pieces import Pieces, make_pieces
from parallel_roster.solver.rows.by_runs.runs import Runs, make_runs
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.system.jit.arrays import Cells, Floats, Longs
from parallel_roster.system.jit.chance import mix
from parallel_roster.system.jit.compiler import inlined, pasted

# Some rows are better only if they move three or four weekends at once. Without the wide corridor
# prices settle on wrong values; with it in every sweep, rosters are no better and take longer.
WIDE_WEEKEND_SCALE = 3
SWEEPS_PER_WIDE = 6
# In settling a cap's price falls more slowly than it rises: only a broken cap loses a move.
CAP_RELIEF = 0.3
TINY_COUNT = 1e-12  # processors are slow with floats near zero

# An employee's own prices hold three figures for each shift, one kind after the other: its cap's
# price, that price averaged over recent sweeps, and how often their blend has the shift.
CAP_PRICE, MEAN_CAP_PRICE, MEAN_COUNT = range(CAP_FIGURES := 3)


class RunSearch(NamedTuple):
    """The contracts, and working memory that serves one employee at a time."""

    tables: ContractTables
    runs: Runs
    narrow: Corridor
    wide: Corridor
    pieces: Pieces
    counts: Longs  # (choices) of the row in hand
    mends_caps: bool


def make_run_search(tables: ContractTables, cell_cost: Floats) -> RunSearch:
    """A search that reads the costs of the cells from `cell_cost`."""
    runs = make_runs(tables)._replace(cell_cost=cell_cost)
    return RunSearch(
        tables=tables,
        runs=runs,
        narrow=make_corridor(tables, runs),
        wide=make_corridor(tables, runs, weekend_scale=WIDE_WEEKEND_SCALE),
        pieces=make_pieces(tables),
        counts=np.zeros(tables.shifts + 1, np.int64),
        mends_caps=needs_mending(tables),
    )


@pasted
def search_by_runs(
    search: RunSearch,
    sweep: Parameters,
    key: int,
    employee: int,
    prices: Floats,
    current: Cells,
    row: Cells,
) -> bool:
    """Writes into `row` the cheapest that is near `current`, and moves the prices of the caps.

    Returns whether it keeps the caps. It keeps all other rules.
    """
    tables, runs, counts = search.tables, search.runs, search.counts
    shifts, caps = tables.shifts, tables.caps[employee]
    for shift in range(shifts):
        excess = prices[MEAN_COUNT * shifts + shift] - caps[shift]
        runs.cap_price[shift] = max(0.0, prices[shift] + sweep.cap_stiffness * excess)
    corridor = search.wide if mix(key, -1) % SWEEPS_PER_WIDE == 0 else search.narrow
    centre_on_row(tables, runs, corridor, employee, current)
    if not cheapest_row(tables, runs, corridor, employee, row):
        copy_row(current, row)

    count_shifts(row, counts)
    if sweep.weight > 0:
        _follow_blend(sweep, caps, counts, prices)
    else:
        step = sweep.cap_step * (MENDED_CAP_STEP if search.mends_caps else 1.0)
        _follow_row(step, caps, counts, prices)
        if search.mends_caps:
            mend_caps(tables, runs, employee, row, counts)
    keeps_caps = True
    for shift in range(shifts):
        keeps_caps &= counts[shift] <= caps[shift]
    return keeps_caps


@inlined
def _follow_blend(sweep: Parameters, caps: Longs, counts: Longs, prices: Floats) -> None:
    shifts = len(caps) - 1
    for shift in range(shifts):
        mean, count = MEAN_CAP_PRICE * shifts + shift, MEAN_COUNT * shifts + shift
        prices[count] += sweep.weight * (counts[shift] - prices[count]) + TINY_COUNT
        prices[shift] = max(0.0, prices[shift] + sweep.cap_step * (prices[count] - caps[shift]))
        prices[mean] += sweep.averaging * (prices[shift] - prices[mean])


@inlined
def _follow_row(step: float, caps: Longs, counts: Longs, prices: Floats) -> None:
    for shift in range(len(caps) - 1):
        excess = counts[shift] - caps[shift]
        prices[shift] = max(0.0, prices[shift] + step * excess * (1 if excess > 0 else CAP_RELIEF))
