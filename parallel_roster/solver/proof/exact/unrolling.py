"""Turns the employees' row graphs into networks, with one arc for each cell."""

from typing import NamedTuple

import numpy as np

from parallel_roster.solver.proof.exact.network import Network, network_of
from parallel_roster.solver.rows.graphs.graph import COST, NO_ARC, RowGraph, distinct_rows
from parallel_roster.solver.rows.graphs.models import RowModel
from parallel_roster.system.jit.arrays import Longs


class OwnSymbols(NamedTuple):
    """One employee's symbols, in order of their days."""

    day: Longs
    choice: Longs
    fed: Longs  # (symbols, feeds) what each feed of their graph counts


class Unrolled(NamedTuple):
    """The arcs of a graph, for all who share it. The sink is the last arc's head."""

    tail: Longs
    head: Longs
    symbol: Longs
    cost: Longs
    symbols: OwnSymbols


def unrolled_arcs(graph: RowGraph) -> int:
    """How many arcs `unrolled` would make."""
    cells = np.bincount(graph.class_of)
    return sum(int(((layer.target != NO_ARC) @ cells).sum()) for layer in graph.layers)


def unrolled(graph: RowGraph) -> Unrolled:
    """Numbers the graph's nodes through all its layers, and splits each arc by cell."""
    nodes = [len(layer.target) for layer in graph.layers]
    day_of, nodes_from = np.repeat(np.arange(len(nodes)), nodes), np.cumsum([0, *nodes])
    target = np.vstack([layer.target for layer in graph.layers])
    tail, choice = np.nonzero(target[:, graph.class_of] != NO_ARC)
    at, day = (tail, graph.class_of[choice]), day_of[tail]
    values = np.vstack([layer.values for layer in graph.layers])[at]
    fed = values[:, COST + 1 :]
    kind = distinct_rows(fed)[1] if graph.feeds else np.zeros_like(day)
    key = (day * len(graph.class_of) + choice) * (kind.max(initial=0) + 1) + kind
    _, firsts, symbol = np.unique(key, return_index=True, return_inverse=True)
    symbols = OwnSymbols(day[firsts], choice[firsts], fed[firsts])
    return Unrolled(tail, nodes_from[day + 1] + target[at], symbol, values[:, COST], symbols)


def own_network(
    arcs: Unrolled, row: RowModel, cell_cost: Longs, first_symbol: int
) -> tuple[Network, OwnSymbols] | None:
    """The employee's part of the arcs, with their own costs. None if they can have no row."""
    at = arcs.symbols.choice[arcs.symbol], arcs.symbols.day[arcs.symbol]
    is_first = at[1] == 0
    is_kept = ~row.is_banned[at] & (~is_first | (arcs.tail == row.graph.entry[row.entry]))
    if not is_kept.any():
        return None
    cost = arcs.cost + cell_cost[at] + is_first * row.graph.entry_cost[row.entry]
    parts = arcs.tail * ~is_first, arcs.head, arcs.symbol, cost
    tail, head, symbol, cost = (part[is_kept] for part in parts)
    if (network := network_of(tail, head, symbol, cost, int(arcs.head[-1]))) is None:
        return None
    is_used = np.bincount(network.symbol, minlength=len(arcs.symbols.day)) > 0
    renamed = (first_symbol + np.cumsum(is_used) - 1).astype(np.int32)
    symbols = OwnSymbols(*(part[is_used] for part in arcs.symbols))
    return network._replace(symbol=renamed[network.symbol]), symbols
