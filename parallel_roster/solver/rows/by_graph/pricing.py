"""Prices on counters, which stand in for their limits in the backward pass.

A row pays a span's price for all that it adds to the span, and is refunded at the end. So a span
that ends at the sum t costs `charge(t) - price * t`, which is least at some *ideal* sum. The row
search counts that least cost, the *floor*, once, and thereafter only what lies above it.
"""

import math

import numpy as np

from parallel_roster.solver.rows.by_graph.workspace import (
    END,
    FIRST,
    FLOOR,
    IDEAL,
    PRICE,
    SAFE,
    Steps,
)
from parallel_roster.solver.rows.graphs.packing import (
    COUNTS,
    FED,
    HARD,
    LENGTH,
    MOST,
    NO_SPAN,
    OVER_PENALTY,
    PAYS,
    POWER,
    REST,
    SIZE,
    SLOT,
    SPAN_LEAST,
    SPAN_MOST,
    UNDER_PENALTY,
    UNIT,
    WEIGHT,
    Counters,
    Graphs,
)
from parallel_roster.solver.rows.graphs.walk import amounts_at, span_cost
from parallel_roster.system.jit.arrays import Floats, Longs
from parallel_roster.system.jit.compiler import inlined, subroutine
from parallel_roster.system.jit.lanes import INFINITY, store
from parallel_roster.system.jit.short_lanes import SHORT, lane_sum, load_short, splat_short

# The longer a span, the further a price moves its sum. Steps shrink for spans beyond these days.
STEP_DAYS = 28
# A price that keeps moving one way has far to go. Its *pace*, a factor on its steps that is signed
# by their direction, then grows, and falls back when it turns.
SPEEDING, BRAKING, TOP_PACE = 1.5, 0.25, 100.0


def price_words(counters: Counters) -> int:
    """The length of an employee's `prices`: a price for each span, and then a pace for each."""
    return 2 * int(counters.spans.shape[1])


@subroutine
def price_steps(
    graphs: Graphs, counters: Counters, steps: Steps, employee: int, prices: Floats
) -> float:
    """Fills `steps` from its cell costs and the spans' prices. Returns the sum of the floors."""
    facts, floors = counters.facts[employee], 0.0
    for number in range(NO_SPAN + 1, facts.spans):
        span, price = counters.spans[employee, number], prices[number]
        ideal = _ideal(span, price)
        floor = span_cost(span, ideal) - price * ideal
        steps.span_terms[number, IDEAL], steps.span_terms[number, FLOOR] = ideal, floor
        floors += floor
    lanes = (facts.slots + SHORT - 1) // SHORT * SHORT
    for day in range(len(steps.terms)):
        terms, daily = steps.terms[day], counters.daily[employee, day]
        span_at = counters.span_at[employee, day]
        for slot in range(np.uint64(lanes)):
            terms[PRICE, slot] = prices[span_at[slot]]
            terms[IDEAL, slot] = steps.span_terms[span_at[slot], IDEAL]
            terms[FLOOR, slot] = steps.span_terms[span_at[slot], FLOOR]
            terms[SAFE, slot] = daily[MOST, slot] - daily[REST, slot]
        _list_options(graphs, counters, steps, employee, day, lanes)
        _price_symbols(graphs, counters, steps, employee, day, lanes)
    return floors


@inlined
def _ideal(span: Longs, price: float) -> int:
    if price > 0:
        return span[SPAN_MOST] + _worthwhile_miss(span, OVER_PENALTY, price)
    return span[SPAN_LEAST] - _worthwhile_miss(span, UNDER_PENALTY, -price)


@inlined
def _worthwhile_miss(span: Longs, penalty: int, price: float) -> int:
    """How far past a limit each further unit costs less than the price. Only a square allows it."""
    weight, unit = span[penalty + WEIGHT], span[penalty + UNIT]
    if weight <= 0 or span[penalty + POWER] == 1:
        return 0
    return unit * math.floor((price * unit / weight + 1) / 2)


@inlined
def _list_options(
    graphs: Graphs, counters: Counters, steps: Steps, employee: int, day: int, lanes: int
) -> None:
    choices, slots = counters.amounts.shape[2:]
    class_of = graphs.class_of[counters.facts[employee].graph]
    cells, costs, options_of = steps.option_cell[day], steps.option_cost[day], steps.options_of[day]
    counts_at = ((employee * len(steps.terms) + day) * (PAYS + 1) + COUNTS) * slots
    prices_at = (day * (SAFE + 1) + PRICE) * slots
    first = end = place = 0
    while place < choices:
        cell = counters.by_class[employee, place]
        place += 1
        while place < choices and counters.is_alike[employee, place]:
            other = counters.by_class[employee, place]
            if steps.cell_cost[other, day] < steps.cell_cost[cell, day]:
                cell = other
            place += 1
        if steps.cell_cost[cell, day] < INFINITY:
            paid = splat_short(0)
            for lane in range(0, lanes, SHORT):
                added = load_short(
                    counters.amounts, amounts_at(counters, employee, day, cell) + lane
                )
                added = added * load_short(counters.daily, counts_at + lane)
                paid = paid + added * load_short(steps.terms, prices_at + lane)
            cost, at = steps.cell_cost[cell, day] + lane_sum(paid), end
            while at > first and costs[at - 1] > cost:
                cells[at], costs[at] = cells[at - 1], costs[at - 1]
                at -= 1
            cells[at], costs[at] = cell, cost
            end += 1
        if place == choices or class_of[counters.by_class[employee, place]] != class_of[cell]:
            options_of[class_of[cell], FIRST], options_of[class_of[cell], END] = first, end
            first = end


@inlined
def _price_symbols(
    graphs: Graphs, counters: Counters, steps: Steps, employee: int, day: int, lanes: int
) -> None:
    facts, daily = counters.facts[employee], counters.daily[employee, day]
    symbols_from = graphs.symbols_from[facts.graph]
    for stored in range(symbols_from[day], symbols_from[day + 1]):
        symbol, options = (
            stored - symbols_from[0],
            steps.options_of[day, graphs.symbol_class[stored]],
        )
        if options[FIRST] == options[END]:
            steps.cost[symbol], steps.amount[symbol] = INFINITY, 0
            continue
        cost, cell = steps.option_cost[day, options[FIRST]], steps.option_cell[day, options[FIRST]]
        for lane in range(0, lanes, SHORT):
            store(steps.fed, symbol * steps.fed.shape[1] + lane, splat_short(0))
        for slot in range(facts.first_fed, facts.slots):
            fed = graphs.symbol_feeds[stored, counters.feed_of[employee, slot]] * daily[FED, slot]
            steps.fed[symbol, slot] = fed
            cost += fed * steps.terms[day, PRICE, slot]
        steps.cost[symbol] = cost
        kind = counters.kind_of_day[employee, day]
        steps.amount[symbol] = counters.amounts[employee, kind, cell, 0] * daily[COUNTS, 0]


@subroutine
def learn_prices(
    counters: Counters, employee: int, sums: Longs, step: float, dearest: float, prices: Floats
) -> None:
    """Moves each price towards the one at which the span's sum would be ideal.

    `step` is the change in the price of a shift for each shift too many, and `dearest` the highest
    price of a shift. The main counter needs no price.
    """
    paces = prices[counters.spans.shape[1] :]
    for number in range(NO_SPAN + 1, counters.facts[employee].spans):
        span, price = counters.spans[employee, number], prices[number]
        if span[SLOT] == 0:
            continue
        rate = step * min(1.0, STEP_DAYS / span[LENGTH]) / span[SIZE] ** 2
        rate *= max(1.0, abs(paces[number]))
        most = span[SPAN_MOST] + _worthwhile_miss(span, OVER_PENALTY, max(price, 0.0))
        least = span[SPAN_LEAST] - _worthwhile_miss(span, UNDER_PENALTY, max(-price, 0.0))
        up, down = price + rate * (sums[number] - most), price + rate * (sums[number] - least)
        up = min(max(up, 0.0), _highest_price(span, OVER_PENALTY, dearest))
        prices[number] = up + max(min(down, 0.0), -_highest_price(span, UNDER_PENALTY, dearest))
        change, pace = prices[number] - price, abs(paces[number])
        pace *= SPEEDING if change * paces[number] > 0 else BRAKING
        paces[number] = math.copysign(min(max(pace, 1.0), TOP_PACE), change)


@inlined
def _highest_price(span: Longs, penalty: int, dearest: float) -> float:
    weight = span[penalty + WEIGHT]
    if weight == HARD or (weight > 0 and span[penalty + POWER] == 2):
        return dearest / span[SIZE]
    return weight / span[penalty + UNIT]
