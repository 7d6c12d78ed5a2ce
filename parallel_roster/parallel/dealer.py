"""Shares out each round's units, so that all ranks finish together.

It learns how costly each unit is and how slow each rank is. Who evaluates a unit has no effect on
the roster, so measured times may decide it. It is compiled because all ranks wait for it.
"""

import numpy as np

from parallel_roster.system.jit.arrays import Doubles, Longs
from parallel_roster.system.jit.compiler import kernel, steering_kernel

# The weight of the latest pass. A unit's cost changes slowly, and a shared core's speed quickly.
COST_LEARNING, SLOWNESS_LEARNING = 0.2, 0.5
MOST_SURPRISE = 2.0  # a factor; a rank that was once interrupted is not a slow one


class Dealer:
    """Its arguments and results are in the order of the pass."""

    def __init__(self, units: int, batch: int, ranks: int) -> None:
        self._passes = 0
        self._cost, self._slowness = np.ones(units), np.ones(ranks)
        self._queue, self._sums = np.zeros(batch, np.int64), np.zeros((2, ranks))

    def deal(self, order: Longs) -> Longs:
        """The rank that gets each unit."""
        owners = np.empty_like(order)
        _deal(order, self._cost, self._slowness, self._queue, self._sums[0], owners)
        return owners

    def learn(self, order: Longs, owners: Longs, took: Doubles) -> None:
        """Only ratios count, since a whole pass may be slower than the one before."""
        self._passes += 1
        _learn(order, owners, took, self._passes, self._cost, self._slowness, self._sums)


@kernel
def _deal(
    order: Longs, cost: Doubles, slowness: Doubles, queue: Longs, load: Doubles, owners: Longs
) -> None:
    """Gives each round's units, the dearest first, to the rank that would finish them first."""
    for first in range(0, len(order), len(queue)):
        count = min(len(queue), len(order) - first)
        for length in range(count):
            at = length
            while at > 0 and cost[order[queue[at - 1]]] < cost[order[first + length]]:
                queue[at] = queue[at - 1]
                at -= 1
            queue[at] = first + length
        for rank in range(len(load)):
            load[rank] = 0
        for place in queue[:count]:
            owner, soonest = 0, np.inf
            for rank in range(len(load)):
                end = load[rank] + cost[order[place]] * slowness[rank]
                if end < soonest:
                    owner, soonest = rank, end
            owners[place], load[owner] = owner, soonest


@kernel
def _learn(
    order: Longs,
    owners: Longs,
    took: Doubles,
    passes: int,
    cost: Doubles,
    slowness: Doubles,
    sums: Doubles,
) -> None:
    usual = 1.0
    for place in range(len(order)):
        usual += took[place] / len(order)
    if passes > 1:
        # One more unit of the usual cost lets a rank that got nothing come back.
        for rank in range(len(slowness)):
            sums[0, rank] = sums[1, rank] = 1
        for place, owner in enumerate(owners):
            sums[0, owner] += (took[place] + 1) / usual
            sums[1, owner] += cost[order[place]]
        for rank in range(len(slowness)):
            pace = min(sums[0, rank] / sums[1, rank], MOST_SURPRISE * slowness[rank])
            slowness[rank] += SLOWNESS_LEARNING * (pace - slowness[rank])
    weight = max(COST_LEARNING, 1 / passes)
    for place, unit in enumerate(order):
        cost[unit] += weight * ((took[place] + 1) / usual / slowness[owners[place]] - cost[unit])


@steering_kernel
def sort_into_hands(order: Longs, owners: Longs, batch: int, hands: Longs, edges: Longs) -> None:
    """Lists each round's units rank after rank. A *hand* is what one rank gets in one round.

    `hands[0]` gets the units so sorted, and `hands[1]` where each unit of `order` then is, counted
    from its round's first. So are the `edges` between hands, which have a line for each round.
    """
    ranks = edges.shape[1] - 1
    for line in range(len(edges)):
        first, end = line * batch, min((line + 1) * batch, len(order))
        for rank in range(ranks + 1):
            edges[line, rank] = 0
        for place in range(first, end):
            hands[1, place] = edges[line, owners[place] + 1]
            edges[line, owners[place] + 1] += 1
        for rank in range(ranks):
            edges[line, rank + 1] += edges[line, rank]
        for place in range(first, end):
            hands[1, place] += edges[line, owners[place]]
            hands[0, first + hands[1, place]] = order[place]
