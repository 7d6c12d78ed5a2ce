"""The general row search from end to end: the cheapest row at given cell costs, or near it."""

import math
from typing import NamedTuple

from parallel_roster.solver.paper.board import NEVER, copy_row
from parallel_roster.solver.rows.by_graph.backward import fill_window, trace_window
from parallel_roster.solver.rows.by_graph.beam import run_beam
from parallel_roster.solver.rows.by_graph.pricing import learn_prices, price_steps
from parallel_roster.solver.rows.by_graph.workspace import Workspace
from parallel_roster.solver.rows.graphs.packing import (
    COUNTS,
    ENTRY,
    ENTRY_COST,
    WALL,
    Graphs,
    Ledgers,
)
from parallel_roster.solver.rows.graphs.walk import rule_cost
from parallel_roster.system.jit.arrays import Cells, Floats
from parallel_roster.system.jit.compiler import inlined, subroutine

TOLERANCE = 1e-3  # in units of cost; a smaller gain may be rounding
NO_ROW = WALL / 1000  # an outlook above this has broken a hard limit


class Learning(NamedTuple):
    """How a search moves its counters' prices. Both are costs of one shift."""

    step: float  # for each shift too many
    ceiling: float


@inlined
def centre_on_cells(ledgers: Ledgers, work: Workspace, employee: int, row: Cells) -> None:
    """Lays the window's centre line along a row."""
    for day in range(len(row)):
        amount = ledgers.amounts[employee, row[day], 0]
        work.window.centre[day] = amount * ledgers.daily[employee, day, COUNTS, 0]


@inlined
def priced_cost(
    graphs: Graphs, ledgers: Ledgers, work: Workspace, employee: int, row: Cells
) -> float:
    """The cost of the row's cells and rules, which is infinite if it breaks a hard one."""
    rules = rule_cost(graphs, ledgers, employee, row, work.sums)
    cost = math.inf if rules == NEVER else float(rules)
    for day in range(len(row)):
        cost += work.steps.cell_cost[row[day], day]
    return cost


@subroutine
def improve_row(
    graphs: Graphs,
    ledgers: Ledgers,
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
    if ledgers.facts[employee, ENTRY] < 0:
        return False
    steps, window, trial = work.steps, work.window, work.trial
    settled = ledgers.facts[employee, ENTRY_COST] + price_steps(
        graphs, ledgers, steps, employee, prices
    )
    least = fill_window(graphs, ledgers, steps, window, employee)
    if not least < NO_ROW:
        return False
    best, is_better = priced_cost(graphs, ledgers, work, employee, row) - TOLERANCE, False

    trace_window(graphs, ledgers, steps, window, employee, trial)
    cost = priced_cost(graphs, ledgers, work, employee, trial)
    learn_prices(ledgers, employee, work.sums, learning.step, learning.ceiling, prices)
    if cost < best:
        copy_row(trial, row)
        best, is_better = cost - TOLERANCE, True

    ceiling = min(best - settled, NO_ROW)
    if (
        least < ceiling
        and run_beam(graphs, ledgers, steps, window, work.labels, employee, ceiling, trial)
        and priced_cost(graphs, ledgers, work, employee, trial) < best
    ):
        copy_row(trial, row)
        return True
    return is_better
