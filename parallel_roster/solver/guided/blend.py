"""The blend: each employee works a weighted average of rows, and each sweep mixes one more in.

This is the Frank-Wolfe method on the augmented Lagrangian of `prices`. A cell costs

    its requests - its worth to the lines, at the blend's counts - inertia * (its share - 1/2)

With no inertia, the blend tends to the optimum of the linear relaxation, and the prices to those
of the best lower bound. Inertia favours what the employee mostly works already, so raising it
hardens the blend into a single roster.

Employees meet only in `surplus`. It moves with the counts of a whole group's new rows, which are
whole numbers. So it does not matter which ranks have planned them, or in what order they add up.
"""

from typing import Any

import numpy as np

from parallel_roster.problem.roster import OFF
from parallel_roster.solver.guided.partition import lines_of, members_of
from parallel_roster.solver.guided.prices import (
    adapt_urgency,
    count_cells,
    mark_row,
    plain_worth,
    reward_cells,
    within_range,
    worth,
)
from parallel_roster.solver.guided.workbench import PARENTS, Workbench
from parallel_roster.solver.model.board import place_row
from parallel_roster.solver.model.parameters import Parameters
from parallel_roster.system.jit.arrays import Cells, Shorts
from parallel_roster.system.jit.compiler import inlined, kernel
from parallel_roster.system.jit.lanes import LANES, load, maximum, splat, store

LEAST_SHARE = 1e-12  # processors are slow with floats near zero
DRIFT_SWEEPS = 20  # measured over so many, a drift adds little to quick swings


@kernel
def begin_blend(bench: Workbench, counts: Shorts) -> None:
    """Makes the blend equal to the board. `counts` is room for those of a group."""
    board, blend, partition = bench.board, bench.blend, bench.partition
    for group in range(len(partition.members_from) - 1):
        size = begin_counts(bench, group, counts)
        for employee in members_of(partition, group):
            count_row(bench, employee, board.cells[employee], counts)
            if partition.owner[employee] == partition.rank and len(blend.share):
                mix_in_row(bench, 1.0, employee, board.cells[employee])
        for at in range(0, size, LANES):
            first = partition.lines_from[group] * blend.surplus.shape[1]
            store(blend.group_counts, first + at, load(counts, at))


@inlined
def price_against_blend(bench: Workbench, sweep: Parameters, employee: int) -> None:
    """Fills `scratch.cell_cost` with what each cell costs the employee."""
    tables, _, prices, blend, scratch, partition = bench
    lines, cell_cost, stiffness = tables.lines, scratch.cell_cost, sweep.stiffness
    (choices, columns), first = cell_cost.shape, employee * cell_cost.size
    own = partition.slot[employee] * cell_cost.size
    for choice in range(choices):
        if not tables.is_priced[employee, choice]:
            continue
        cover = lines.plain[choice] * columns
        inertia = splat(sweep.inertia * (choice + 1 < choices))  # a day off has none
        for day in range(0, columns, LANES):
            at, surplus = choice * columns + day, load(blend.surplus, cover + day)
            value = plain_worth(lines, prices, cover + day, stiffness, surplus)
            if sweep.inertia > 0:
                value = value + inertia * (load(blend.share, own + at) - 0.5)
            store(cell_cost, at, load(tables.extra_cost, first + at) - value)
    for member in range(lines.memberships_from[employee], lines.memberships_from[employee + 1]):
        line, sign = lines.line[member], splat(lines.sign[member])
        for day in range(0, columns, LANES):
            at = line * columns + day
            value = worth(lines, prices, at, stiffness, load(blend.surplus, at))
            store(scratch.by_day, day, sign * value)
        reward_cells(lines, lines.selection[member], scratch.by_day, cell_cost)
    for parent in range(PARENTS if sweep.pull > 0 else 0):
        for day, cell in enumerate(blend.parents[parent, employee]):
            if cell != OFF:
                cell_cost[cell, day] -= sweep.pull


@inlined
def mix_in_row(bench: Workbench, weight: float, employee: int, row: Cells) -> None:
    """Gives the row its weight in the employee's shares, and fades their earlier rows."""
    share, slot = bench.blend.share, bench.partition.slot[employee]
    _, choices, columns = share.shape
    for choice in range(choices):
        if bench.tables.is_priced[employee, choice]:
            first = (slot * choices + choice) * columns
            for at in range(first, first + columns, LANES):
                store(share, at, maximum((1 - weight) * load(share, at), LEAST_SHARE))
    for day in range(np.uint64(len(row))):  # unsigned, so that no index is tested for its sign
        share[np.uint64(slot), np.uint64(row[day] + choices * (row[day] < 0)), day] += weight


@inlined
def begin_counts(bench: Workbench, group: int, counts: Shorts) -> int:
    """Lays out a count of 0 for each day of each of the group's lines, and returns how many."""
    lines = lines_of(bench.partition, group)
    for place, line in enumerate(lines):
        bench.scratch.place[line] = place
    size = len(lines) * bench.blend.surplus.shape[1]
    for at in range(0, size, LANES):
        store(counts, at, splat(0))
    return size


@inlined
def count_row(bench: Workbench, employee: int, row: Cells, counts: Shorts) -> None:
    """Adds the row to the counts of the employee's group."""
    lines, scratch, columns = bench.tables.lines, bench.scratch, bench.blend.surplus.shape[1]
    for day, cell in enumerate(row):
        counts[np.uint64(scratch.place[np.uint64(lines.plain[cell])] * columns + day)] += 1
    members = range(lines.memberships_from[employee], lines.memberships_from[employee + 1])
    if len(members):
        mark_row(row, scratch.marks, 1)
        for member in members:
            line, sign = lines.line[member], splat(lines.sign[member])
            count_cells(lines, lines.selection[member], scratch.marks, scratch.by_day)
            for day in range(0, columns, LANES):
                at = scratch.place[line] * columns + day
                store(counts, at, load(counts, at) + sign * load(scratch.by_day, day))
        mark_row(row, scratch.marks, 0)


@inlined
def mix_in_counts(bench: Workbench, weight: float, group: int, counts: Shorts) -> None:
    """Gives the counts of a group's new rows their weight in the blend."""
    blend, columns = bench.blend, bench.blend.surplus.shape[1]
    first = bench.partition.lines_from[group] * columns
    for place, line in enumerate(lines_of(bench.partition, group)):
        for day in range(0, columns, LANES):
            at, whole = place * columns + day, line * columns + day
            old = load(blend.group_counts, first + at)
            new = _moved_towards(old, load(counts, at), weight)
            store(blend.group_counts, first + at, new)
            store(blend.surplus, whole, load(blend.surplus, whole) + (new - old))


@kernel
def catch_up(bench: Workbench) -> None:
    """Puts each employee's latest feasible row on the board."""
    tables, board, _, blend = bench[:4]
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
    tables, _, prices, blend = bench[:4]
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
                adapt_urgency(lines, prices, sweep, at, new - old, drift)
            store(prices.line, at, new)
            store(blend.drift, at, _moved_towards(drift, new - old, 1 / DRIFT_SWEEPS))
            mean = load(blend.mean_line, at)
            store(blend.mean_line, at, _moved_towards(mean, new, sweep.averaging))


@inlined
def _moved_towards(mean: Any, latest: Any, weight: float) -> Any:
    """A moving average. What would fade into the slow floats near zero is rounded to it."""
    moved = mean + weight * (latest - mean)
    return moved + LEAST_SHARE - LEAST_SHARE
