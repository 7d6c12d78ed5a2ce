"""Follows a given row through its employee's graph and counters, in whole numbers."""

import numpy as np

from parallel_roster.solver.model.board import NEVER
from parallel_roster.solver.rows.graphs.packing import (
    COUNTS,
    FED,
    HARD,
    NO_SPAN,
    OVER_PENALTY,
    POWER,
    SPAN_LEAST,
    SPAN_MOST,
    UNDER_PENALTY,
    UNIT,
    WEIGHT,
    Counters,
    Graphs,
    GraphTables,
)
from parallel_roster.system.jit.arrays import Cells, Longs
from parallel_roster.system.jit.compiler import inlined, kernel, subroutine


@kernel
def walk_rows(tables: GraphTables, roster: Cells, sums: Longs, costs: Longs) -> None:
    """Writes into `costs` the `rule_cost` of each row that is searched by graph."""
    for place, employee in enumerate(tables.staff):
        costs[employee] = rule_cost(tables.graphs, tables.counters, place, roster[employee], sums)


@inlined
def amounts_at(counters: Counters, employee: int, day: int, choice: int) -> int:
    """The flat index in `amounts` of what a choice adds to the first slot on that day."""
    _, kinds, choices, slots = counters.amounts.shape
    kind = np.int64(counters.kind_of_day[employee, day])
    return ((employee * kinds + kind) * choices + np.int64(choice)) * slots


@subroutine
def rule_cost(graphs: Graphs, counters: Counters, employee: int, row: Cells, sums: Longs) -> int:
    """What the automata and counters charge for the row, or NEVER if it breaks a hard one.

    `sums` gets each span's sum, unless the row is no path of the graph.
    """
    facts, amounts = counters.facts[employee], counters.amounts[employee]
    graph, node, cost = facts.graph, facts.entry, facts.entry_cost
    first_node, first_symbol = graphs.nodes_from[graph, 0], graphs.symbols_from[graph, 0]
    for span in range(facts.spans):
        sums[span] = 0
    if node < 0:
        return NEVER
    for day in range(len(row)):
        arc = _arc_for(graphs, first_node + node, first_symbol, graphs.class_of[graph, row[day]])
        if arc < 0:
            return NEVER
        node, cost = np.int64(graphs.target[arc]), cost + graphs.cost[arc]
        added, daily = (
            amounts[counters.kind_of_day[employee, day], row[day]],
            counters.daily[employee, day],
        )
        span_at = counters.span_at[employee, day]
        for slot in range(np.uint64(facts.slots)):
            sums[span_at[slot]] += np.int64(added[slot] * daily[COUNTS, slot])
        for slot in range(facts.first_fed, facts.slots):
            symbol, feed = first_symbol + graphs.symbol[arc], counters.feed_of[employee, slot]
            sums[span_at[slot]] += np.int64(graphs.symbol_feeds[symbol, feed] * daily[FED, slot])
    for span in range(NO_SPAN + 1, facts.spans):
        cost = min(NEVER, cost + span_cost(counters.spans[employee, span], sums[span]))
    return cost


@inlined
def span_cost(span: Longs, total: int) -> int:
    """What a span charges for its sum, or NEVER."""
    if total < span[SPAN_LEAST]:
        penalty, miss = UNDER_PENALTY, span[SPAN_LEAST] - total
    elif total > span[SPAN_MOST]:
        penalty, miss = OVER_PENALTY, total - span[SPAN_MOST]
    else:
        return 0
    if span[penalty + WEIGHT] == HARD:
        return NEVER
    units = (miss + span[penalty + UNIT] - 1) // span[penalty + UNIT]
    return span[penalty + WEIGHT] * (units * units if span[penalty + POWER] == 2 else units)


@inlined
def _arc_for(graphs: Graphs, node: int, first_symbol: int, cell_class: int) -> int:
    for arc in range(graphs.arcs_from[node], graphs.arcs_from[node + 1]):
        if graphs.symbol_class[np.uint64(first_symbol + graphs.symbol[arc])] == cell_class:
            return np.int64(arc)  # type: ignore[return-value]
    return -1
