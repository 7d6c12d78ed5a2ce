"""The part of a bound that falls to an employee with a graph: a shortest path through it.

Their main counter is followed exactly if the proof says that it is *counted*. Every other span is
priced: the row pays for what it adds, and the span is then charged the least that any sum could
cost it, less the price of that sum.

This reads the same graphs as the search, but shares no arithmetic with it.
"""

from collections.abc import Iterator

import numpy as np

from parallel_roster.solver.proof.fractions import LARGEST_TERM, in_fractions
from parallel_roster.solver.rows.graphs import packing
from parallel_roster.solver.rows.graphs.packing import (
    COUNTS,
    FED,
    GOES_ON,
    HARD,
    NO_SPAN,
    Graphs,
    GraphTables,
)
from parallel_roster.solver.state.proof import DENOMINATOR, Proof
from parallel_roster.system.jit.arrays import Longs
from parallel_roster.system.jit.compiler import kernel

BLOCKED = 2**61  # the cost of what is not allowed; anything above half of it is as bad
NOT_CLOSING = -1
# A span with more sums is weighed in stretches, each at its least charge and its largest refund.
MOST_SUMS = 2**19


class GraphParts:
    """Works out the parts of those in the tables. A `place` is an employee's number there."""

    def __init__(self, tables: GraphTables) -> None:
        self.tables, self._graphs, self._counters = tables, tables.graphs, tables.counters

    def weights(self) -> list[Longs]:
        """All that their soft rules can charge is made of multiples of these."""
        sides = [packing.UNDER_PENALTY + packing.WEIGHT, packing.OVER_PENALTY + packing.WEIGHT]
        spans, entries = (self._counters.spans[..., sides], self._counters.facts["entry_cost"])
        return [spans[spans != HARD], self._graphs.cost, entries]

    def counting_steps(self, place: int) -> int:
        """About how many additions it takes to follow the employee's main counter exactly."""
        nodes = self._graphs.nodes_from[self._counters.facts[place].graph]
        first, end = self._graphs.arcs_from[nodes[[0, -1]]].tolist()
        return int(end - first) * self._lanes(place)

    def main_spans(self, place: int) -> Longs:
        """The numbers of the spans of the employee's main counter."""
        return np.setdiff1d(self._counters.span_at[place, :, 0], NO_SPAN).astype(np.int64)

    def part(self, proof: Proof, employee: int, cell_prices: Longs) -> int:
        """The least that the employee's row can cost. `cell_prices` is by choice and day."""
        graphs, counters, place = self._graphs, self._counters, self.tables.place[employee]
        facts, main = counters.facts[place], self.main_spans(place)
        is_counted = bool(proof.counted[employee]) and len(main) > 0
        largest = max(counters.amounts[place].max(), np.abs(graphs.symbol_feeds).max(initial=1))
        widest = LARGEST_TERM // (2 * int(largest) * int(facts.slots))
        price = np.clip(proof.span[employee], -widest, widest)
        price[NO_SPAN], price[main] = 0, price[main] * (not is_counted)

        spans = np.arange(NO_SPAN + 1, facts.spans)
        priced = np.setdiff1d(spans, main[: len(main) * is_counted])
        total = sum(self._least_charge(place, span, int(price[span])) for span in priced)
        symbol_cost, symbol_lanes = self._symbols(place, cell_prices, price)
        closes, closing = np.full(cell_prices.shape[1], NOT_CLOSING), np.zeros((1, 1), np.int64)
        if is_counted:
            is_last = counters.daily[place, :, GOES_ON, 0] == 0
            spans = np.append(NO_SPAN, main)
            closes[is_last] = np.searchsorted(spans, counters.span_at[place, is_last, 0])
            sums = np.arange(self._lanes(place)) * self._unit(place, 0)
            closing = np.array([_charges(counters.spans[place, span], sums) for span in spans])
        nodes = graphs.nodes_from[facts.graph]
        to_go = np.zeros((2, np.diff(nodes).max(), closing.shape[1]), np.int64)
        steps = symbol_cost, symbol_lanes * is_counted, closes, closing
        _cost_to_go(graphs, facts.graph, *steps, to_go)
        entry = int(to_go[0, facts.entry, 0]) + int(in_fractions(facts.entry_cost))
        return total + entry

    def _symbols(self, place: int, cell_prices: Longs, price: Longs) -> tuple[Longs, Longs]:
        """Each symbol's least cost, and the units that it adds to the main counter."""
        graphs, counters = self._graphs, self._counters
        graph, daily = counters.facts[place].graph, counters.daily[place].astype(np.int64)
        amounts = counters.amounts[place].astype(np.int64)[counters.kind_of_day[place]]
        amounts, by_day = amounts * daily[:, None, COUNTS], price[counters.span_at[place]]
        cell_cost = cell_prices + np.einsum("dcs,ds->cd", amounts, by_day)
        cell_cost[self.tables.is_banned[place]] = BLOCKED
        class_cost, class_amount = np.full_like(cell_cost, BLOCKED), np.zeros_like(cell_cost)
        np.minimum.at(class_cost, graphs.class_of[graph], cell_cost)
        class_amount[graphs.class_of[graph]] = amounts[..., 0].T // self._unit(place, 0)

        edges = graphs.symbols_from[graph]
        own, day = slice(edges[0], edges[-1]), np.repeat(np.arange(len(daily)), np.diff(edges))
        fed = graphs.symbol_feeds[own][:, counters.feed_of[place]].astype(np.int64)
        paid = (fed * (by_day * daily[:, FED])[day]).sum(axis=1)
        classes = graphs.symbol_class[own]
        return class_cost[classes, day] + paid, class_amount[classes, day]

    def _least_charge(self, place: int, number: int, price: int) -> int:
        span = self._counters.spans[place, number]
        unit, reach = self._unit(place, span[packing.SLOT]), span[packing.REACH]
        stride = unit * (1 + reach // unit // MOST_SUMS)
        low = np.arange(0, reach + 1, stride)
        high = np.minimum(low + stride - unit, reach)
        cheapest = np.clip(span[packing.SPAN_LEAST], low, high)
        return int((_charges(span, cheapest) - price * (high if price > 0 else low)).min())

    def _unit(self, place: int, slot: int) -> int:
        """What every sum in the slot is a multiple of."""
        if slot >= self._counters.facts[place].first_fed:
            return 1
        amounts = self._counters.amounts[place, ..., slot].astype(np.int64)
        return int(np.gcd.reduce(amounts.ravel())) or 1

    def _lanes(self, place: int) -> int:
        """How many sums of the main counter a row can pass through."""
        spans = self._counters.spans[place, self.main_spans(place)]
        is_hard = spans[:, packing.OVER_PENALTY + packing.WEIGHT] == HARD
        highest = np.where(is_hard, spans[:, packing.SPAN_MOST], spans[:, packing.REACH])
        return int(highest.max(initial=0)) // self._unit(place, 0) + 1


def _charges(span: Longs, sums: Longs) -> Longs:
    """What the span charges for each of these sums."""
    total = np.zeros_like(sums)
    for miss, (weight, power, unit) in _sides(span, sums):
        units = -(-np.maximum(miss, 0) // max(unit, 1))
        soft = np.minimum(max(weight, 0) * units.astype(np.float64) ** power, LARGEST_TERM)
        total += BLOCKED * (units > 0) if weight == HARD else in_fractions(soft.astype(np.int64))
    return total


def _sides(span: Longs, sums: Longs) -> Iterator[tuple[Longs, Longs]]:
    yield span[packing.SPAN_LEAST] - sums, span[packing.UNDER_PENALTY :][:3]
    yield sums - span[packing.SPAN_MOST], span[packing.OVER_PENALTY :][:3]


@kernel
def _cost_to_go(
    graphs: Graphs,
    graph: int,
    symbol_cost: Longs,
    symbol_lanes: Longs,
    closes: Longs,
    closing: Longs,
    to_go: Longs,
) -> None:
    """Leaves in `to_go[0]` the least cost from each node of day 0, by the main counter's sum.

    `closes` names, for each day that ends a span, its line of charges in `closing`.
    """
    nodes_from, lanes, days = graphs.nodes_from[graph], closing.shape[1], len(closes)
    for day in range(days - 1, -1, -1):
        here, after = to_go[day % 2], to_go[(day + 1) % 2]
        for node in range(nodes_from[day + 2] - nodes_from[day + 1] if closes[day] >= 0 else 0):
            afresh = after[node, 0]
            for lane in range(lanes):
                after[node, lane] = min(afresh + closing[closes[day], lane], BLOCKED)
        for node in range(nodes_from[day], nodes_from[day + 1]):
            best = here[node - nodes_from[day]]
            for lane in range(lanes):
                best[lane] = BLOCKED
            for arc in range(graphs.arcs_from[node], graphs.arcs_from[node + 1]):
                symbol = graphs.symbol[arc]
                if symbol_cost[symbol] > BLOCKED // 2:
                    continue
                cost = min(graphs.cost[arc], LARGEST_TERM // DENOMINATOR) * DENOMINATOR
                cost += symbol_cost[symbol]
                target = nodes_from[0] + graphs.target[arc] - nodes_from[day + 1]
                later = after[target, symbol_lanes[symbol] :]
                for lane in range(len(later)):
                    best[lane] = min(best[lane], cost + later[lane])
