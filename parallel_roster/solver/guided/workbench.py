"""All that the sweeps of one team work on, but for the row searches."""

from functools import cache
from typing import NamedTuple

import numpy as np

from parallel_roster.problem.roster import OFF
from parallel_roster.solver.encoding import Encoding
from parallel_roster.solver.guided.partition import Partition
from parallel_roster.solver.model.board import Board
from parallel_roster.solver.model.tables import Tables
from parallel_roster.system.jit.arrays import Cells, Doubles, Flags, Floats, Longs
from parallel_roster.system.jit.chance import mix
from parallel_roster.system.jit.lanes import LANES, aligned

PARENTS = 2
NOISE_STRIPS = 4096  # a cell's noise is a strip of one fixed table, from a random offset
FIRST_PRICE = 0.05  # of a missing person; too low a price costs less than too high a one


class Prices(NamedTuple):
    """The Lagrange multipliers that steer each employee's choice."""

    line: Floats  # (lines, columns) what one more person on the line is worth
    urgency: Floats  # (lines, columns) a factor on the stiffness
    least_urgency: Floats  # (lines, columns)
    own: Floats  # (employees, words) those that their row searches keep
    noise: Floats  # (NOISE_STRIPS + columns) evenly spread between -1/2 and 1/2


class Scratch(NamedTuple):
    """Room for the work on one employee."""

    cell_cost: Floats  # (choices, columns) what the row searches read
    marks: Floats  # (choices, columns) all 0 between two uses
    by_day: Floats  # (columns + LANES) a figure of one line
    gains: Doubles  # (days) what each cell of a proposed row saves
    own_gains: Doubles  # (days) the part of that which does not depend on others
    piece_of: Longs  # (days) the piece that the cell belongs to
    row: Cells  # (days) the proposed one
    place: Longs  # (lines) where each of the group's lines is in its counts


class Blend(NamedTuple):
    """The fractional roster: a moving average of the rows that each employee has chosen.

    Only an employee's owner knows their entries. Every rank knows those of the lines.
    """

    share: Floats  # (the rank's own employees, choices, columns), or none if it never dives
    rows: Cells  # (employees, days) the latest, which may exceed caps
    feasible_rows: Cells  # the latest that keep all rules
    rule_costs: Longs  # (employees) of those
    ahead: Flags  # (employees) whether the board has yet to get that row
    parents: Cells  # (PARENTS, employees, days)
    group_counts: Floats  # (the partition's lines, columns) what each group adds, in shares
    surplus: Floats  # (lines, columns) what each line counts in shares, less its least
    drift: Floats  # (lines, columns) the recent change of each price in a sweep
    mean_line: Floats  # (lines, columns) the prices, averaged over recent sweeps
    earlier_line: Floats  # (lines, columns) the prices after the latest deflation
    pace: Doubles  # (1) of the deflation


class Workbench(NamedTuple):
    """The one argument that holds it all."""

    tables: Tables
    board: Board
    prices: Prices
    blend: Blend
    scratch: Scratch
    partition: Partition


def make_workbench(
    encoding: Encoding, board: Board, own_prices: Floats, partition: Partition, dives: bool
) -> Workbench:
    """With no blend yet, and a low price on each line that is short while everyone is off."""
    tables, lines, shape = encoding.tables, encoding.tables.lines, board.surplus.shape
    prices = Prices(
        aligned(shape, 0), aligned(shape, 1), aligned(shape, 1), own_prices, _noise(shape[1])
    )
    asked = lines.highest * (lines.idle_surplus < 0)
    prices.line[:] = np.minimum(FIRST_PRICE * encoding.scales.coarse, asked)
    cells = tables.extra_cost.shape[1:]
    blend = Blend(
        share=aligned((dives * int(np.sum(partition.owner == partition.rank)), *cells), 0),
        rows=board.cells.copy(),
        feasible_rows=board.cells.copy(),
        rule_costs=board.rule_costs.copy(),
        ahead=np.zeros(tables.employees, np.bool_),
        parents=np.full((PARENTS, *board.cells.shape), OFF, np.int16),
        group_counts=aligned((len(partition.lines), shape[1]), 0),
        surplus=aligned(shape, 0),
        drift=aligned(shape, 0),
        mean_line=aligned(shape, 0),
        earlier_line=aligned(shape, 0),
        pace=np.zeros(1),
    )
    scratch = Scratch(
        cell_cost=aligned(cells, 0),
        marks=aligned(cells, 0),
        by_day=aligned((shape[1] + LANES,), 0),
        gains=np.zeros(tables.days),
        own_gains=np.zeros(tables.days),
        piece_of=np.zeros(tables.days, np.int64),
        row=np.zeros(tables.days, np.int16),
        place=np.zeros(shape[0], np.int64),
    )
    return Workbench(tables, board, prices, blend, scratch, partition)


@cache
def _noise(columns: int) -> Floats:
    dice = [mix(0, index) % 2**20 for index in range(NOISE_STRIPS + columns)]
    return np.array(np.array(dice) / 2**20 - 0.5, np.float32)
