"""Settling: each employee's whole row is planned again, against the others' rows on the board.

A cell costs its requests and some noise, less what it is worth to each line that counts it. That
worth is taken halfway between the line's count without the employee and its count with them.
"""

import numpy as np

from parallel_roster.solver.guided.prices import (
    count_cells,
    mark_row,
    plain_worth,
    plain_worth_on_day,
    reward_cells,
    worth,
    worth_on_day,
)
from parallel_roster.solver.guided.workbench import NOISE_STRIPS, Workbench
from parallel_roster.solver.model.parameters import Parameters
from parallel_roster.system.jit.arrays import Cells
from parallel_roster.system.jit.chance import mix
from parallel_roster.system.jit.compiler import inlined, subroutine
from parallel_roster.system.jit.lanes import LANES, load, splat, store


@subroutine
def price_against_board(bench: Workbench, sweep: Parameters, key: int, employee: int) -> None:
    """Fills `scratch.cell_cost` with what each cell costs the employee."""
    (tables, board, prices), scratch = bench[:3], bench.scratch
    lines, cell_cost, marks, by_day = tables.lines, scratch.cell_cost, scratch.marks, scratch.by_day
    (choices, columns), stiffness = cell_cost.shape, sweep.stiffness
    mark_row(board.cells[employee], marks, 1)
    for choice in range(choices):
        if not tables.is_priced[employee, choice]:
            continue
        strip, cover = _strip(key, employee, choice, choices), lines.plain[choice] * columns
        width = splat(sweep.noise * (choice + 1 < choices))  # a day off has none
        for day in range(0, columns, LANES):
            at = choice * columns + day
            surplus = load(board.surplus, cover + day) + (0.5 - load(marks, at))
            cost = load(tables.extra_cost, employee * cell_cost.size + at)
            cost = cost + width * load(prices.noise, strip + day)
            value = plain_worth(lines, prices, cover + day, stiffness, surplus)
            store(cell_cost, at, cost - value)
    for member in range(lines.memberships_from[employee], lines.memberships_from[employee + 1]):
        line, sign = lines.line[member], splat(lines.sign[member])
        count_cells(lines, lines.selection[member], marks, by_day)
        for day in range(0, columns, LANES):
            at, half = line * columns + day, 0.5 - load(by_day, day)
            surplus = load(board.surplus, at) + sign * half
            store(by_day, day, sign * worth(lines, prices, at, stiffness, surplus))
        reward_cells(lines, lines.selection[member], by_day, cell_cost)
    mark_row(board.cells[employee], marks, 0)


@subroutine
def find_gains(bench: Workbench, sweep: Parameters, key: int, employee: int, new: Cells) -> None:
    """Fills `scratch.gains` with what each cell of a new row saves, on the board as it now is."""
    scratch = bench.scratch
    for day, old in enumerate(bench.board.cells[employee]):
        scratch.gains[day] = 0
        if old != new[day]:
            own = _own_cost(bench, sweep, key, employee, day, old)
            own -= _own_cost(bench, sweep, key, employee, day, new[day])
            scratch.own_gains[day] = own
            scratch.gains[day] = own + gain_on_lines(bench, sweep, employee, day, old, new[day])


@inlined
def _own_cost(
    bench: Workbench, sweep: Parameters, key: int, employee: int, day: int, cell: int
) -> float:
    choices = len(bench.tables.lines.plain)
    strip = _strip(key, employee, cell + choices * (cell < 0), choices)
    noise = sweep.noise * bench.prices.noise[np.uint64(strip + day)] * (cell >= 0)
    return noise + bench.tables.extra_cost[employee, cell, day]


@inlined
def gain_on_lines(
    bench: Workbench, sweep: Parameters, employee: int, day: int, old: int, new: int
) -> float:
    """How much more the new cell is worth than the old one, which is on the board."""
    tables, board, prices = bench[:3]
    lines, stiffness, gain = tables.lines, sweep.stiffness, 0.0
    for cell, side in ((new, 1), (old, -1)):
        line = lines.plain[cell]
        surplus = board.surplus[np.uint64(line), np.uint64(day)] + 0.5 * side
        gain += side * plain_worth_on_day(lines, prices, line, day, stiffness, surplus)
    for member in range(lines.memberships_from[employee], lines.memberships_from[employee + 1]):
        line, selection, sign = lines.line[member], lines.selection[member], lines.sign[member]
        for when in range(day, min(day + 2, tables.days)):
            lag = when - day
            people = np.int64(lines.holds[selection, lag, new]) - lines.holds[selection, lag, old]
            if people:
                own = np.int64(lines.holds[selection, 0, board.cells[employee, when]])
                own += when > 0 and lines.holds[selection, 1, board.cells[employee, when - 1]]
                surplus = board.surplus[line, when] + sign * (0.5 - own)
                gain += people * sign * worth_on_day(lines, prices, line, when, stiffness, surplus)
    return gain


@inlined
def step_prices(bench: Workbench, sweep: Parameters) -> None:
    """Raises the price of each line that lacks people, and lowers that of each with too many."""
    tables, board, prices = bench[:3]
    for at in range(0, prices.line.size, LANES):
        surplus = load(board.surplus, at)
        store(prices.line, at, worth(tables.lines, prices, at, sweep.price_step, surplus))


@inlined
def _strip(key: int, employee: int, choice: int, choices: int) -> int:
    return mix(key, employee * choices + choice) % NOISE_STRIPS
