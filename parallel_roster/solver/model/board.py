"""The roster under search, with the running totals that make a change cheap to price."""

from typing import NamedTuple

import numpy as np

from parallel_roster.problem.limits import HARD_PENALTY
from parallel_roster.problem.roster import OFF
from parallel_roster.problem.scores import Score
from parallel_roster.solver.model.lines import Lines
from parallel_roster.solver.model.tables import Tables
from parallel_roster.system.jit.arrays import Cells, Floats, Ints, Longs
from parallel_roster.system.jit.compiler import inlined, kernel

NEVER = 2**61  # the cost of what is not allowed


class Board(NamedTuple):
    """Every row keeps its own hard rules, but a hard line may be missed."""

    cells: Cells  # (employees, days)
    surplus: Ints  # (lines, columns) what each line counts, less its least
    rule_costs: Longs  # (employees) what their own sequences and totals cost
    cost: Longs  # (1)
    shortfall: Longs  # (1) the units by which hard lines are missed


def score_on(board: Board) -> Score:
    """That of its roster."""
    return Score(int(board.shortfall[0]), int(board.cost[0]))


def empty_board(tables: Tables) -> Board:
    """Everyone is off, and nobody's own rules have been asked what that costs."""
    lines, surplus = tables.lines, tables.lines.idle_surplus.copy()
    missed = np.maximum([-surplus, surplus - lines.slack], 0)
    weights = np.array([lines.under, lines.over])
    is_hard = weights == HARD_PENALTY
    return Board(
        cells=np.full((tables.employees, tables.days), OFF, np.int16),
        surplus=surplus,
        rule_costs=np.zeros(tables.employees, np.int64),
        cost=np.array([tables.idle_cost + np.sum(missed * weights * ~is_hard)], np.int64),
        shortfall=np.array([missed[is_hard].sum()], np.int64),
    )


@kernel
def place_row(tables: Tables, board: Board, employee: int, row: Cells, rule_cost: int) -> None:
    """Gives the employee a row, for which their own rules charge `rule_cost`."""
    lines, (place, cell_cost) = tables.lines, tables.cell_cost
    change = rule_cost - board.rule_costs[employee]
    board.rule_costs[employee] = rule_cost
    for day in range(tables.days):
        old, new = board.cells[employee, day], row[day]
        if old != new:
            change += cell_cost[place[employee, day], new] - cell_cost[place[employee, day], old]
            change += change_cell(lines, board, employee, day, old, new)
    board.cost[0] += change


@inlined
def change_cell(lines: Lines, board: Board, employee: int, day: int, old: int, new: int) -> int:
    """Returns the change in the cost of the lines, which the caller must add to the board's."""
    board.cells[employee, day] = new
    change = _count(lines, board, lines.plain[old], day, -1)
    change += _count(lines, board, lines.plain[new], day, 1)
    for member in range(lines.memberships_from[employee], lines.memberships_from[employee + 1]):
        line, selection = lines.line[member], lines.selection[member]
        for lag in range(min(2, board.cells.shape[1] - day)):
            people = np.int64(lines.holds[selection, lag, new]) - lines.holds[selection, lag, old]
            if people:
                change += _count(lines, board, line, day + lag, lines.sign[member] * people)
    return change


@kernel
def place_rows(tables: Tables, board: Board, roster: Cells, rule_costs: Longs) -> None:
    """Gives everyone their row."""
    for employee in range(tables.employees):
        place_row(tables, board, employee, roster[employee], rule_costs[employee])


@inlined
def _count(lines: Lines, board: Board, line: int, day: int, people: int) -> int:
    """Adds people to a line, keeps the shortfall, and returns the change in its cost."""
    at = np.uint64(line), np.uint64(day)
    before, slack = board.surplus[at], lines.slack[at]
    board.surplus[at] = after = before + people
    short, spare = max(-after, 0) - max(-before, 0), max(after, slack) - max(before, slack)
    under, over = lines.under[at], lines.over[at]
    if under == HARD_PENALTY:
        board.shortfall[0], under = board.shortfall[0] + short, 0
    if over == HARD_PENALTY:
        board.shortfall[0], over = board.shortfall[0] + spare, 0
    return short * under + spare * over


@inlined
def copy_row(source: Cells | Floats, target: Cells | Floats) -> None:
    """Copies one employee's days, or their own prices, inside a kernel."""
    for index in range(np.uint64(len(source))):
        target[index] = source[index]
