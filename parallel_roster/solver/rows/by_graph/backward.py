"""The backward pass: the least cost from each node to the end, for each sum of the main counter.

Only sums near a *centre line*, usually the current row, are kept, in the lanes of a window. A lane
is a distance from that line. Where lanes are coarser than the amounts, only the days on which a
path leaves the line are rounded.

Paths whose rules alone cost more than the cheapest cells could make up for are left out. Where
soft rules are heavy, that is most of the graph.
"""

import numpy as np

from parallel_roster.problem.instance import OFF
from parallel_roster.solver.model.board import NEVER
from parallel_roster.solver.rows.by_graph.workspace import FIRST, Steps, Window
from parallel_roster.solver.rows.graphs.lane_sizes import NARROW
from parallel_roster.solver.rows.graphs.packing import (
    GOES_ON,
    HARD,
    NO_SPAN,
    OVER_PENALTY,
    SPAN_LEAST,
    SPAN_MOST,
    UNDER_PENALTY,
    WEIGHT,
    Counters,
    Graphs,
)
from parallel_roster.solver.rows.graphs.walk import span_cost
from parallel_roster.system.jit.arrays import Cells, Longs
from parallel_roster.system.jit.compiler import inlined, subroutine
from parallel_roster.system.jit.lanes import INFINITY, LANES, load, minimum, splat, store
from parallel_roster.system.jit.short_lanes import SHORT, load_short, splat_short


@inlined
def lane_at(window: Window, node: int, lane: int) -> int:
    """Where a node's lane lies in `to_go`. Lane 0 is the centre line, with others either side."""
    return node * (window.pad + window.width) + window.pad + window.width // 2 + lane


@inlined
def ends_span(counters: Counters, employee: int, day: int) -> bool:
    """Whether the main counter begins afresh after this day."""
    return bool(counters.daily[employee, day, GOES_ON, 0] == 0)


@subroutine
def fill_window(
    graphs: Graphs, counters: Counters, steps: Steps, window: Window, employee: int, limit: float
) -> float:
    """Fills the window around `window.centre`, for the paths that cost less than `limit`.

    Returns the cost to go from the employee's entry.
    """
    graph, days = counters.facts[employee].graph, len(window.centre)
    nodes_from, symbols_from = graphs.nodes_from[graph], graphs.symbols_from[graph]
    total, per_lane = np.float32(0), 1 / counters.lane_size[employee]
    for day in range(days):
        window.centre_sum[day] = total = total + window.centre[day]
        total *= counters.daily[employee, day, GOES_ON, 0]
        cheapest = INFINITY
        for symbol in range(symbols_from[day], symbols_from[day + 1]):
            own = symbol - symbols_from[0]
            steps.lanes[own] = round((steps.amount[own] - window.centre[day]) * per_lane)
            cheapest = min(cheapest, steps.cost[own])
        limit -= float(cheapest)
    window.budget[0] = limit if limit > 0 else 0

    window.to_go[lane_at(window, nodes_from[days] - nodes_from[0], 0)] = 0
    for day in range(days - 1, -1, -1):
        if ends_span(counters, employee, day):
            _close_span(graphs, counters, window, employee, day)
        if window.width == NARROW:
            _fill_narrow(graphs, steps, window, nodes_from, day)
        else:
            _fill_wide(graphs, steps, window, nodes_from, day)
    return window.to_go[lane_at(window, counters.facts[employee].entry, 0)]


@inlined
def _close_span(
    graphs: Graphs, counters: Counters, window: Window, employee: int, day: int
) -> None:
    """Adds the span's charge to the layer after its last day, from where all go on at lane 0."""
    number, size = counters.span_at[employee, day, 0], counters.lane_size[employee]
    span, half = counters.spans[employee, number], window.width // 2
    for lane in range(window.width):
        total = round(window.centre_sum[day] + (lane - half) * size)
        nearest = min(max(total, span[SPAN_LEAST]), span[SPAN_MOST])
        side = UNDER_PENALTY if total < nearest else OVER_PENALTY
        if span[side + WEIGHT] == HARD and 2 * abs(total - nearest) < size:
            total = nearest  # the lane also holds sums that keep the limit
        cost = 0 if number == NO_SPAN else span_cost(span, total)
        window.closing[lane] = INFINITY if cost == NEVER else cost
    nodes_from = graphs.nodes_from[counters.facts[employee].graph]
    for node in range(nodes_from[day + 1] - nodes_from[0], nodes_from[day + 2] - nodes_from[0]):
        if graphs.toll[nodes_from[0] + node] > window.budget[0]:
            break
        window.afresh[node] = to_go = window.to_go[lane_at(window, node, 0)]
        for lane in range(0, window.width, SHORT):
            cost = to_go + load_short(window.closing, lane)
            store(window.to_go, lane_at(window, node, lane - half), cost)


@inlined
def _fill_narrow(graphs: Graphs, steps: Steps, window: Window, nodes_from: Longs, day: int) -> None:
    budget = window.budget[0]
    for node in range(nodes_from[day], nodes_from[day + 1]):
        toll = graphs.toll[np.uint64(node)]
        if toll > budget:
            break
        low = high = splat_short(INFINITY)
        for arc in range(graphs.arcs_from[np.uint64(node)], graphs.arcs_from[np.uint64(node + 1)]):
            if toll + graphs.weight[arc] > budget:
                break
            symbol = graphs.symbol[arc]
            cost = splat_short(graphs.weight[arc] + steps.cost[symbol])
            at = lane_at(window, graphs.target[arc], steps.lanes[symbol])
            low = minimum(low, load_short(window.to_go, at - SHORT) + cost)
            high = minimum(high, load_short(window.to_go, at) + cost)
        store(window.to_go, lane_at(window, node - nodes_from[0], -SHORT), low)
        store(window.to_go, lane_at(window, node - nodes_from[0], 0), high)


@inlined
def _fill_wide(graphs: Graphs, steps: Steps, window: Window, nodes_from: Longs, day: int) -> None:
    budget = window.budget[0]
    for lane in range(-window.width // 2, window.width // 2, LANES):
        for node in range(nodes_from[day], nodes_from[day + 1]):
            best, here = splat(INFINITY), np.uint64(node)
            toll = graphs.toll[here]
            if toll > budget:
                break
            for arc in range(graphs.arcs_from[here], graphs.arcs_from[np.uint64(node + 1)]):
                if toll + graphs.weight[arc] > budget:
                    break
                symbol = graphs.symbol[arc]
                at = lane_at(window, graphs.target[arc], lane + steps.lanes[symbol])
                cost = splat(graphs.weight[arc] + steps.cost[symbol])
                best = minimum(best, load(window.to_go, at) + cost)
            store(window.to_go, lane_at(window, node - nodes_from[0], lane), best)


@subroutine
def trace_window(
    graphs: Graphs, counters: Counters, steps: Steps, window: Window, employee: int, row: Cells
) -> None:
    """Writes the path that gave the entry its cost. It may break the limits that were priced."""
    graph, node, lane = counters.facts[employee].graph, counters.facts[employee].entry, 0
    first_node, first_symbol = graphs.nodes_from[graph, 0], graphs.symbols_from[graph, 0]
    for day in range(len(row)):
        best, chosen = INFINITY, graphs.arcs_from[first_node + node]
        for arc in range(chosen, graphs.arcs_from[first_node + node + 1]):
            if graphs.toll[first_node + node] + graphs.weight[arc] > window.budget[0]:
                break
            symbol = graphs.symbol[arc]
            to_go = window.to_go[lane_at(window, graphs.target[arc], lane + steps.lanes[symbol])]
            if to_go + (graphs.weight[arc] + steps.cost[symbol]) < best:
                best, chosen = to_go + (graphs.weight[arc] + steps.cost[symbol]), arc
        symbol, node = graphs.symbol[chosen], np.int64(graphs.target[chosen])
        lane = 0 if ends_span(counters, employee, day) else lane + steps.lanes[symbol]
        option = steps.options_of[day, graphs.symbol_class[first_symbol + symbol], FIRST]
        row[day] = cell_of(steps, steps.option_cell[day, option])


@inlined
def cell_of(steps: Steps, choice: int) -> int:
    """The cell that an index on an axis of choices stands for. The last is a day off."""
    return OFF if choice == len(steps.cell_cost) - 1 else choice
