"""Prices on lines, and what they make each cell cost: an augmented Lagrangian.

With y people on a line, one more is worth

    clip(price + stiffness * (least - y), 0, under) + clip(price + stiffness * (most - y), -over, 0)

On plain cover the two limits are one, and so are the two terms. At a low stiffness, rows give way
to each other. At a very high one, this is the true cost. Each day of a line that is not plain has
an *urgency*, by which its stiffness is multiplied.
"""

from typing import Any

import numpy as np

from parallel_roster.solver.guided.workbench import Prices
from parallel_roster.solver.model.lines import Lines
from parallel_roster.solver.model.parameters import Parameters
from parallel_roster.system.jit.arrays import Cells, Floats
from parallel_roster.system.jit.compiler import inlined
from parallel_roster.system.jit.lanes import LANES, load, maximum, minimum, splat, store

# A line is *stuck* while its price keeps moving one way, as if for more than so many people.
STUCK_PEOPLE = 0.03
EASING = 0.5  # an urgency falls by this share of the rate at which it grows


@inlined
def adapt_urgency(
    lines: Lines, prices: Prices, sweep: Parameters, at: int, change: Any, drift: Any
) -> None:
    """Stiffens the stuck days of a vector, and eases the others.

    `change` is that of their prices in this sweep, and `drift` in the recent ones. No day grows so
    stiff that one person would cross its whole range of prices.
    """
    urgency = load(prices.urgency, at)
    one_way = maximum(minimum(change, drift), 0 - maximum(change, drift))
    excess = one_way / (STUCK_PEOPLE * sweep.price_step * urgency) - 1
    rate = minimum(maximum(excess, 0), 1) + EASING * maximum(minimum(excess, 0), -1)
    most = (load(lines.highest, at) - load(lines.lowest, at)) / sweep.stiffness
    urgency = minimum(urgency * (1 + sweep.urging * rate), most)
    store(prices.urgency, at, maximum(urgency, load(prices.least_urgency, at)))


@inlined
def worth(lines: Lines, prices: Prices, at: int, stiffness: float, surplus: Any) -> Any:
    """The formula above, for the vector of days that begins at a flat index of the lines."""
    price, slope = load(prices.line, at), stiffness * load(prices.urgency, at)
    short = price - slope * surplus
    spare = price - slope * (surplus - load(lines.slack, at))
    short = minimum(maximum(short, 0), load(lines.highest, at))
    return short + maximum(minimum(spare, 0), load(lines.lowest, at))


@inlined
def plain_worth(lines: Lines, prices: Prices, at: int, stiffness: float, surplus: Any) -> Any:
    """The same for plain cover, with less to read."""
    price = load(prices.line, at) - stiffness * surplus
    return within_range(lines, at, price)


@inlined
def within_range(lines: Lines, at: int, price: Any) -> Any:
    """A vector of prices, clipped to the range from -over to +under."""
    return maximum(minimum(price, load(lines.highest, at)), load(lines.lowest, at))


@inlined
def worth_on_day(
    lines: Lines, prices: Prices, line: int, day: int, stiffness: float, surplus: float
) -> float:
    """The same for a single day."""
    at = np.uint64(line), np.uint64(day)
    price, slope = prices.line[at], stiffness * prices.urgency[at]
    short = min(max(price - slope * surplus, 0.0), lines.highest[at])
    return short + max(min(price - slope * (surplus - lines.slack[at]), 0.0), lines.lowest[at])


@inlined
def plain_worth_on_day(
    lines: Lines, prices: Prices, line: int, day: int, stiffness: float, surplus: float
) -> float:
    """The same for a single day of plain cover."""
    at = np.uint64(line), np.uint64(day)
    return max(min(prices.line[at] - stiffness * surplus, lines.highest[at]), lines.lowest[at])


@inlined
def mark_row(row: Cells, marks: Floats, value: float) -> None:
    """Writes a value at each cell of the row, in an array of (choices, columns)."""
    for day in range(len(row)):
        marks[row[day], day] = value


@inlined
def count_cells(lines: Lines, selection: int, by_cell: Floats, by_day: Floats) -> None:
    """Adds up an array of (choices, columns) as a selection counts it, day by day."""
    columns = by_cell.shape[1]
    for day in range(0, len(by_day), LANES):
        store(by_day, day, splat(0))
    for term in range(lines.terms_from[selection], lines.terms_from[selection + 1]):
        first, lag = lines.term_cell[term] * columns, lines.term_lag[term]
        for day in range(0, columns, LANES):
            store(by_day, day + lag, load(by_day, day + lag) + load(by_cell, first + day))


@inlined
def reward_cells(lines: Lines, selection: int, by_day: Floats, cell_cost: Floats) -> None:
    """Takes each day's reward off the cost of the cells that a selection counts on that day."""
    columns = cell_cost.shape[1]
    by_day[columns] = 0  # the day after the period
    for term in range(lines.terms_from[selection], lines.terms_from[selection + 1]):
        first, lag = lines.term_cell[term] * columns, lines.term_lag[term]
        for day in range(0, columns, LANES):
            at = first + day
            store(cell_cost, at, load(cell_cost, at) - load(by_day, day + lag))
