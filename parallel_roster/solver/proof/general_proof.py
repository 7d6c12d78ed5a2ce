"""A lower bound for an instance with any rules, from prices, in whole numbers.

At a price between -over and +under, a line costs at least the price for each person that it lacks,
or its negative for each one spare. So no roster costs less than the price of all that the lines
ask, plus each employee's cheapest row when every cell earns the prices of its lines.

That row is a shortest path through the employee's graph. Their main counter is followed exactly
if the proof says that it is *counted*. Every other span is priced: the row pays for what it adds,
and the span is then charged the least that any sum could cost it, less the price of that sum.

This reads the same arrays as the search, but shares no arithmetic with it.
"""

import math
from collections.abc import Iterator

import numpy as np

from parallel_roster.problem.limits import HARD_PENALTY
from parallel_roster.solver.model.general import GeneralTables
from parallel_roster.solver.rows.graphs import packing
from parallel_roster.solver.rows.graphs.packing import COUNTS, FED, GOES_ON, HARD, NO_SPAN, Graphs
from parallel_roster.solver.state.proof import DENOMINATOR, GeneralProof
from parallel_roster.system.jit.arrays import Longs
from parallel_roster.system.jit.compiler import kernel

# No term of a day passes this, so no path overflows. Cutting a cost down keeps a bound valid.
LARGEST_TERM = 2**46
BLOCKED = 2**61  # the cost of what is not allowed; anything above half of it is as bad
NOT_CLOSING = -1
# A span with more sums is weighed in stretches, each at its least charge and its largest refund.
MOST_SUMS = 2**19


class GeneralAppraiser:
    """Works out what a proof is worth, employee by employee."""

    def __init__(self, tables: GeneralTables, proof: GeneralProof) -> None:
        self._tables, self._proof = tables, proof
        lines, days = tables.lines, slice(tables.days)
        widest = LARGEST_TERM // max(1, int(np.diff(lines.memberships_from).max()))
        low, high = (np.minimum(_fine(w[:, days]), widest) for w in (lines.over, lines.under))
        self._line_price = price = np.clip(proof.line, -low, high)
        asked = np.where(price > 0, lines.least[:, days], lines.most[:, days])
        self._base = int((price.astype(object) * asked).sum())

    def bound(self, parts: list[int]) -> int:
        """In the prices' fractions, from every employee's part."""
        return max(0, self._base + sum(parts))

    def rounded_up(self, fractions: int) -> int:
        """The least cost that a roster can have: costs are multiples of the weights' divisor."""
        tables, ledgers = self._tables, self._tables.ledgers
        sides = [packing.UNDER_PENALTY + packing.WEIGHT, packing.OVER_PENALTY + packing.WEIGHT]
        weights = tables.lines.under, tables.lines.over, ledgers.spans[..., sides]
        costs = tables.cell_cost, tables.graphs.cost, ledgers.facts[:, packing.ENTRY_COST]
        soft = [array[(array != HARD) & (array != HARD_PENALTY)] for array in weights]
        step = math.gcd(*(int(np.gcd.reduce(array.ravel())) for array in (*soft, *costs)))
        return min(step and step * -(-fractions // (step * DENOMINATOR)), HARD_PENALTY - 1)

    def earnings(self, employee: int) -> Longs:
        """What each of the employee's cells earns from their lines, by choice and day."""
        lines = self._tables.lines
        own = slice(*lines.memberships_from[employee : employee + 2])
        signed = lines.holds[lines.line[own]] * lines.sign[own, None]
        return np.asarray(signed.T @ self._line_price[lines.line[own]])

    def counting_steps(self, employee: int) -> int:
        """About how many additions it takes to follow the employee's main counter exactly."""
        graphs = self._tables.graphs
        nodes = graphs.nodes_from[self._tables.ledgers.facts[employee, packing.GRAPH]]
        return int(graphs.arcs_from[nodes[-1]] - graphs.arcs_from[nodes[0]]) * self._lanes(employee)

    def main_spans(self, employee: int) -> Longs:
        """The numbers of the spans of the employee's main counter."""
        return np.setdiff1d(self._tables.ledgers.span_at[employee, :, 0], NO_SPAN).astype(np.int64)

    def part(self, employee: int) -> int:
        """The least that the employee's row can cost at the proof's prices."""
        graphs, ledgers = self._tables.graphs, self._tables.ledgers
        facts, main = ledgers.facts[employee], self.main_spans(employee)
        is_counted = bool(self._proof.counted[employee]) and len(main) > 0
        largest = max(ledgers.amounts[employee].max(), np.abs(graphs.symbol_feeds).max(initial=1))
        widest = LARGEST_TERM // (2 * int(largest) * int(facts[packing.SLOTS]))
        price = np.clip(self._proof.span[employee], -widest, widest)
        price[NO_SPAN], price[main] = 0, price[main] * (not is_counted)

        priced = np.setdiff1d(
            np.arange(NO_SPAN + 1, facts[packing.SPANS]), main[: len(main) * is_counted]
        )
        total = sum(self._least_charge(employee, span, int(price[span])) for span in priced)
        symbol_cost, symbol_lanes = self._symbols(employee, price)
        closes, closing = np.full(self._tables.days, NOT_CLOSING), np.zeros((1, 1), np.int64)
        if is_counted:
            is_last = ledgers.daily[employee, :, GOES_ON, 0] == 0
            spans = np.append(NO_SPAN, main)
            closes[is_last] = np.searchsorted(spans, ledgers.span_at[employee, is_last, 0])
            sums = np.arange(self._lanes(employee)) * self._unit(employee, 0)
            closing = np.array([_charges(ledgers.spans[employee, span], sums) for span in spans])
        nodes = graphs.nodes_from[facts[packing.GRAPH]]
        to_go = np.zeros((2, np.diff(nodes).max(), closing.shape[1]), np.int64)
        steps = symbol_cost, symbol_lanes * is_counted, closes, closing
        _cost_to_go(graphs, facts[packing.GRAPH], *steps, to_go)
        entry = int(to_go[0, facts[packing.ENTRY], 0]) + int(_fine(facts[packing.ENTRY_COST]))
        return total + entry

    def _symbols(self, employee: int, price: Longs) -> tuple[Longs, Longs]:
        """Each symbol's least cost, and the units that it adds to the main counter."""
        tables, graphs, ledgers = self._tables, self._tables.graphs, self._tables.ledgers
        graph, daily = (
            ledgers.facts[employee, packing.GRAPH],
            ledgers.daily[employee].astype(np.int64),
        )
        amounts, by_day = (
            ledgers.amounts[employee].astype(np.int64),
            price[ledgers.span_at[employee]],
        )
        cell_cost = _fine(tables.cell_cost[employee]) - self.earnings(employee)
        cell_cost += amounts @ (by_day * daily[:, COUNTS]).T
        cell_cost[np.isinf(tables.steering_cost[employee, :, : tables.days])] = BLOCKED
        class_cost, class_amount = np.full_like(cell_cost, BLOCKED), np.zeros_like(amounts[:, 0])
        np.minimum.at(class_cost, graphs.class_of[graph], cell_cost)
        class_amount[graphs.class_of[graph]] = amounts[:, 0] // self._unit(employee, 0)

        edges = graphs.symbols_from[graph]
        own, day = slice(edges[0], edges[-1]), np.repeat(np.arange(tables.days), np.diff(edges))
        fed = graphs.symbol_feeds[own][:, ledgers.feed_of[employee]].astype(np.int64)
        cost = class_cost[graphs.symbol_class[own], day] + (
            fed * (by_day * daily[:, FED])[day]
        ).sum(1)
        return cost, class_amount[graphs.symbol_class[own]] * daily[day, COUNTS, 0]

    def _least_charge(self, employee: int, number: int, price: int) -> int:
        span = self._tables.ledgers.spans[employee, number]
        unit, reach = self._unit(employee, span[packing.SLOT]), span[packing.REACH]
        stride = unit * (1 + reach // unit // MOST_SUMS)
        low = np.arange(0, reach + 1, stride)
        high = np.minimum(low + stride - unit, reach)
        cheapest = np.clip(span[packing.SPAN_LEAST], low, high)
        return int((_charges(span, cheapest) - price * (high if price > 0 else low)).min())

    def _unit(self, employee: int, slot: int) -> int:
        """What every sum in the slot is a multiple of."""
        ledgers = self._tables.ledgers
        if slot >= ledgers.facts[employee, packing.FIRST_FED]:
            return 1
        return int(np.gcd.reduce(ledgers.amounts[employee, :, slot].astype(np.int64))) or 1

    def _lanes(self, employee: int) -> int:
        """How many sums of the main counter a row can pass through."""
        spans = self._tables.ledgers.spans[employee, self.main_spans(employee)]
        is_hard = spans[:, packing.OVER_PENALTY + packing.WEIGHT] == HARD
        highest = np.where(is_hard, spans[:, packing.SPAN_MOST], spans[:, packing.REACH])
        return int(highest.max(initial=0)) // self._unit(employee, 0) + 1


def general_bound(tables: GeneralTables, proof: GeneralProof) -> int:
    """No roster of the instance costs less than this."""
    appraiser = GeneralAppraiser(tables, proof)
    return appraiser.rounded_up(appraiser.bound([*map(appraiser.part, range(tables.employees))]))


def _fine(cost: Longs) -> Longs:
    """A cost in the prices' fractions, cut down to the largest term."""
    return np.minimum(cost, LARGEST_TERM // DENOMINATOR) * DENOMINATOR


def _charges(span: Longs, sums: Longs) -> Longs:
    """What the span charges for each of these sums."""
    total = np.zeros_like(sums)
    for miss, (weight, power, unit) in _sides(span, sums):
        units = -(-np.maximum(miss, 0) // max(unit, 1))
        soft = np.minimum(max(weight, 0) * units.astype(np.float64) ** power, LARGEST_TERM)
        total += BLOCKED * (units > 0) if weight == HARD else _fine(soft.astype(np.int64))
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
