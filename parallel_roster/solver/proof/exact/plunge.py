"""One hand's work in a round: it searches below some open nodes, depth first, for a set amount
of work. What it finds depends on what it was given alone, and not on the rank or the clock."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from parallel_roster.solver.proof.exact.branching import COUNT, SUM, best_quantity
from parallel_roster.solver.proof.exact.master import Master, Mix
from parallel_roster.solver.proof.exact.model import Region, Steps
from parallel_roster.solver.proof.exact.pricing import narrowed, priced, pricing_work, value_of
from parallel_roster.solver.proof.exact.relaxation import relax
from parallel_roster.solver.proof.exact.root import Root
from parallel_roster.solver.proof.exact.rounding import PACES, Pace, whole_mix
from parallel_roster.solver.proof.exact.splits import Side, any_open_cell, part_of, quantities_in
from parallel_roster.solver.state.tree import Node
from parallel_roster.system.jit.arrays import Cells, Doubles, Floats, Ints, Longs

Found = tuple[int, Cells]  # the score and cells of a better roster


class Gain(NamedTuple):
    """By how much a split raised the bound on one side, for each unit that its quantity moved."""

    quantity: int
    is_above: int
    rise: float


class HandResult(NamedTuple):
    """What a hand gives back."""

    nodes: list[Node]  # all that is left open of those that it was given
    found: Found | None
    gains: list[Gain]
    solved: int
    work: int


class _Pending(NamedTuple):
    """A node on the stack, with its region, which is narrower than its splits say."""

    bound: int
    sides: tuple[Side, ...]
    prices: Doubles
    region: Region
    parent_worth: float = 0.0
    distance: float = 0.0  # that the last side's quantity has to move from the parent's mix


def add_gain(gains: Floats, gain: Gain) -> None:
    """Enters it in a table of gains."""
    gains[SUM, gain.is_above, gain.quantity] += gain.rise
    gains[COUNT, gain.is_above, gain.quantity] += 1


class Plunge:
    """Looks for rosters with less than `best_score`."""

    def __init__(self, root: Root, gains: Floats, best_score: int) -> None:
        self._root, self._model, self._gains = root, root.model, gains.copy()
        self._cutoff, self._paths = root.model.cutoff_under(best_score), root.paths
        self._found: Found | None = None
        self._new_gains: list[Gain] = []
        self._stack: list[_Pending] = []
        self._solved = self._work = 0

    def round_off(self, nodes: Sequence[Node], budget: int, turn: int) -> Steps[None]:
        """Looks for a roster below each node in order, at the paces from `turn` on.

        That uses up the budget of `run`. What it has begun, it gives up at twice the budget.
        """
        for number, node in enumerate(nodes, turn):
            if self._work >= budget:
                return
            for work in self._round_off(node, PACES[number % len(PACES)]):
                self._work += work
                yield work
                if self._work >= 2 * budget:
                    return

    def run(self, nodes: Sequence[Node], budget: int) -> Steps[HandResult]:
        """Takes the nodes in order. It begins none after `budget` work."""
        left: list[Node] = []
        for node in nodes:
            if self._work >= budget:
                left.append(node)
                continue
            for work in self._search_below(node, budget):
                self._work += work
                yield work
            left += (
                Node(bound, np.array(sides, np.int64).reshape(-1, 3), prices.astype(np.float32))
                for bound, sides, prices, *_ in self._stack
            )
            self._stack.clear()
        return HandResult(left, self._found, self._new_gains, self._solved, self._work)

    def _open(self, node: Node) -> Steps[tuple[Master, _Pending] | None]:
        """None if the node's own prices already close it."""
        model, sides = self._model, tuple(Side(*side) for side in node.splits.tolist())
        prices = node.prices.astype(float) if len(node.prices) else self._root.prices
        region = part_of(model, self._root.region, sides)
        region = region and narrowed(model, priced(model, region, prices), self._cutoff)
        yield 5 * pricing_work(self._root.region)
        if region is None:
            return None
        master = Master(model, region, prices)
        master.add_open(self._paths)
        return master, _Pending(node.bound, sides, prices, region)

    def _round_off(self, node: Node, pace: Pace) -> Steps[None]:
        if opened := (yield from self._open(node)):
            model, (master, (_, _, prices, region, *_)) = self._model, opened
            if mix := (yield from whole_mix(model, master, region, prices, self._cutoff, pace)):
                self._offer(region, _largest_shares(model.symbols.employee, mix))

    def _search_below(self, node: Node, budget: int) -> Steps[None]:
        if (opened := (yield from self._open(node))) is None:
            return
        master = opened[0]
        yield from self._solve(*opened)
        while self._stack and self._work < budget:
            yield from self._solve(master, self._stack.pop())
        self._paths = np.unique(np.vstack([self._root.paths, master.paths]), axis=0)

    def _solve(self, master: Master, node: _Pending) -> Steps[None]:
        """Closes the node, or puts its parts on the stack."""
        model = self._model
        if node.bound > model.score_at(self._cutoff):
            return
        master.move_to(node.region)
        best, mix = yield from relax(model, master, node.region, node.prices, self._cutoff)
        self._solved += 1
        if node.distance:
            rise = max(0.0, min(best.worth, self._cutoff + model.unit / 2) - node.parent_worth)
            gain = Gain(node.sides[-1].quantity, node.sides[-1].is_above, rise / node.distance)
            self._new_gains.append(gain)
            add_gain(self._gains, gain)
        self._offer(node.region, best.paths)
        if mix is not None:
            self._offer(node.region, _largest_shares(model.symbols.employee, mix))
        region = narrowed(model, best, self._cutoff)
        yield 2000 + 6 * pricing_work(node.region)
        if region is None:
            return
        bound = max(node.bound, model.score_at(max(0, best.bound(model.unit))))
        values = quantities_in(model, mix) if mix else None
        quantity = None if values is None else best_quantity(model, region, values, self._gains)
        if values is not None and quantity is not None:
            value = float(values[quantity])
        elif (quantity := any_open_cell(model, region)) is not None:
            value = 0.5
        else:
            return  # one roster is left, that of the cheapest paths, and it has been offered
        below = math.floor(value)
        for is_above in (0, 1) if value - below > 0.5 else (1, 0):  # the nearer side comes first
            side, distance = Side(quantity, below, is_above), abs(below + is_above - value)
            if (part := part_of(model, region, [side])) is not None:
                sides = (*node.sides, side)
                self._stack.append(_Pending(bound, sides, best.prices, part, best.worth, distance))

    def _offer(self, region: Region, paths: Ints) -> None:
        """Keeps the roster of these paths, if it is the best so far."""
        value = value_of(self._model, Region(region.networks, self._root.region.ranges), paths)
        if value is not None and value <= self._cutoff:
            self._found = self._model.score_at(value), self._model.roster_of(paths)
            self._cutoff = value - self._model.unit


def _largest_shares(employee_of: Longs, mix: Mix) -> Ints:
    """For each employee, the path with the largest share."""
    order = np.argsort(-mix.shares, kind="stable")
    firsts = np.unique(employee_of[mix.paths[order, 0]], return_index=True)[1]
    return mix.paths[order[firsts]]
