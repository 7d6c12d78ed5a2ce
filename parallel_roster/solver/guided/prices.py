"""The guided cost of a cell: an augmented Lagrangian in place of the true cost of cover.

With `t` others more than required on a shift, working it costs

    request + clip(stiffness * (t + 1/2) - price, -under, +over) + noise

At a low stiffness, rows give way to each other. At a very high one, this is the true cost.
"""

from typing import Any, NamedTuple

import numpy as np

from parallel_roster.problem.roster import OFF
from parallel_roster.solver.paper.board import Board
from parallel_roster.solver.rows.by_runs.runs import Runs
from parallel_roster.solver.rows.by_runs.tables import Tables
from parallel_roster.system.jit.arrays import Floats
from parallel_roster.system.jit.chance import mix
from parallel_roster.system.jit.compiler import inlined, kernel, subroutine
from parallel_roster.system.jit.lanes import (
    LANES,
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

NOISE_STRIPS = 4096  # a row of noise is a strip of one fixed table, from a random offset


class Prices(NamedTuple):
    """The Lagrange multipliers of cover and of caps, which steer each employee's choice."""

    cover: Floats  # (shifts, columns) what one more person on the shift is worth
    cap: Floats  # (employees, shifts) the charge for using up one of a capped shift
    noise: Floats  # (NOISE_STRIPS + columns) evenly spread between -1/2 and 1/2


class Guide(NamedTuple):
    """How one sweep sees the cost. Its floats are in units of cost."""

    key: int
    stiffness: float  # per person of surplus
    price_step: float  # per person missing, after the sweep
    cap_step: float  # per shift over the cap
    noise: float  # the width of its range
    quenching: bool


def make_prices(tables: Tables) -> Prices:
    """Prices of zero, and the fixed table of noise that breaks ties."""
    columns = tables.steering_under.shape[1]
    return Prices(
        cover=aligned((tables.shifts, columns), 0),
        cap=np.zeros((tables.employees, tables.shifts), np.float32),
        noise=make_noise(NOISE_STRIPS + columns),
    )


def make_noise(length: int) -> Floats:
    """Fixed random numbers, evenly spread between -1/2 and 1/2."""
    return np.array([mix(0, index) % 2**20 / 2**20 - 0.5 for index in range(length)], np.float32)


@inlined
def _strip(tables: Tables, guide: Guide, employee: int, shift: int) -> int:
    return mix(guide.key, employee * tables.shifts + shift) % NOISE_STRIPS


@inlined
def guided_cost(
    tables: Tables, board: Board, prices: Prices, guide: Guide, employee: int, day: int, shift: int
) -> float:
    """What the cell costs the employee, without its cap price."""
    if shift == OFF:
        return 0.0
    others = board.surplus[shift, day] - (board.cells[employee, day] == shift)
    cover = guide.stiffness * (others + 0.5) - prices.cover[shift, day]
    cover = min(max(cover, -tables.steering_under[shift, day]), tables.steering_over[shift, day])
    noise = guide.noise * prices.noise[_strip(tables, guide, employee, shift) + day]
    return cover + tables.steering_request[employee, shift, day] + noise


@subroutine
def price_cells(
    tables: Tables, board: Board, prices: Prices, guide: Guide, runs: Runs, employee: int
) -> None:
    """Fills `runs.cell_cost` with the guided cost and the cap price of all the employee's cells."""
    columns = runs.cell_cost.shape[1]
    stiffness, width, zero = splat(guide.stiffness), splat(guide.noise), splat(0)
    for shift in range(tables.shifts):
        if tables.caps[employee, shift] == 0:
            continue
        strip = _strip(tables, guide, employee, shift)
        requests = (employee * (tables.shifts + 1) + shift) * columns
        for day in range(0, columns, LANES):
            at = shift * columns + day
            cost = multiply(stiffness, add(load(board.surplus, at), splat(0.5)))
            cost = subtract(cost, load(prices.cover, at))
            cost = maximum(cost, subtract(zero, load(tables.steering_under, at)))
            cost = minimum(cost, load(tables.steering_over, at))
            cost = add(cost, load(tables.steering_request, requests + day))
            cost = add(cost, multiply(width, load(prices.noise, strip + day)))
            store(runs.cell_cost, at, add(cost, splat(prices.cap[employee, shift])))
    for day in range(tables.days):
        shift = board.cells[employee, day]
        if shift != OFF:  # the surplus above counted the employee among the others
            own = guided_cost(tables, board, prices, guide, employee, day, shift)
            runs.cell_cost[shift, day] = own + prices.cap[employee, shift]


@kernel
def adjust_cover_prices(tables: Tables, board: Board, prices: Prices, guide: Guide) -> None:
    """Raises the price of each shift that lacks people, and lowers that of each with too many."""
    for at in range(0, prices.cover.size, LANES):
        change = multiply(splat(-guide.price_step), load(board.surplus, at))
        store(prices.cover, at, within_weights(tables, at, add(load(prices.cover, at), change)))


@inlined
def within_weights(tables: Tables, at: int, price: Any) -> Any:
    """A vector of cover prices, clipped to the range from -over to +under."""
    price = minimum(price, load(tables.steering_under, at))
    return maximum(price, subtract(splat(0), load(tables.steering_over, at)))
