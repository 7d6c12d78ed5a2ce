"""Settling: each employee's whole row is planned again, against the others' rows on the board.

A cell costs its requests and some noise, less what it is worth to each line that counts it. That
worth is taken halfway between the line's count without the employee and its count with them.
"""

import numpy as np

from parallel_roster.solver.guided.prices import (
    count_cells,
    plain_worth,
    reward_cells,
    worth,
    worth_on_day,
)
from parallel_roster.solver.guided.workbench import NOISE_STRIPS, Workbench
from parallel_roster.solver.model.parameters import Parameters
from parallel_roster.system.jit.arrays import Cells, Floats
from parallel_roster.system.jit.chance import mix
from parallel_roster.system.jit.compiler import inlined, subroutine
from parallel_roster.system.jit.lanes import LANES, load, splat, store


@subroutine
def price_against_board(bench: Workbench, sweep: Parameters, key: int, employee: int) -> None:
    """Fills `scratch.cell_cost` with what each cell costs the employee."""
    tables, board, prices, _, scratch = bench
    lines, cell_cost, marks, by_day = tables.lines, scratch.cell_cost, scratch.marks, scratch.by_day
    (choices, columns), stiffness = cell_cost.shape, sweep.stiffness
    _mark_row(board.cells[employee], marks, 1)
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
        count_cells(lines, line, marks, by_day)
        for day in range(0, columns, LANES):
            at, half = line * columns + day, 0.5 - load(by_day, day)
            surplus = load(board.surplus, at) + sign * half
            store(by_day, day, sign * worth(lines, prices, at, stiffness, surplus))
        reward_cells(lines, line, by_day, cell_cost)
    _mark_row(board.cells[employee], marks, 0)


@subroutine
def find_gains(bench: Workbench, sweep: Parameters, key: int, employee: int, new: Cells) -> None:
    """Fills `scratch.gains` with what each cell of a new row saves, on the board as it now is."""
    for day, old in enumerate(bench.board.cells[employee]):
        gain = 0.0
        if old != new[day]:
            gain += _cell_cost(bench, sweep, key, employee, day, old)
            gain -= _cell_cost(bench, sweep, key, employee, day, new[day])
        bench.scratch.gains[day] = gain


@inlined
def _cell_cost(
    bench: Workbench, sweep: Parameters, key: int, employee: int, day: int, cell: int
) -> float:
    """One of the costs that `price_against_board` gives."""
    tables, board, prices = bench[:3]
    lines, row, choices = tables.lines, board.cells[employee], len(tables.lines.plain)
    choice, line = cell + choices * (cell < 0), lines.plain[cell]
    noise = prices.noise[np.uint64(_strip(key, employee, choice, choices) + day)]
    cost = sweep.noise * noise * (cell >= 0)
    surplus = board.surplus[np.uint64(line), day] + 0.5 - (row[day] == cell)
    cost -= worth_on_day(lines, prices, line, day, sweep.stiffness, surplus)
    for member in range(lines.memberships_from[employee], lines.memberships_from[employee + 1]):
        line, sign = lines.line[member], lines.sign[member]
        for when in range(day, min(day + 2, tables.days)):
            if lines.holds[line, when - day, cell]:
                own = np.int64(lines.holds[line, 0, row[when]])
                own += when > 0 and lines.holds[line, 1, row[when - 1]]
                surplus = board.surplus[line, when] + sign * (0.5 - own)
                cost -= sign * worth_on_day(lines, prices, line, when, sweep.stiffness, surplus)
    return cost + tables.extra_cost[employee, cell, day]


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


@inlined
def _mark_row(row: Cells, marks: Floats, value: float) -> None:
    for day in range(len(row)):
        marks[row[day], day] = value
