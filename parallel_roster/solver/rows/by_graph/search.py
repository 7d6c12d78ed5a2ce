"""The search by graph from end to end: the cheapest row at given cell costs, or near it."""

import math

from parallel_roster.solver.model.board import NEVER, copy_row
from parallel_roster.solver.rows.by_graph.backward import fill_window, trace_window
from parallel_roster.solver.rows.by_graph.beam import run_beam
from parallel_roster.solver.rows.by_graph.pricing import learn_prices, price_steps
from parallel_roster.solver.rows.by_graph.workspace import KEPT, WALKED, GraphSearch
from parallel_roster.solver.rows.graphs.packing import COUNTS, WALL
from parallel_roster.solver.rows.graphs.walk import rule_cost
from parallel_roster.system.jit.arrays import Cells, Floats
from parallel_roster.system.jit.compiler import inlined, subroutine

TOLERANCE = 1e-3  # in units of cost; a smaller gain may be rounding
MARGIN = 0.5  # keeps rounding from shutting the current row out of the backward pass
NO_ROW = WALL / 1000  # an outlook above this has broken a hard limit


@inlined
def centre_on_cells(search: GraphSearch, employee: int, row: Cells) -> None:
    """Lays the window's centre line along a row."""
    for day in range(len(row)):
        kind = search.counters.kind_of_day[employee, day]
        amount = search.counters.amounts[employee, kind, row[day], 0]
        search.window.centre[day] = amount * search.counters.daily[employee, day, COUNTS, 0]


@inlined
def priced_cost(search: GraphSearch, employee: int, row: Cells) -> float:
    """The cost of the row's cells and rules, which is infinite if it breaks a hard one."""
    search.rule_cost[WALKED] = rule_cost(search.graphs, search.counters, employee, row, search.sums)
    cost = math.inf if search.rule_cost[WALKED] == NEVER else float(search.rule_cost[WALKED])
    for day in range(len(row)):
        cost += search.steps.cell_cost[row[day], day]
    return cost


@subroutine
def improve_row(search: GraphSearch, employee: int, prices: Floats, step: float, row: Cells) -> int:
    """Replaces `row` if it finds a cheaper one that keeps the hard rules, and then returns what the
    rules charge for that.

    The inputs are `steps.cell_cost` and `window.centre`. `prices`, one for each span, take a `step`
    towards those at which the backward pass alone would be right.
    """
    graphs, counters, steps, window = search[:4]
    facts, trial, rule_costs = counters.facts[employee], search.trial, search.rule_cost
    if facts.entry < 0:
        return NEVER
    settled = facts.entry_cost + price_steps(graphs, counters, steps, employee, prices)
    best = priced_cost(search, employee, row) - TOLERANCE
    least = fill_window(graphs, counters, steps, window, employee, best - settled + MARGIN)
    if not least < NO_ROW:
        return NEVER

    trace_window(graphs, counters, steps, window, employee, trial)
    cost = priced_cost(search, employee, trial)
    learn_prices(counters, employee, search.sums, step, search.dearest, prices)
    if cost < best:
        copy_row(trial, row)
        best, rule_costs[KEPT] = cost - TOLERANCE, rule_costs[WALKED]

    cutoff = min(best - settled, NO_ROW)
    is_found = least < cutoff and run_beam(search, employee, cutoff, trial)
    if is_found and priced_cost(search, employee, trial) < best:
        copy_row(trial, row)
        rule_costs[KEPT] = rule_costs[WALKED]
    return rule_costs[KEPT]
