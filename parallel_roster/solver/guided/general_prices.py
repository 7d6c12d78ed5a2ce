"""Prices on lines, and what they make each cell cost: an augmented Lagrangian.

At a level of y people, one more person on a line is worth

    clip(price + stiffness * (least - y), 0, under) + clip(price + stiffness * (most - y), -over, 0)

At a low stiffness, rows give way to each other. At a very high one, this is the true cost.
"""

from typing import Any, NamedTuple

import numpy as np

from parallel_roster.problem.limits import HARD_PENALTY
from parallel_roster.solver.guided.prices import NOISE_STRIPS, make_noise
from parallel_roster.solver.model.general import GeneralBoard, GeneralTables
from parallel_roster.solver.model.lines import Lines
from parallel_roster.solver.rows.by_graph.pricing import price_words
from parallel_roster.system.jit.arrays import Cells, Floats
from parallel_roster.system.jit.compiler import inlined
from parallel_roster.system.jit.lanes import (
    add,
    aligned,
    load,
    maximum,
    minimum,
    multiply,
    splat,
    store,
    subtract,
)

# A hard line that a cycle ends up missing gets stiffer by a factor, and then eases off again.
URGENCY_GAIN, URGENCY_FADING, MOST_URGENCY = 4, 0.9, 1024
FIRST_PRICE = 0.05  # of a missing person; too low a price costs less than too high a one


class GeneralPrices(NamedTuple):
    """The multipliers of the limits that the row search does not keep by itself."""

    line: Floats  # (lines, columns) what one more person on the line is worth
    span: Floats  # (employees, price words) the charge for adding 1 to each counter
    urgency: (
        Floats  # (lines, columns) a factor on the stiffness, above 1 where a hard line was missed
    )
    noise: Floats  # (NOISE_STRIPS + columns) evenly spread between -1/2 and 1/2


def make_general_prices(tables: GeneralTables) -> GeneralPrices:
    """All at 0."""
    shape = tables.lines.least.shape
    span = np.zeros((tables.employees, price_words(tables.ledgers)), np.float32)
    return GeneralPrices(
        aligned(shape, 0), span, aligned(shape, 1), make_noise(NOISE_STRIPS + shape[1])
    )


@inlined
def worth(lines: Lines, prices: GeneralPrices, at: int, usual: float, level: Any) -> Any:
    """The formula above, for the vector of days that begins at a flat index of the lines."""
    price, stiffness = load(prices.line, at), multiply(splat(usual), load(prices.urgency, at))
    short = add(price, multiply(stiffness, subtract(load(lines.least, at), level)))
    spare = add(price, multiply(stiffness, subtract(load(lines.most, at), level)))
    short = minimum(maximum(short, splat(0)), load(lines.highest, at))
    return add(short, maximum(minimum(spare, splat(0)), load(lines.lowest, at)))


@inlined
def sum_of_cells(lines: Lines, line: int, by_cell: Floats, day: int) -> Any:
    """The sum of an array of (choices, columns) over a line's cells, for a vector of days."""
    total = splat(0)
    for index in range(lines.cells_from[line], lines.cells_from[line + 1]):
        total = add(total, load(by_cell, lines.cells[index] * by_cell.shape[1] + day))
    return total


@inlined
def reward_cells(lines: Lines, line: int, cell_cost: Floats, day: int, reward: Any) -> None:
    """Takes a reward off the cost of each of a line's cells, for a vector of days."""
    for index in range(lines.cells_from[line], lines.cells_from[line + 1]):
        at = lines.cells[index] * cell_cost.shape[1] + day
        store(cell_cost, at, subtract(load(cell_cost, at), reward))


@inlined
def mark_row(row: Cells, marks: Floats, value: float) -> None:
    """Writes a value at each of the row's cells, in an array of (choices, columns)."""
    for day in range(len(row)):
        marks[row[day], day] = value


def first_line_prices(tables: GeneralTables) -> Floats:
    """A low price on each line that asks for people."""
    asked = tables.lines.highest * (tables.lines.least > 0)
    return np.minimum(FIRST_PRICE * tables.scales.coarse, asked).astype(np.float32)


def urge_missed_lines(lines: Lines, board: GeneralBoard, prices: GeneralPrices) -> None:
    """Makes the hard lines that the board misses count for more in the sweeps to come."""
    is_missed = (board.level < lines.least) & (lines.under == HARD_PENALTY)
    is_missed |= (board.level > lines.most) & (lines.over == HARD_PENALTY)
    factor = np.where(is_missed, URGENCY_GAIN, URGENCY_FADING)
    prices.urgency[:] = np.clip(prices.urgency * factor, 1, MOST_URGENCY)
