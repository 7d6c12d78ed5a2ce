"""The blend: each employee works a weighted average of rows, and each sweep mixes one more in.

This is the Frank-Wolfe method on the augmented Lagrangian of `prices`. A cell costs

    its requests - its worth to the lines, at the blend's counts - inertia * (its share - 1/2)

With no inertia, the blend tends to the optimum of the linear relaxation, and the prices to those
of the best lower bound. Inertia favours what the employee mostly works already, so raising it
hardens the blend into a single roster.

Employees meet only in `surplus`. All else of the blend belongs to one employee, or to one line.
"""

from typing import Any

import numpy as np

from parallel_roster.problem.roster import OFF
from parallel_roster.solver.guided.prices import (
    count_cells,
    plain_worth,
    reward_cells,
    within_range,
    worth,
)
from parallel_roster.solver.guided.workbench import PARENTS, Workbench
from parallel_roster.solver.model.board import place_row
from parallel_roster.solver.model.parameters import Parameters
from parallel_roster.system.jit.arrays import Cells
from parallel_roster.system.jit.compiler import inlined, kernel
from parallel_roster.system.jit.lanes import LANES, load, maximum, splat, store

LEAST_SHARE = 1e-12  # processors are slow with floats near zero
DRIFT_SWEEPS = 20  # measured over so many, a drift adds little to quick swings


def begin_blend(bench: Workbench, parents: Cells | None) -> None:
    """Makes the blend equal to the board. A dive is pulled towards the parents."""
    _, board, prices, blend, _ = bench
    employees, days = np.indices(board.cells.shape)
    blend.share[:] = blend.drift[:] = 0
    blend.share[employees, board.cells, days] = 1
    blend.rows[:], blend.ahead[:] = board.cells, False
    blend.parents[:] = OFF if parents is None else parents
    blend.surplus[:], blend.mean_line[:] = board.surplus, prices.line


@inlined
def price_against_blend(bench: Workbench, sweep: Parameters, employee: int) -> None:
    """Fills `scratch.cell_cost` with what each cell costs the employee."""
    tables, _, prices, blend, scratch = bench
    lines, cell_cost, stiffness = tables.lines, scratch.cell_cost, sweep.stiffness
    (choices, columns), first = cell_cost.shape, employee * cell_cost.size
    for choice in range(choices):
        if not tables.is_priced[employee, choice]:
            continue
        cover = lines.plain[choice] * columns
        inertia = splat(sweep.inertia * (choice + 1 < choices))  # a day off has none
        for day in range(0, columns, LANES):
            at, surplus = choice * columns + day, load(blend.surplus, cover + day)
            habit = inertia * (load(blend.share, first + at) - 0.5)
            value = habit + plain_worth(lines, prices, cover + day, stiffness, surplus)
            store(cell_cost, at, load(tables.extra_cost, first + at) - value)
    for member in range(lines.memberships_from[employee], lines.memberships_from[employee + 1]):
        line, sign = lines.line[member], splat(lines.sign[member])
        for day in range(0, columns, LANES):
            at = line * columns + day
            value = worth(lines, prices, at, stiffness, load(blend.surplus, at))
            store(scratch.by_day, day, sign * value)
        reward_cells(lines, line, scratch.by_day, cell_cost)
    for parent in range(PARENTS if sweep.pull > 0 else 0):
        for day, cell in enumerate(blend.parents[parent, employee]):
            if cell != OFF:
                cell_cost[cell, day] -= sweep.pull


@inlined
def mix_in(bench: Workbench, weight: float, employee: int, row: Cells) -> None:
    """Gives the row its weight in the blend, and fades the employee's earlier rows."""
    tables, blend = bench.tables, bench.blend
    lines, (_, choices, columns) = tables.lines, blend.share.shape
    if lines.memberships_from[employee] < lines.memberships_from[employee + 1]:
        _count_in_other_lines(bench, weight, employee, row)
    for choice in range(choices):
        if not tables.is_priced[employee, choice]:
            continue
        own, cover = (employee * choices + choice) * columns, lines.plain[choice] * columns
        for day in range(0, columns, LANES):
            share = load(blend.share, own + day)
            loss = weight * share
            store(blend.share, own + day, maximum(share - loss, LEAST_SHARE))
            store(blend.surplus, cover + day, load(blend.surplus, cover + day) - loss)
    person, gain = np.uint64(employee), np.float32(weight)
    for day in range(np.uint64(len(row))):  # unsigned, so that no index is tested for its sign
        cell = np.uint64(row[day] + choices * (row[day] < 0))
        blend.share[person, cell, day] += gain
        blend.surplus[np.uint64(lines.plain[cell]), day] += gain


@inlined
def _count_in_other_lines(bench: Workbench, weight: float, employee: int, row: Cells) -> None:
    lines, blend, scratch, change = (
        bench.tables.lines,
        bench.blend,
        bench.scratch,
        bench.scratch.cell_cost,
    )
    for at in range(0, change.size, LANES):
        store(change, at, -weight * load(blend.share, employee * change.size + at))
    for day, cell in enumerate(row):
        change[cell, day] += weight
    for member in range(lines.memberships_from[employee], lines.memberships_from[employee + 1]):
        line, sign = lines.line[member], splat(lines.sign[member])
        count_cells(lines, line, change, scratch.by_day)
        for day in range(0, change.shape[1], LANES):
            at, gain = line * change.shape[1] + day, sign * load(scratch.by_day, day)
            store(blend.surplus, at, load(blend.surplus, at) + gain)


@kernel
def catch_up(bench: Workbench) -> None:
    """Puts each employee's latest feasible row on the board."""
    tables, board, _, blend, _ = bench
    for employee in range(tables.employees):
        if blend.ahead[employee]:
            row, rule_cost = blend.feasible_rows[employee], blend.rule_costs[employee]
            place_row(tables, board, employee, row, rule_cost)
            blend.ahead[employee] = False


@inlined
def step_blend_prices(bench: Workbench, sweep: Parameters) -> None:
    """Raises the price of each line that the blend leaves short, and lowers the others'.

    Only plain cover has momentum, which would make the prices of other lines swing.
    """
    tables, _, prices, blend, _ = bench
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
                new = old - sweep.price_step * surplus
                new = within_range(lines, at, new + momentum * drift)
            else:
                new = worth(lines, prices, at, sweep.price_step, surplus)
            store(prices.line, at, new)
            store(blend.drift, at, _moved_towards(drift, new - old, 1 / DRIFT_SWEEPS))
            mean = load(blend.mean_line, at)
            store(blend.mean_line, at, _moved_towards(mean, new, sweep.averaging))


@inlined
def _moved_towards(mean: Any, latest: Any, weight: float) -> Any:
    """A moving average. What would fade into the slow floats near zero is rounded to it."""
    moved = mean + weight * (latest - mean)
    return moved + LEAST_SHARE - LEAST_SHARE
