"""The row mutator for any rules: one employee's whole period, planned again against the others."""

from typing import NamedTuple

import numpy as np

from parallel_roster.parallel.mutator import ACCEPTED, PROPOSED, SAVED, SIZE
from parallel_roster.parallel.timing import stamp
from parallel_roster.solver.guided.general_prices import (
    GeneralPrices,
    mark_row,
    reward_cells,
    sum_of_cells,
    worth,
)
from parallel_roster.solver.guided.prices import NOISE_STRIPS, Guide
from parallel_roster.solver.model.general import UNBUILT, GeneralBoard, GeneralTables, place_row
from parallel_roster.solver.paper.board import copy_row
from parallel_roster.solver.rows.by_graph.pricing import price_words
from parallel_roster.solver.rows.by_graph.search import (
    Learning,
    centre_on_cells,
    improve_row,
    priced_cost,
)
from parallel_roster.solver.rows.by_graph.workspace import Workspace
from parallel_roster.system.jit.arrays import Cells, Doubles, Floats, Ints, Longs
from parallel_roster.system.jit.chance import mix
from parallel_roster.system.jit.clock import nanoseconds
from parallel_roster.system.jit.compiler import PartialKernel, inlined, kernel, subroutine, view
from parallel_roster.system.jit.lanes import (
    LANES,
    add,
    aligned,
    load,
    multiply,
    splat,
    store,
    subtract,
)

# After its size, a move holds the employee, the prices of their spans, and the row.
EMPLOYEE, SPAN_PRICES = 1, 2


class Replanner(NamedTuple):
    """What the kernels of the mutator work with."""

    prices: GeneralPrices
    work: Workspace
    own: Floats  # (choices, columns) room to mark the cells of a row
    tally: Doubles


class GeneralRowMutator:
    """Its moves lower the cost at the lines' prices. Set `guide` before each sweep."""

    name = "row"
    pauses, reprices = False, True
    guide: Guide

    def __init__(
        self, tables: GeneralTables, board: GeneralBoard, prices: GeneralPrices, work: Workspace
    ) -> None:
        self.units, self.move_words = tables.employees, move_words(tables)
        self.tally = np.zeros(4)
        self.replanner = Replanner(prices, work, aligned(work.steps.cell_cost.shape, 0), self.tally)
        self.sweep = PartialKernel(visit_rows, tables, board, self.replanner, True)
        self.adjust_prices = PartialKernel(adjust_line_prices, tables, board, prices)
        self._propose = PartialKernel(visit_rows, tables, board, self.replanner, False)
        self._commit = PartialKernel(commit_rows, tables, board, self.replanner)

    def evaluate(self, units: Longs, moves: Ints, key: int) -> None:
        self._propose(self.guide, units, moves)

    def commit(self, moves: Ints, key: int) -> None:
        self._commit(self.guide, moves)


def move_words(tables: GeneralTables) -> int:
    """The length of a move that holds a row."""
    return SPAN_PRICES + price_words(tables.ledgers) + (tables.days + 1) // 2 + 1


@view
def prices_in(tables: GeneralTables, move: Ints) -> Floats:
    """The part of a move that holds the prices of the employee's spans."""
    return move[SPAN_PRICES : SPAN_PRICES + 2 * tables.ledgers.spans.shape[1]].view(np.float32)


@view
def row_in(tables: GeneralTables, move: Ints) -> Cells:
    """The part of a move that holds the row."""
    return move[SPAN_PRICES + 2 * tables.ledgers.spans.shape[1] :].view(np.int16)[: tables.days]


@subroutine
def search_from(
    tables: GeneralTables,
    prices: GeneralPrices,
    work: Workspace,
    step: float,
    employee: int,
    current: Cells,
    move: Ints,
) -> None:
    """Writes the move to the best row found at the workspace's cell costs, or to `current`."""
    row, own_prices = row_in(tables, move), prices_in(tables, move)
    copy_row(current, row)
    for span in range(len(own_prices)):
        own_prices[span] = prices.span[employee, span]
    centre_on_cells(tables.ledgers, work, employee, row)
    learning, move[EMPLOYEE] = Learning(step, tables.scales.dearest), employee
    move[SIZE] = improve_row(
        tables.graphs, tables.ledgers, work, employee, own_prices, learning, row
    )


@inlined
def adopt_prices(tables: GeneralTables, prices: GeneralPrices, move: Ints) -> None:
    """Keeps the prices that the search for this move has learnt."""
    for span, price in enumerate(prices_in(tables, move)):
        prices.span[move[EMPLOYEE], span] = price


@kernel
def price_cells(
    tables: GeneralTables, board: GeneralBoard, replanner: Replanner, guide: Guide, employee: int
) -> None:
    """Fills the workspace with what each cell costs the employee, given everyone else's rows."""
    lines, prices, cell_cost = tables.lines, replanner.prices, replanner.work.steps.cell_cost
    choices, columns = cell_cost.shape
    for choice in range(choices):
        strip = mix(guide.key, employee * choices + choice) % NOISE_STRIPS
        for day in range(0, columns, LANES):
            at = choice * columns + day
            noise = multiply(splat(guide.noise), load(prices.noise, strip + day))
            store(
                cell_cost,
                at,
                add(load(tables.steering_cost, employee * cell_cost.size + at), noise),
            )
    has_row = board.cells[employee, 0] != UNBUILT
    mark_row(board.cells[employee], replanner.own, has_row)
    for member in range(lines.memberships_from[employee], lines.memberships_from[employee + 1]):
        line, sign = lines.line[member], splat(lines.sign[member])
        for day in range(0, columns, LANES):
            at = line * columns + day
            # Halfway between the level without the employee and that with them.
            half = subtract(splat(0.5), sum_of_cells(lines, line, replanner.own, day))
            level = add(load(board.level, at), multiply(sign, half))
            value = worth(lines, prices, at, guide.stiffness, level)
            reward_cells(lines, line, cell_cost, day, multiply(sign, value))
    mark_row(board.cells[employee], replanner.own, 0)


@kernel
def visit_rows(
    tables: GeneralTables,
    board: GeneralBoard,
    replanner: Replanner,
    commits: bool,
    guide: Guide,
    employees: Longs,
    moves: Ints,
) -> None:
    """Writes a move for each of the employees. If it `commits`, it does so whenever `moves` is
    full, and so plays a whole sweep. One kernel serves both, to save compiling."""
    for index, employee in enumerate(employees):
        began, slot = nanoseconds(), index % len(moves)
        price_cells(tables, board, replanner, guide, employee)
        prices, work, current = replanner.prices, replanner.work, board.cells[employee]
        search_from(tables, prices, work, guide.cap_step, employee, current, moves[slot])
        stamp(moves[slot], began)
        if commits and (slot + 1 == len(moves) or index + 1 == len(employees)):
            commit_rows(tables, board, replanner, guide, moves[: slot + 1])


@kernel
def commit_rows(
    tables: GeneralTables, board: GeneralBoard, replanner: Replanner, guide: Guide, moves: Ints
) -> None:
    """Makes the moves in turn, but for those that the earlier ones have made worthless."""
    graphs, ledgers, work, tally = tables.graphs, tables.ledgers, replanner.work, replanner.tally
    is_stale = False
    for index in range(len(moves)):
        move = moves[index]
        employee, row = move[EMPLOYEE], row_in(tables, move)
        adopt_prices(tables, replanner.prices, move)
        tally[PROPOSED] += move[SIZE]
        if move[SIZE] and is_stale:
            price_cells(tables, board, replanner, guide, employee)
            old = priced_cost(graphs, ledgers, work, employee, board.cells[employee])
            move[SIZE] = priced_cost(graphs, ledgers, work, employee, row) < old
        if move[SIZE]:
            before, is_stale = board.cost[0], True
            place_row(tables, board, employee, row)
            tally[ACCEPTED] += 1
            tally[SAVED] += before - board.cost[0]


@kernel
def adjust_line_prices(
    tables: GeneralTables, board: GeneralBoard, prices: GeneralPrices, guide: Guide
) -> None:
    """Raises the price of each line that lacks people, and lowers that of each with too many."""
    for at in range(0, prices.line.size, LANES):
        level = load(board.level, at)
        store(prices.line, at, worth(tables.lines, prices, at, guide.price_step, level))
