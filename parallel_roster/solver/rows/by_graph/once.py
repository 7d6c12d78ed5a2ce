"""Single searches by graph that Python calls, at cell costs that it has put in the workspace.

The start and the bound use them. Each sweep of the search has a kernel of its own.
"""

import math

from parallel_roster.solver.rows.by_graph.backward import fill_window, trace_window
from parallel_roster.solver.rows.by_graph.pricing import learn_prices, price_steps
from parallel_roster.solver.rows.by_graph.search import (
    NO_ROW,
    Learning,
    centre_on_cells,
    improve_row,
    priced_cost,
)
from parallel_roster.solver.rows.by_graph.workspace import Workspace
from parallel_roster.solver.rows.graphs.packing import (
    COUNTS,
    GOES_ON,
    LEAST,
    MOST,
    Counters,
    Graphs,
)
from parallel_roster.solver.rows.graphs.walk import rule_cost
from parallel_roster.system.jit.arrays import Cells, Floats
from parallel_roster.system.jit.compiler import kernel
from parallel_roster.system.jit.lanes import INFINITY


@kernel
def search_once(
    graphs: Graphs,
    counters: Counters,
    work: Workspace,
    employee: int,
    prices: Floats,
    learning: Learning,
    row: Cells,
) -> float:
    """Improves `row`, and returns its cost, which is infinite if it still breaks a hard rule.

    The window is left centred on the last row that was tried, for a search that is to follow.
    """
    improve_row(graphs, counters, work, employee, prices, learning, row)
    centre_on_cells(counters, work, employee, work.trial)
    return priced_cost(graphs, counters, work, employee, row)


@kernel
def raise_relaxation(
    graphs: Graphs,
    counters: Counters,
    work: Workspace,
    employee: int,
    first: Learning,
    fading: float,
    steps: int,
    prices: Floats,
    best_prices: Floats,
) -> None:
    """Looks for the counters' prices at which the backward pass gives the highest cost.

    This is a subgradient method from `prices`, whose step fades by a factor each time.
    """
    best, step = -math.inf, first.step
    for _ in range(steps):
        floors = price_steps(graphs, counters, work.steps, employee, prices)
        least = fill_window(graphs, counters, work.steps, work.window, employee)
        if not least < NO_ROW:
            return
        if floors + least > best:
            best = floors + least
            for span in range(len(prices)):
                best_prices[span] = prices[span]
        trace_window(graphs, counters, work.steps, work.window, employee, work.trial)
        rule_cost(graphs, counters, employee, work.trial, work.sums)
        learn_prices(counters, employee, work.sums, step, first.dearest, prices)
        centre_on_cells(counters, work, employee, work.trial)
        step *= fading


@kernel
def centre_on_even_pace(counters: Counters, work: Workspace, employee: int) -> None:
    """Lays the centre line, for want of a row, so that each span of the main counter ends within
    its limits. It adds amounts that the day's cells can add, as evenly as it can."""
    daily, amounts = counters.daily[employee], counters.amounts[employee]
    cell_cost, centre, first = work.steps.cell_cost, work.window.centre, 0
    for last in range(len(centre)):
        if daily[last, GOES_ON, 0]:
            continue
        room = 0.0
        for day in range(first, last + 1):
            centre[day] = 0
            for choice in range(len(amounts)):
                if cell_cost[choice, day] < INFINITY:
                    centre[day] = max(centre[day], amounts[choice, 0] * daily[day, COUNTS, 0])
            room += centre[day]
        aim = max(daily[last, LEAST, 0], min(room / 2, daily[last, MOST, 0]))
        share, owed = min(1.0, aim / max(room, 1.0)), 0.0
        for day in range(first, last + 1):
            owed, centre[day] = owed + share * centre[day], 0
            for choice in range(len(amounts)):
                amount = amounts[choice, 0] * daily[day, COUNTS, 0]
                is_nearer = abs(owed - amount) < abs(owed - centre[day])
                if is_nearer and cell_cost[choice, day] < INFINITY:
                    centre[day] = amount
            owed -= centre[day]
        first = last + 1
