"""An instance with any rules as arrays, and a roster of it with its running totals."""

from typing import NamedTuple

import numpy as np

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import RosterArray
from parallel_roster.solver.model.lines import Lines, make_lines
from parallel_roster.solver.model.scales import Scales, measure_scales
from parallel_roster.solver.rows.graphs.models import row_models
from parallel_roster.solver.rows.graphs.packing import Graphs, Ledgers, pack_rows
from parallel_roster.solver.rows.graphs.walk import rule_cost
from parallel_roster.system.jit.arrays import Cells, Floats, Ints, Longs
from parallel_roster.system.jit.compiler import inlined, kernel
from parallel_roster.system.jit.lanes import INFINITY, aligned, padded

UNBUILT = -2  # in each cell of a row that has yet to be built


class GeneralTables(NamedTuple):
    """The only form of the instance that the general kernels see."""

    employees: int
    days: int
    scales: Scales
    cell_cost: Longs  # (employees, choices, days) of requests and changes
    steering_cost: Floats  # (employees, choices, columns) the same, or INFINITY where banned
    lines: Lines
    graphs: Graphs
    ledgers: Ledgers


class GeneralBoard(NamedTuple):
    """A roster under search. Every row keeps its own hard rules, but a hard line may be missed."""

    cells: Cells  # (employees, days)
    level: Ints  # (lines, columns) what each line counts
    row_costs: Longs  # (employees) of their cells and their own rules
    cost: Longs  # (1) with HARD_PENALTY for each unit by which a hard line is missed
    sums: Longs  # (spans) room for a row's


def make_general_tables(instance: Instance) -> GeneralTables:
    """Lays out the instance. Raises InputError if someone's rules need too many states."""
    models = row_models(instance)
    cell_cost = np.array([model.cell_cost for model in models])
    is_banned = np.array([model.is_banned for model in models])
    steering = aligned((*cell_cost.shape[:2], padded(instance.days)), 0)
    relative = cell_cost - cell_cost.min(axis=1, keepdims=True)
    steering[..., : instance.days] = np.where(is_banned, INFINITY, relative)
    scales = measure_scales(instance, relative)
    lines = make_lines(instance, np.asarray(~is_banned.all(axis=2)), scales.dearest)
    size = len(models), instance.days
    return GeneralTables(*size, scales, cell_cost, steering, lines, *pack_rows(models))


def make_general_board(tables: GeneralTables, roster: RosterArray | None = None) -> GeneralBoard:
    """With no roster, nobody has a row yet, not even an empty one."""
    lines = tables.lines
    missing = [np.maximum(lines.least, 0) * lines.under, np.maximum(-lines.most, 0) * lines.over]
    board = GeneralBoard(
        cells=np.full((tables.employees, tables.days), UNBUILT, np.int16),
        level=np.zeros_like(lines.least),
        row_costs=np.zeros(tables.employees, np.int64),
        cost=np.array([np.sum(missing)], np.int64),
        sums=np.zeros(tables.ledgers.spans.shape[1], np.int64),
    )
    if roster is not None:
        place_roster(tables, board, np.array(roster, np.int16, order="C"))
    return board


@inlined
def _line_cost(lines: Lines, line: int, day: int, level: int) -> int:
    short, spare = lines.least[line, day] - level, level - lines.most[line, day]
    return max(short, 0) * lines.under[line, day] + max(spare, 0) * lines.over[line, day]


@kernel
def place_row(tables: GeneralTables, board: GeneralBoard, employee: int, row: Cells) -> None:
    """Gives the employee a row that keeps their hard rules, and brings the totals up to date."""
    lines = tables.lines
    own = rule_cost(tables.graphs, tables.ledgers, employee, row, board.sums)
    for day in range(tables.days):
        old, new = board.cells[employee, day], row[day]
        own += tables.cell_cost[employee, new, day]
        if old == new:
            continue
        board.cells[employee, day] = new
        for member in range(lines.memberships_from[employee], lines.memberships_from[employee + 1]):
            line = lines.line[member]
            change = np.int64(lines.holds[line, new]) - (old != UNBUILT and lines.holds[line, old])
            if change:
                board.cost[0] -= _line_cost(lines, line, day, board.level[line, day])
                board.level[line, day] += lines.sign[member] * change
                board.cost[0] += _line_cost(lines, line, day, board.level[line, day])
    board.cost[0] += own - board.row_costs[employee]
    board.row_costs[employee] = own


@kernel
def place_roster(tables: GeneralTables, board: GeneralBoard, roster: Cells) -> None:
    """Gives everyone their row."""
    for employee in range(tables.employees):
        place_row(tables, board, employee, roster[employee])
