"""The blend: each employee works a weighted average of rows, and each sweep mixes one more in.

This is the Frank-Wolfe method on the augmented Lagrangian of `prices`. A cell costs

    its requests - its worth to the lines, at the blend's counts - inertia * (its share - 1/2)

With no inertia, the blend tends to the optimum of the linear relaxation, and the prices to those
of the best lower bound. Inertia favours what the employee mostly works already, so raising it
hardens the blend into a single roster.

Employees meet only in `surplus`. All else of the blend belongs to one employee, or to one line.
"""

from typing import Any, NamedTuple

import numpy as np

from parallel_roster.problem.roster import OFF
from parallel_roster.solver.guided.prices import (
    Prices,
    Scratch,
    count_cells,
    plain_worth,
    reward_cells,
    within_range,
    worth,
)
from parallel_roster.solver.model.board import Board, place_row
from parallel_roster.solver.model.parameters import Parameters
from parallel_roster.solver.model.tables import Tables
from parallel_roster.system.jit.arrays import Cells, Flags, Floats, Longs
from parallel_roster.system.jit.compiler import inlined, kernel, subroutine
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

PARENTS = 2
LEAST_SHARE = 1e-12  # processors are slow with floats near zero
DRIFT_SWEEPS = 20  # measured over so many, a drift adds little to quick swings


class Blend(NamedTuple):
    """The fractional roster: a moving average of the rows that each employee has chosen."""

    share: Floats  # (employees, choices, columns)
    rows: Cells  # (employees, days) the latest, which may exceed caps
    feasible_rows: Cells  # the latest that keep all rules
    rule_costs: Longs  # (employees) of those
    ahead: Flags  # (employees) whether the board has yet to get that row
    parents: Cells  # (PARENTS, employees, days)
    surplus: Floats  # (lines, columns) what each line counts in shares, less its least
    drift: Floats  # (lines, columns) the recent change of each price in a sweep
    mean_line: Floats  # (lines, columns) the prices, averaged over recent sweeps


def make_blend(tables: Tables, board: Board) -> Blend:
    """Room for a blend, which `begin_blend` fills."""
    return Blend(
        share=aligned(tables.extra_cost.shape, 0),
        rows=board.cells.copy(),
        feasible_rows=board.cells.copy(),
        rule_costs=board.rule_costs.copy(),
        ahead=np.zeros(tables.employees, np.bool_),
        parents=np.full((PARENTS, *board.cells.shape), OFF, np.int16),
        surplus=aligned(board.surplus.shape, 0),
        drift=aligned(board.surplus.shape, 0),
        mean_line=aligned(board.surplus.shape, 0),
    )


def begin_blend(blend: Blend, board: Board, prices: Prices, parents: Cells | None) -> None:
    """Makes the blend equal to the board. A dive is pulled towards the parents."""
    employees, days = np.indices(board.cells.shape)
    blend.share[:] = blend.drift[:] = 0
    blend.share[employees, board.cells, days] = 1
    blend.rows[:], blend.ahead[:] = board.cells, False
    blend.parents[:] = OFF if parents is None else parents
    blend.surplus[:], blend.mean_line[:] = board.surplus, prices.line


@subroutine
def price_against_blend(
    tables: Tables, blend: Blend, prices: Prices, scratch: Scratch, sweep: Parameters, employee: int
) -> None:
    """Fills `scratch.cell_cost` with what each cell costs the employee."""
    lines, cell_cost, stiffness = tables.lines, scratch.cell_cost, sweep.stiffness
    (choices, columns), first = cell_cost.shape, employee * cell_cost.size
    for choice in range(choices):
        if not tables.is_priced[employee, choice]:
            continue
        cover = lines.plain[choice] * columns
        inertia = splat(sweep.inertia * (choice + 1 < choices))  # a day off has none
        for day in range(0, columns, LANES):
            at, surplus = choice * columns + day, load(blend.surplus, cover + day)
            habit = multiply(inertia, subtract(load(blend.share, first + at), splat(0.5)))
            value = add(habit, plain_worth(lines, prices, cover + day, stiffness, surplus))
            store(cell_cost, at, subtract(load(tables.extra_cost, first + at), value))
    for member in range(lines.memberships_from[employee], lines.memberships_from[employee + 1]):
        line, sign = lines.line[member], splat(lines.sign[member])
        for day in range(0, columns, LANES):
            at = line * columns + day
            value = worth(lines, prices, at, stiffness, load(blend.surplus, at))
            store(scratch.by_day, day, multiply(sign, value))
        reward_cells(lines, line, scratch.by_day, cell_cost)
    for parent in range(PARENTS if sweep.pull > 0 else 0):
        for day, cell in enumerate(blend.parents[parent, employee]):
            if cell != OFF:
                cell_cost[cell, day] -= sweep.pull


@subroutine
def mix_in(
    tables: Tables, blend: Blend, scratch: Scratch, weight: float, employee: int, row: Cells
) -> None:
    """Gives the row its weight in the blend, and fades the employee's earlier rows."""
    lines, (choices, columns) = tables.lines, scratch.cell_cost.shape
    if lines.memberships_from[employee] < lines.memberships_from[employee + 1]:
        _count_in_other_lines(tables, blend, scratch, weight, employee, row)
    for choice in range(choices):
        if not tables.is_priced[employee, choice]:
            continue
        own, cover = (employee * choices + choice) * columns, lines.plain[choice] * columns
        for day in range(0, columns, LANES):
            share = load(blend.share, own + day)
            loss = multiply(splat(weight), share)
            store(blend.share, own + day, maximum(subtract(share, loss), splat(LEAST_SHARE)))
            store(blend.surplus, cover + day, subtract(load(blend.surplus, cover + day), loss))
    shares, gain = blend.share[employee], np.float32(weight)
    for day in range(np.uint64(len(row))):
        shares[row[day], day] += gain
        blend.surplus[np.uint64(lines.plain[row[day]]), day] += gain


@inlined
def _count_in_other_lines(
    tables: Tables, blend: Blend, scratch: Scratch, weight: float, employee: int, row: Cells
) -> None:
    lines, change = tables.lines, scratch.cell_cost
    for at in range(0, change.size, LANES):
        store(change, at, multiply(splat(-weight), load(blend.share, employee * change.size + at)))
    for day, cell in enumerate(row):
        change[cell, day] += weight
    for member in range(lines.memberships_from[employee], lines.memberships_from[employee + 1]):
        line, sign = lines.line[member], splat(lines.sign[member])
        count_cells(lines, line, change, scratch.by_day)
        for day in range(0, change.shape[1], LANES):
            at, gain = line * change.shape[1] + day, multiply(sign, load(scratch.by_day, day))
            store(blend.surplus, at, add(load(blend.surplus, at), gain))


@kernel
def catch_up(tables: Tables, board: Board, blend: Blend) -> None:
    """Puts each employee's latest feasible row on the board."""
    for employee in range(tables.employees):
        if blend.ahead[employee]:
            row, rule_cost = blend.feasible_rows[employee], blend.rule_costs[employee]
            place_row(tables, board, employee, row, rule_cost)
            blend.ahead[employee] = False


@inlined
def step_blend_prices(tables: Tables, blend: Blend, prices: Prices, sweep: Parameters) -> None:
    """Raises the price of each line that the blend leaves short, and lowers the others'.

    Some prices of plain cover have far to go on a tiny surplus, and momentum speeds that up
    tenfold. It would make those of other lines swing.
    """
    lines, columns = tables.lines, prices.line.shape[1]
    for line, is_plain in enumerate(lines.is_plain):
        momentum = splat(sweep.momentum * is_plain)
        for at in range(line * columns, (line + 1) * columns, LANES):
            old, drift, surplus = (
                load(prices.line, at),
                load(blend.drift, at),
                load(blend.surplus, at),
            )
            if is_plain:
                new = subtract(old, multiply(splat(sweep.price_step), surplus))
                new = within_range(lines, at, add(new, multiply(momentum, drift)))
            else:
                new = worth(lines, prices, at, sweep.price_step, surplus)
            store(prices.line, at, new)
            store(blend.drift, at, _moved_towards(drift, subtract(new, old), 1 / DRIFT_SWEEPS))
            mean = load(blend.mean_line, at)
            store(blend.mean_line, at, _moved_towards(mean, new, sweep.averaging))


@inlined
def _moved_towards(mean: Any, latest: Any, weight: float) -> Any:
    """A moving average. What would fade into the slow floats near zero is rounded to it."""
    moved = add(mean, multiply(splat(weight), subtract(latest, mean)))
    return subtract(add(moved, splat(LEAST_SHARE)), splat(LEAST_SHARE))
