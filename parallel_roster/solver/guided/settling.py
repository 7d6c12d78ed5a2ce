"""The row mutator: one employee's whole horizon, planned again by a shortest path.

Every hard rule concerns one employee, so the new row is feasible whatever the others do.
"""

from typing import NamedTuple

import numpy as np

from parallel_roster.parallel.mutator import ACCEPTED, PROPOSED, SAVED, SIZE
from parallel_roster.parallel.timing import stamp
from parallel_roster.problem.roster import OFF
from parallel_roster.solver.guided.prices import Guide, Prices, make_prices, price_cells
from parallel_roster.solver.paper.board import Board, set_row
from parallel_roster.solver.rows.by_runs.caps import MENDED_CAP_STEP, mend_caps, needs_mending
from parallel_roster.solver.rows.by_runs.pieces import Pieces, keep_paying_pieces, make_pieces
from parallel_roster.solver.rows.by_runs.planner import Planner, make_planner, plan_row
from parallel_roster.solver.rows.by_runs.tables import Tables
from parallel_roster.system.jit.arrays import Cells, Doubles, Floats, Ints, Longs
from parallel_roster.system.jit.clock import nanoseconds
from parallel_roster.system.jit.compiler import PartialKernel, inlined, kernel, subroutine, view

# After its size, a move holds the employee, their cap prices, and the row.
EMPLOYEE, CAP_PRICES = 1, 2
# A cap's price falls more slowly than it rises: a broken cap loses a move, a spare one does not.
CAP_RELIEF = 0.3


class RowSearch(NamedTuple):
    """All that the row mutator's kernels work on, in one argument."""

    prices: Prices
    planner: Planner
    pieces: Pieces
    counts: Longs  # (choices) of the proposed row
    tally: Doubles
    mends_caps: bool


class RowMutator:
    """Its moves lower the guided cost. Set `guide` before each sweep."""

    name = "row"
    pauses, reprices = False, True
    guide: Guide

    def __init__(self, tables: Tables, board: Board) -> None:
        self.units = tables.employees
        self.move_words = CAP_PRICES + tables.shifts + (tables.days + 1) // 2 + 1
        self.tally = np.zeros(4)
        self.search = RowSearch(
            prices=make_prices(tables),
            planner=make_planner(tables),
            pieces=make_pieces(tables),
            counts=np.zeros(tables.shifts + 1, np.int64),
            tally=self.tally,
            mends_caps=needs_mending(tables),
        )
        self._propose = PartialKernel(propose_rows, tables, board, self.search)
        self._commit = PartialKernel(commit_rows, tables, board, self.search)

    def evaluate(self, units: Longs, moves: Ints, key: int) -> None:
        self._propose(self.guide, units, moves)

    def commit(self, moves: Ints, key: int) -> None:
        self._commit(self.guide, moves)


@view
def _cap_prices(tables: Tables, move: Ints) -> Floats:
    return move[CAP_PRICES : CAP_PRICES + tables.shifts].view(np.float32)


@view
def _row(tables: Tables, move: Ints) -> Cells:
    return move[CAP_PRICES + tables.shifts :].view(np.int16)[: tables.days]


@kernel
def propose_rows(
    tables: Tables, board: Board, search: RowSearch, guide: Guide, employees: Longs, moves: Ints
) -> None:
    """Writes a move for each of the employees, with the time that it took."""
    for index, employee in enumerate(employees):
        began = nanoseconds()
        propose_row(tables, board, search, guide, employee, moves[index])
        stamp(moves[index], began)


@subroutine
def propose_row(
    tables: Tables, board: Board, search: RowSearch, guide: Guide, employee: int, move: Ints
) -> None:
    """Plans a new row for one employee at today's prices, and leaves the board alone."""
    row, cap_prices = _row(tables, move), _cap_prices(tables, move)
    price_cells(tables, board, search.prices, guide, search.planner.runs, employee)
    found = plan_row(tables, search.planner, guide.key, employee, board.cells[employee], row)
    move[SIZE], move[EMPLOYEE] = 0, employee
    for shift in range(OFF, tables.shifts):
        search.counts[shift] = board.counts[employee, shift]
    for day in range(tables.days if found else 0):
        if row[day] != board.cells[employee, day]:
            move[SIZE] += 1
            search.counts[row[day]] += 1
            search.counts[board.cells[employee, day]] -= 1
    for shift in range(tables.shifts):
        excess = search.counts[shift] - tables.caps[employee, shift]
        step = guide.cap_step * excess * (1.0 if excess > 0 else CAP_RELIEF)
        step *= MENDED_CAP_STEP if search.mends_caps else 1.0
        cap_prices[shift] = max(0.0, search.prices.cap[employee, shift] + step)
    if search.mends_caps and move[SIZE]:
        mend_caps(tables, search.planner.runs.cell_cost, employee, row, search.counts)


@kernel
def commit_rows(tables: Tables, board: Board, search: RowSearch, guide: Guide, moves: Ints) -> None:
    """Judges the proposed rows in order, on the board as it now is, and makes what pays."""
    prices, tally = search.prices, search.tally
    for index in range(len(moves)):
        move = moves[index]
        employee, row = move[EMPLOYEE], _row(tables, move)
        _adopt_cap_prices(tables, prices, move)
        if move[SIZE] == 0:
            continue
        tally[PROPOSED] += 1
        move[SIZE] = keep_paying_pieces(tables, board, prices, guide, search.pieces, employee, row)
        if move[SIZE] > 0:
            before = board.cost[0]
            set_row(tables, board, employee, row)
            tally[ACCEPTED] += 1
            tally[SAVED] += before - board.cost[0]


@inlined
def _adopt_cap_prices(tables: Tables, prices: Prices, move: Ints) -> None:
    for shift, price in enumerate(_cap_prices(tables, move)):
        prices.cap[move[EMPLOYEE], shift] = price
