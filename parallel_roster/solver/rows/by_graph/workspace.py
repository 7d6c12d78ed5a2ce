"""The arrays in which one search by graph does its work."""

from typing import NamedTuple

import numpy as np

from parallel_roster.solver.rows.graphs.lane_sizes import width_for
from parallel_roster.solver.rows.graphs.packing import (
    Counters,
    Graphs,
    GraphTables,
    Indices,
    longest_step,
)
from parallel_roster.system.jit.arrays import Cells, Floats, Longs
from parallel_roster.system.jit.lanes import INFINITY, aligned
from parallel_roster.system.jit.short_lanes import SHORT

BEAM = 16  # labels

# For each day and slot: the span's price, the sum at which it costs least at that price, that
# cost, and the sum below which no maximum can be missed any more.
PRICE, IDEAL, FLOOR, SAFE = range(4)
FIRST, END = range(2)
WALKED, KEPT = range(2)
# For each label: its priced cost so far, and the least that its open spans will add to it.
SO_FAR, PENDING = range(2)
# For each candidate for the next day's beam.
PARENT, ARC, CELL, KEY = range(4)


class Steps(NamedTuple):
    """What each symbol costs and adds, at the cell costs and prices in hand."""

    cell_cost: Floats  # (choices, columns) the input: the cost of each cell, or INFINITY
    terms: Floats  # (days, PRICE ... SAFE, slots)
    span_terms: Floats  # (spans, IDEAL and FLOOR)
    # An *option* is the cheapest of some cells that count alike. A class's cheapest comes first.
    option_cell: Indices  # (days, choices)
    option_cost: Floats  # (days, choices) with the counters' prices
    options_of: Indices  # (days, choices, FIRST and END) by class
    cost: Floats  # (symbols) of its cheapest option, and of what it feeds
    amount: Floats  # (symbols) what it adds to the main counter
    lanes: Longs  # (symbols) the same, in lanes, less what the centre line adds
    fed: Floats  # (symbols, slots)


class Window(NamedTuple):
    """The cost to go from each node, for the main counter's sums around a centre line."""

    width: int
    pad: int  # infinite lanes between two nodes, so that a vector may be read across the edge
    centre: Floats  # (days) what the centre line adds on each day
    centre_sum: Floats  # (days) its sum after the day, within the span
    to_go: Floats  # (nodes, pad + width), then a pad more
    afresh: Floats  # (nodes) where a span has just ended: the cost to go without its charge
    closing: Floats  # (width) what the span in hand charges in each lane
    budget: Floats  # (1) no arc is taken whose weight and whose node's toll come to more


class Labels(NamedTuple):
    """The beam of one day, the candidates for the next, and how each label was reached."""

    node: Longs  # (2, beam) for even and odd days
    costs: Floats  # (2, beam, SO_FAR and PENDING)
    sums: Floats  # (2, beam, slots)
    outlook: Floats  # (beam) of each candidate: the least that a row through it can cost
    so_far: Floats  # (beam)
    origin: Longs  # (PARENT ... KEY, beam)
    order: Longs  # (beam)
    parent: Cells  # (days, beam)
    cell: Cells  # (days, beam)
    salt: Floats  # (slots) mixes a label's sums into one key


class GraphSearch(NamedTuple):
    """The graphs and all of the above, with room for a second row and its sums."""

    graphs: Graphs
    counters: Counters
    steps: Steps
    window: Window
    labels: Labels
    place: Longs  # as in `GraphTables`; the search's own functions number employees by it
    dearest: float  # the highest price of a shift
    trial: Cells  # (days)
    sums: Longs  # (spans)
    rule_cost: Longs  # (WALKED and KEPT) of the row that was last walked, and of the best so far


def make_graph_search(
    tables: GraphTables, cell_cost: Floats, dearest: float, beam: int = BEAM
) -> GraphSearch:
    """Room for any of the employees. `cell_cost` becomes its input."""
    graphs, counters = tables.graphs, tables.counters
    choices, slots = counters.amounts.shape[2:]
    days, spans = counters.daily.shape[1], counters.spans.shape[1]
    nodes = int((graphs.nodes_from[:, -1] - graphs.nodes_from[:, 0]).max())
    symbols = int((graphs.symbols_from[:, -1] - graphs.symbols_from[:, 0]).max())
    width, pad = width_for(longest_step(counters)), (longest_step(counters) // SHORT + 1) * SHORT
    steps = Steps(
        cell_cost=cell_cost,
        terms=aligned((days, SAFE + 1, slots), 0),
        span_terms=np.zeros((spans, SAFE), np.float32),
        option_cell=np.zeros((days, choices), np.uint32),
        option_cost=np.zeros((days, choices), np.float32),
        options_of=np.zeros((days, choices, 2), np.uint32),
        cost=np.zeros(symbols, np.float32),
        amount=np.zeros(symbols, np.float32),
        lanes=np.zeros(symbols, np.int64),
        fed=aligned((symbols, slots), 0),
    )
    window = Window(
        width=width,
        pad=pad,
        centre=np.zeros(days, np.float32),
        centre_sum=np.zeros(days, np.float32),
        to_go=aligned((nodes * (pad + width) + pad,), INFINITY),
        afresh=np.zeros(nodes, np.float32),
        closing=aligned((width,), 0),
        budget=np.zeros(1, np.float32),
    )
    labels = Labels(
        node=np.zeros((2, beam), np.int64),
        costs=np.zeros((2, beam, 2), np.float32),
        sums=aligned((2, beam, slots), 0),
        outlook=np.zeros(beam, np.float32),
        so_far=np.zeros(beam, np.float32),
        origin=np.zeros((KEY + 1, beam), np.int64),
        order=np.zeros(beam, np.int64),
        parent=np.zeros((days, beam), np.int16),
        cell=np.zeros((days, beam), np.int16),
        salt=np.sqrt(np.arange(slots) + np.pi).astype(np.float32),
    )
    room = np.zeros(days, np.int16), np.zeros(spans, np.int64), np.zeros(2, np.int64)
    return GraphSearch(graphs, counters, steps, window, labels, tables.place, dearest, *room)
