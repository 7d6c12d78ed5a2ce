"""The search by graph from end to end: the cheapest row at given cell costs, or near it."""

import math
from typing import NamedTuple

from parallel_roster.solver.model.board import NEVER, copy_row
from parallel_roster.solver.model.parameters import Parameters
from parallel_roster.solver.rows.by_graph.backward import fill_window, trace_window
from parallel_roster.solver.rows.by_graph.beam import run_beam
from parallel_roster.solver.rows.by_graph.pricing import learn_prices, price_steps
from parallel_roster.solver.rows.by_graph.workspace import KEPT, WALKED, Workspace, make_workspace
from parallel_roster.solver.rows.graphs.packing import (
    COUNTS,
    ENTRY,
    ENTRY_COST,
    WALL,
    Counters,
    Graphs,
    GraphTables,
)
from parallel_roster.solver.rows.graphs.walk import rule_cost
from parallel_roster.system.jit.arrays import Cells, Floats
from parallel_roster.system.jit.compiler import inlined, subroutine

TOLERANCE = 1e-3  # in units of cost; a smaller gain may be rounding
NO_ROW = WALL / 1000  # an outlook above this has broken a hard limit


class Learning(NamedTuple):
    """How a search moves its counters' prices. Both are costs of one shift."""

    step: float  # for each shift too many
    dearest: float


class GraphSearch(NamedTuple):
    """The graphs, and working memory that serves one employee at a time."""

    tables: GraphTables
    work: Workspace
    dearest: float  # the highest price of a shift


def make_graph_search(tables: GraphTables, cell_cost: Floats, dearest: float) -> GraphSearch:
    """A search that reads the costs of the cells from `cell_cost`."""
    return GraphSearch(tables, make_workspace(tables, cell_cost), dearest)


@inlined
def search_by_graph(
    search: GraphSearch, sweep: Parameters, employee: int, prices: Floats, row: Cells
) -> int:
    """Replaces `row` if it finds a cheaper one, and then returns what the rules charge for that."""
    tables, work = search.tables, search.work
    place, learning = tables.place[employee], Learning(sweep.counter_step, search.dearest)
    centre_on_cells(tables.counters, work, place, row)
    improve_row(tables.graphs, tables.counters, work, place, prices, learning, row)
    return work.rule_cost[KEPT]


@inlined
def centre_on_cells(counters: Counters, work: Workspace, employee: int, row: Cells) -> None:
    """Lays the window's centre line along a row."""
    for day in range(len(row)):
        amount = counters.amounts[employee, row[day], 0]
        work.window.centre[day] = amount * counters.daily[employee, day, COUNTS, 0]


@inlined
def priced_cost(
    graphs: Graphs, counters: Counters, work: Workspace, employee: int, row: Cells
) -> float:
    """The cost of the row's cells and rules, which is infinite if it breaks a hard one."""
    rules = work.rule_cost[WALKED] = rule_cost(graphs, counters, employee, row, work.sums)
    cost = math.inf if rules == NEVER else float(rules)
    for day in range(len(row)):
        cost += work.steps.cell_cost[row[day], day]
    return cost


@subroutine
def improve_row(
    graphs: Graphs,
    counters: Counters,
    work: Workspace,
    employee: int,
    prices: Floats,
    learning: Learning,
    row: Cells,
) -> bool:
    """Replaces `row` if it finds a cheaper one that keeps the hard rules, and says whether.

    The inputs are `work.steps.cell_cost` and `work.window.centre`. `prices`, one for each span,
    take a step towards those at which the backward pass alone would be right.
    """
    if counters.facts[employee, ENTRY] < 0:
        return False
    steps, window, trial = work.steps, work.window, work.trial
    settled = counters.facts[employee, ENTRY_COST] + price_steps(
        graphs, counters, steps, employee, prices
    )
    least = fill_window(graphs, counters, steps, window, employee)
    if not least < NO_ROW:
        return False
    best, is_better = priced_cost(graphs, counters, work, employee, row) - TOLERANCE, False

    trace_window(graphs, counters, steps, window, employee, trial)
    cost = priced_cost(graphs, counters, work, employee, trial)
    learn_prices(counters, employee, work.sums, learning.step, learning.dearest, prices)
    if cost < best:
        copy_row(trial, row)
        best, is_better, work.rule_cost[KEPT] = cost - TOLERANCE, True, work.rule_cost[WALKED]

    cutoff = min(best - settled, NO_ROW)
    if (
        least < cutoff
        and run_beam(graphs, counters, steps, window, work.labels, employee, cutoff, trial)
        and priced_cost(graphs, counters, work, employee, trial) < best
    ):
        copy_row(trial, row)
        work.rule_cost[KEPT] = work.rule_cost[WALKED]
        return True
    return is_better
