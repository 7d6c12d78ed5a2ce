"""Folds a span's sum into its employee's network, whose nodes then remember the total so far.

Prices can only hold a sum to its limits on average, over a mix of paths. Once it is folded in,
every path keeps the limits and pays its own charge, and the bound rises.
"""

import numpy as np

from parallel_roster.solver.proof.exact.model import Formulation, Steps
from parallel_roster.solver.proof.exact.network import Network, network_of
from parallel_roster.system.jit.arrays import Longs


class TooManyArcsError(Exception):
    """The folded network would be larger than it may be."""


def with_span(
    model: Formulation, network: Network, index: int, low: int, high: int, most_arcs: int
) -> Steps[Network | None]:
    """The paths whose total for sum `index` is from `low` to `high`, each costing its charge more.

    None if there are none. Raises TooManyArcsError.
    """
    sums = model.sums
    amounts = sums.amounts_of(index)
    least_to_go, most_to_go = network.distances(-amounts, 0), -network.distances(amounts, 0)
    charges = sums.charge[sums.table_at[index] + low : sums.table_at[index] + high + 1]
    # Totals that are charged alike, as are those within the limits, form a plateau.
    plateau = np.cumsum(np.diff(charges, prepend=charges[0]) != 0)

    # A state is a node and its total so far. Once the charge is certain it is paid, and the state
    # is `settled`: its total no longer matters.
    lowest = min(low - int(most_to_go.max()), 0)
    settled = max(high - int(least_to_go.min()), 0) + 1
    node, total = np.zeros(1, np.int64), np.zeros(1, np.int64)
    parts: list[tuple[Longs, ...]] = []
    first_state = arcs = 0
    for _ in range(model.shape[1]):
        counts = network.arcs_from[node + 1] - network.arcs_from[node]
        tail = np.repeat(np.arange(len(node)), counts)
        arc = np.arange(len(tail)) + (network.arcs_from[node] - np.cumsum(counts) + counts)[tail]
        head, symbol, was_settled = network.head[arc], network.symbol[arc], total[tail] == settled
        after = total[tail] + amounts[symbol]
        least, most = after + least_to_go[head], after + most_to_go[head]
        is_kept = was_settled | ((least <= high) & (most >= low))
        first, last = (np.clip(end - low, 0, high - low) for end in (least, most))
        settles = ~was_settled & (least >= low) & (most <= high) & (plateau[first] == plateau[last])
        cost = network.cost[arc] + settles * charges[first]
        after[was_settled | settles] = settled
        width = settled - lowest + 1
        keys, state = np.unique(
            (head * np.int64(width) + after - lowest)[is_kept], return_inverse=True
        )
        next_first = first_state + len(node)
        parts.append(
            (first_state + tail[is_kept], next_first + state, symbol[is_kept], cost[is_kept])
        )
        node, total, first_state = keys // width, keys % width + lowest, next_first
        if (arcs := arcs + len(state)) > most_arcs:
            raise TooManyArcsError
        yield 100 + len(arc) // 6
    if len(node) == 0:
        return None
    tails, heads, symbols, costs = map(np.concatenate, zip(*parts, strict=True))
    return network_of(tails, heads, symbols, costs, first_state)
