"""Single searches by graph that Python calls, at cell costs that it has put in the search.

The start and the bound use them. Each sweep of the search has a kernel of its own.
"""

import math

from parallel_roster.solver.model.board import copy_row
from parallel_roster.solver.rows.by_graph.backward import fill_window, trace_window
from parallel_roster.solver.rows.by_graph.pricing import learn_prices, price_steps
from parallel_roster.solver.rows.by_graph.search import (
    NO_ROW,
    centre_on_cells,
    improve_row,
    priced_cost,
)
from parallel_roster.solver.rows.by_graph.workspace import GraphSearch
from parallel_roster.solver.rows.graphs.packing import COUNTS, GOES_ON, LEAST, MOST
from parallel_roster.solver.rows.graphs.walk import rule_cost
from parallel_roster.system.jit.arrays import Cells, Doubles, Floats
from parallel_roster.system.jit.compiler import kernel
from parallel_roster.system.jit.lanes import INFINITY


@kernel
def search_once(
    search: GraphSearch, employee: int, prices: Floats, step: float, row: Cells
) -> float:
    """Improves `row`, and returns its cost, which is infinite if it still breaks a hard rule.

    The window is left centred on the last row that was tried, for a search that is to follow.
    """
    improve_row(search, employee, prices, step, row)
    centre_on_cells(search, employee, search.trial)
    return priced_cost(search, employee, row)


@kernel
def raise_relaxation(
    search: GraphSearch, employee: int, steps: Doubles, prices: Floats, best_prices: Floats
) -> None:
    """Looks for the counters' prices at which the backward pass gives the highest cost.

    This is a subgradient method from `prices`, which takes each of the `steps` in turn.
    """
    best, graphs, counters = -math.inf, search.graphs, search.counters
    for step in steps:
        floors = price_steps(graphs, counters, search.steps, employee, prices)
        least = fill_window(graphs, counters, search.steps, search.window, employee, math.inf)
        if not least < NO_ROW:
            return
        if floors + least > best:
            best = floors + least
            copy_row(prices, best_prices)
        trace_window(graphs, counters, search.steps, search.window, employee, search.trial)
        rule_cost(graphs, counters, employee, search.trial, search.sums)
        learn_prices(counters, employee, search.sums, step, search.dearest, prices)
        centre_on_cells(search, employee, search.trial)


@kernel
def centre_on_even_pace(search: GraphSearch, employee: int) -> None:
    """Lays the centre line, for want of a row, so that each span of the main counter ends within
    its limits. It adds amounts that the day's cells can add, as evenly as it can."""
    daily, by_kind = search.counters.daily[employee], search.counters.amounts[employee]
    cell_cost, centre, first = search.steps.cell_cost, search.window.centre, 0
    for last in range(len(centre)):
        if daily[last, GOES_ON, 0]:
            continue
        room = 0.0
        for day in range(first, last + 1):
            centre[day], amounts = 0, by_kind[search.counters.kind_of_day[employee, day]]
            for choice in range(len(amounts)):
                if cell_cost[choice, day] < INFINITY:
                    centre[day] = max(centre[day], amounts[choice, 0] * daily[day, COUNTS, 0])
            room += centre[day]
        aim = max(daily[last, LEAST, 0], min(room / 2, daily[last, MOST, 0]))
        share, owed = min(1.0, aim / max(room, 1.0)), 0.0
        for day in range(first, last + 1):
            owed, centre[day] = owed + share * centre[day], 0
            amounts = by_kind[search.counters.kind_of_day[employee, day]]
            for choice in range(len(amounts)):
                amount = amounts[choice, 0] * daily[day, COUNTS, 0]
                is_nearer = abs(owed - amount) < abs(owed - centre[day])
                if is_nearer and cell_cost[choice, day] < INFINITY:
                    centre[day] = amount
            owed -= centre[day]
        first = last + 1
