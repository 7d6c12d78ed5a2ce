"""The rows that one employee may still have, as the paths through a network."""

from typing import NamedTuple

import numpy as np

from parallel_roster.solver.proof.exact import kernels
from parallel_roster.system.jit.arrays import Flags, Ints, Longs


class Network(NamedTuple):
    """Each path has one arc a day, from the source, which is node 0, to the sink, the last node.

    Nodes are numbered in order of their days, and arcs in order of the nodes that they leave.
    Every arc lies on some path, and no two that leave a node have the same symbol.
    """

    arcs_from: Ints  # (nodes + 1)
    head: Ints  # (arcs) the node that it leads to
    symbol: Ints  # (arcs) what the employee does on that day; see `Symbols`
    cost: Longs  # (arcs) never negative

    @property
    def nodes(self) -> int:
        """How many there are."""
        return len(self.arcs_from) - 1

    @property
    def arcs(self) -> int:
        """How many there are."""
        return len(self.head)

    def only(self, is_kept: Flags) -> "Network | None":
        """The paths whose arcs are all kept, or None if there are none. Overwrites `is_kept`."""
        number, arcs_from = np.empty(self.nodes, np.int32), np.empty(self.nodes + 1, np.int32)
        nodes = kernels.keep_whole_paths(self.arcs_from, self.head, is_kept, number, arcs_from)
        if nodes == 0:
            return None
        if arcs_from[nodes] == self.arcs:
            return self
        kept = np.flatnonzero(is_kept)
        head = number[self.head[kept]]
        return Network(arcs_from[: nodes + 1].copy(), head, self.symbol[kept], self.cost[kept])

    def costs_of(self, paths: Ints) -> Longs:
        """The cost of each sequence of symbols, or NO_PATH for one that is not a path."""
        costs = np.empty(len(paths), np.int64)
        kernels.path_costs(*self, paths, costs)
        return costs

    def distances(self, gain: Longs, scale: int) -> Longs:
        """From each node to the sink, if an arc is `scale` times its cost less its gain long."""
        to_go = np.empty(self.nodes, np.int64)
        kernels.cheapest_path(*self, gain, scale, to_go, np.empty(0, np.int32))
        return to_go


def network_of(tail: Longs, head: Longs, symbol: Longs, cost: Longs, sink: int) -> Network | None:
    """The paths that these arcs make, which come in order of their tails, or None."""
    arcs_from = np.searchsorted(tail, np.arange(sink + 2)).astype(np.int32)
    rough = Network(arcs_from, head.astype(np.int32), symbol.astype(np.int32), cost)
    return rough.only(np.ones(len(tail), np.bool_))
