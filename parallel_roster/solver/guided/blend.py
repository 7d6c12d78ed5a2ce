"""The blend mutator: each employee works a weighted average of rows, and one more is mixed in.

This is the Frank-Wolfe method on an augmented Lagrangian. A cell costs

    request - clip(price - stiffness * blended surplus, -over, +under) - inertia * (share - 1/2)

With no inertia, the blend tends to the optimum of the linear relaxation, and the prices to those
of the best lower bound. Inertia favours what the employee mostly works already, so raising it
hardens the blend into a single roster.
"""

from typing import Any, NamedTuple

import numpy as np

from parallel_roster.parallel.mutator import ACCEPTED, PROPOSED, SAVED, SIZE
from parallel_roster.parallel.timing import stamp
from parallel_roster.problem.roster import OFF
from parallel_roster.solver.guided.prices import Prices, within_weights
from parallel_roster.solver.paper.board import Board, copy_row, set_row
from parallel_roster.solver.rows.by_runs.planner import Planner, plan_row
from parallel_roster.solver.rows.by_runs.tables import Tables
from parallel_roster.system.jit.arrays import Cells, Doubles, Flags, Floats, Ints, Longs
from parallel_roster.system.jit.clock import nanoseconds
from parallel_roster.system.jit.compiler import PartialKernel, inlined, kernel, subroutine, view
from parallel_roster.system.jit.lanes import (
    LANES,
    add,
    aligned,
    load,
    maximum,
    multiply,
    splat,
    store,
    subtract,
)

# After its size, a move holds the employee and the row.
EMPLOYEE, ROW = 1, 2
PARENTS = 2
LEAST_SHARE = 1e-12  # processors are slow with floats near zero
# Some prices have far to go on a tiny surplus. Momentum speeds up such drifts tenfold, and since
# it is measured over many sweeps, it adds little to quick swings.
MOMENTUM = 0.9
DRIFT_SWEEPS = 20


class Stir(NamedTuple):
    """How one sweep treats the blend. Costs are per person, or per shift over a cap."""

    key: int
    weight: float  # of the new row
    stiffness: float
    price_step: float
    cap_stiffness: float
    cap_step: float
    inertia: float
    pull: float  # the reward for each parent that has the cell
    averaging: float  # the weight of this sweep in the mean prices
    scored: bool  # whether the board catches up after it; while rows change much, that is slow


class Blend(NamedTuple):
    """The fractional roster: a moving average of the rows that each employee has chosen."""

    rows: Cells  # (employees, days) the latest, which may exceed caps
    feasible_rows: Cells  # the latest that keep them
    ahead: Flags  # (employees) whether the board has yet to get that row
    share: Floats  # (employees, shifts, columns)
    counts: Floats  # (employees, shifts) the sums of the shares
    surplus: Floats  # (shifts, columns) shares less required
    drift: Floats  # (shifts, columns) the recent change of each price in a sweep
    mean_cover: Floats  # prices, averaged over recent sweeps
    mean_cap: Floats
    parents: Cells  # (PARENTS, employees, days)


class Blender(NamedTuple):
    """All that the blend's kernels work on, in one argument."""

    blend: Blend
    prices: Prices
    planner: Planner
    counts: Longs  # (choices) of the row in hand
    tally: Doubles


class BlendMutator:
    """Set `stir` before each sweep. `catch_up` gives the board the latest feasible rows."""

    name = "blend"
    pauses = reprices = False
    stir: Stir

    def __init__(self, tables: Tables, board: Board, prices: Prices, planner: Planner) -> None:
        self.units = tables.employees
        self.move_words = ROW + (tables.days + 1) // 2 + 1
        self.tally = np.zeros(4)
        self.blend = Blend(
            rows=board.cells.copy(),
            feasible_rows=board.cells.copy(),
            ahead=np.zeros(tables.employees, np.bool_),
            share=aligned((tables.employees, *prices.cover.shape), 0),
            counts=np.zeros_like(prices.cap),
            surplus=aligned(prices.cover.shape, 0),
            drift=aligned(prices.cover.shape, 0),
            mean_cover=aligned(prices.cover.shape, 0),
            mean_cap=np.zeros_like(prices.cap),
            parents=np.full((PARENTS, *board.cells.shape), OFF, np.int16),
        )
        counts = np.zeros(tables.shifts + 1, np.int64)
        self.blender = Blender(self.blend, prices, planner, counts, self.tally)
        self._board = board
        self._propose = PartialKernel(propose_blends, tables, self.blender)
        self._mix_in = PartialKernel(mix_in, tables, self.blender)
        self.catch_up = PartialKernel(catch_up, tables, board, self.blender)

    def begin(self, parents: Cells | None = None) -> None:
        """Makes the blend equal to the board."""
        blend, prices, cells = self.blend, self.blender.prices, self._board.cells
        employees, days = np.nonzero(cells != OFF)
        blend.share[:] = blend.drift[:] = 0
        blend.share[employees, cells[employees, days], days] = 1
        blend.rows[:], blend.parents[:] = cells, OFF if parents is None else parents
        blend.counts[:], blend.surplus[:] = self._board.counts[:, :OFF], self._board.surplus[:OFF]
        blend.mean_cover[:], blend.mean_cap[:] = prices.cover, prices.cap

    def evaluate(self, units: Longs, moves: Ints, key: int) -> None:
        self._propose(self.stir, units, moves)

    def commit(self, moves: Ints, key: int) -> None:
        self._mix_in(self.stir, moves)


@view
def _row(tables: Tables, move: Ints) -> Cells:
    return move[ROW:].view(np.int16)[: tables.days]


@kernel
def propose_blends(
    tables: Tables, blender: Blender, stir: Stir, employees: Longs, moves: Ints
) -> None:
    """Writes a move for each of the employees, with the time that it took."""
    for index, employee in enumerate(employees):
        began = nanoseconds()
        propose_blend(tables, blender, stir, employee, moves[index])
        stamp(moves[index], began)


@subroutine
def propose_blend(tables: Tables, blender: Blender, stir: Stir, employee: int, move: Ints) -> None:
    """Plans an employee's cheapest row at today's prices. Failing that, repeats their last."""
    latest = blender.blend.rows[employee]
    move[SIZE], move[EMPLOYEE] = 1, employee
    _price_cells(tables, blender, stir, employee)
    if not plan_row(tables, blender.planner, stir.key, employee, latest, _row(tables, move)):
        copy_row(latest, _row(tables, move))


@inlined
def _price_cells(tables: Tables, blender: Blender, stir: Stir, employee: int) -> None:
    blend, prices, cell_cost = blender.blend, blender.prices, blender.planner.runs.cell_cost
    columns = cell_cost.shape[1]
    stiffness, inertia = splat(stir.stiffness), splat(stir.inertia)
    for shift in range(tables.shifts):
        if tables.caps[employee, shift] == 0:
            continue
        excess = blend.counts[employee, shift] - tables.caps[employee, shift]
        cap_price = max(0.0, prices.cap[employee, shift] + stir.cap_stiffness * excess)
        flat = splat(cap_price + stir.inertia / 2)
        for at in range(shift * columns, (shift + 1) * columns, LANES):
            price = subtract(load(prices.cover, at), multiply(stiffness, load(blend.surplus, at)))
            share = load(blend.share, employee * cell_cost.size + at)
            cost = load(tables.steering_request, employee * (cell_cost.size + columns) + at)
            cost = subtract(cost, within_weights(tables, at, price))
            store(cell_cost, at, add(subtract(cost, multiply(inertia, share)), flat))
    for parent in range(PARENTS if stir.pull > 0 else 0):
        for day, shift in enumerate(blend.parents[parent, employee]):
            if shift != OFF:
                cell_cost[shift, day] -= stir.pull


@kernel
def mix_in(tables: Tables, blender: Blender, stir: Stir, moves: Ints) -> None:
    """Averages the proposed rows into the fractional roster."""
    blend, prices, counts = blender.blend, blender.prices, blender.counts
    for index in range(len(moves)):
        employee, row = moves[index, EMPLOYEE], _row(tables, moves[index])
        copy_row(row, blend.rows[employee])
        _fade(tables, blend, stir, employee)
        for shift in range(len(counts)):
            counts[shift] = 0
        for day, shift in enumerate(row):
            # A day off adds nothing to shift 0: a branch here would be mispredicted too often.
            worked, weight = np.uint64(max(shift, 0)), stir.weight * (shift != OFF)
            counts[worked] += shift != OFF
            blend.share[np.uint64(employee), worked, np.uint64(day)] += weight
            blend.surplus[worked, np.uint64(day)] += weight

        keeps_caps = True
        for shift in range(tables.shifts):
            at, cap = (employee, shift), tables.caps[employee, shift]
            keeps_caps &= counts[shift] <= cap
            blend.counts[at] += stir.weight * (counts[shift] - blend.counts[at]) + LEAST_SHARE
            prices.cap[at] = max(0.0, prices.cap[at] + stir.cap_step * (blend.counts[at] - cap))
            blend.mean_cap[at] += stir.averaging * (prices.cap[at] - blend.mean_cap[at])
        blender.tally[PROPOSED] += 1
        if keeps_caps:
            copy_row(row, blend.feasible_rows[employee])
            blend.ahead[employee] = True
            blender.tally[ACCEPTED] += 1


@kernel
def catch_up(tables: Tables, board: Board, blender: Blender) -> None:
    """Puts each employee's latest feasible row on the board."""
    blend, before = blender.blend, board.cost[0]
    for employee in range(tables.employees):
        if blend.ahead[employee]:
            set_row(tables, board, employee, blend.feasible_rows[employee])
            blend.ahead[employee] = False
    blender.tally[SAVED] += before - board.cost[0]


@inlined
def _fade(tables: Tables, blend: Blend, stir: Stir, employee: int) -> None:
    columns, first = blend.surplus.shape[1], employee * blend.surplus.size
    for shift in range(tables.shifts):
        if tables.caps[employee, shift] > 0:
            for at in range(shift * columns, (shift + 1) * columns, LANES):
                share = load(blend.share, first + at)
                loss = multiply(splat(stir.weight), share)
                store(blend.share, first + at, maximum(subtract(share, loss), splat(LEAST_SHARE)))
                store(blend.surplus, at, subtract(load(blend.surplus, at), loss))


@kernel
def adjust_blend_prices(tables: Tables, blender: Blender, stir: Stir) -> None:
    """Raises the price of each shift that the blend leaves short, and lowers the others'."""
    blend, cover = blender.blend, blender.prices.cover
    for at in range(0, cover.size, LANES):
        old, drift, mean = load(cover, at), load(blend.drift, at), load(blend.mean_cover, at)
        step = multiply(splat(stir.price_step), load(blend.surplus, at))
        new = within_weights(tables, at, add(subtract(old, step), multiply(splat(MOMENTUM), drift)))
        store(cover, at, new)
        change = multiply(splat(1 / DRIFT_SWEEPS), subtract(subtract(new, old), drift))
        store(blend.drift, at, without_dust(add(drift, change)))
        change = multiply(splat(stir.averaging), subtract(new, mean))
        store(blend.mean_cover, at, without_dust(add(mean, change)))


@inlined
def without_dust(lanes: Any) -> Any:
    """Rounds to zero what would otherwise fade into the slow floats near it."""
    return subtract(add(lanes, splat(LEAST_SHARE)), splat(LEAST_SHARE))
