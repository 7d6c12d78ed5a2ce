"""The blend mutator for any rules: the Frank-Wolfe method, with lines in the place of cover.

Each employee works a weighted average of rows, and one more is mixed in. `mutators.blend` says how
inertia hardens that average into a roster. Here prices have no momentum, which makes them swing.
"""

from typing import NamedTuple

import numpy as np

from parallel_roster.parallel.mutator import ACCEPTED, PROPOSED, SAVED, SIZE
from parallel_roster.parallel.timing import stamp
from parallel_roster.problem.roster import OFF
from parallel_roster.solver.guided.blend import LEAST_SHARE, PARENTS, Stir, without_dust
from parallel_roster.solver.guided.general_prices import (
    GeneralPrices,
    mark_row,
    reward_cells,
    sum_of_cells,
    worth,
)
from parallel_roster.solver.guided.general_settling import (
    EMPLOYEE,
    adopt_prices,
    move_words,
    row_in,
    search_from,
)
from parallel_roster.solver.model.general import GeneralBoard, GeneralTables, place_row
from parallel_roster.solver.paper.board import copy_row
from parallel_roster.solver.rows.by_graph.workspace import Workspace
from parallel_roster.system.jit.arrays import Cells, Doubles, Flags, Floats, Ints, Longs
from parallel_roster.system.jit.clock import nanoseconds
from parallel_roster.system.jit.compiler import PartialKernel, inlined, kernel
from parallel_roster.system.jit.lanes import (
    LANES,
    add,
    aligned,
    load,
    maximum,
    multiply,
    splat,
    store,
    subtract,
)


class GeneralBlend(NamedTuple):
    """A fractional roster, and the recent course of its prices."""

    rows: Cells  # (employees, days) the latest
    ahead: Flags  # (employees) whether the board has yet to get that row
    share: Floats  # (employees, choices, columns)
    level: Floats  # (lines, columns) what each line counts, in shares
    mean_line: Floats  # prices, averaged over recent sweeps
    parents: Cells  # (PARENTS, employees, days)


class GeneralBlender(NamedTuple):
    """What the kernels of the mutator work with."""

    blend: GeneralBlend
    prices: GeneralPrices
    work: Workspace
    change: Floats  # (choices, columns) room for the change in one employee's shares
    tally: Doubles


class GeneralBlendMutator:
    """Set `stir` before each sweep. `catch_up` gives the board the latest rows."""

    name = "blend"
    pauses = reprices = False
    stir: Stir

    def __init__(
        self, tables: GeneralTables, board: GeneralBoard, prices: GeneralPrices, work: Workspace
    ) -> None:
        self.units, self.move_words = tables.employees, move_words(tables)
        self.tally = np.zeros(4)
        self.blend = GeneralBlend(
            rows=board.cells.copy(),
            ahead=np.zeros(tables.employees, np.bool_),
            share=aligned(tables.steering_cost.shape, 0),
            level=aligned(prices.line.shape, 0),
            mean_line=aligned(prices.line.shape, 0),
            parents=np.full((PARENTS, *board.cells.shape), OFF, np.int16),
        )
        change = aligned(work.steps.cell_cost.shape, 0)
        self.blender = GeneralBlender(self.blend, prices, work, change, self.tally)
        self._board = board
        self.sweep = PartialKernel(visit_blends, tables, self.blender, True)
        self.adjust_prices = PartialKernel(adjust_blend_prices, tables, self.blender)
        self._propose = PartialKernel(visit_blends, tables, self.blender, False)
        self._mix_in = PartialKernel(mix_in, tables, self.blender)
        self.catch_up = PartialKernel(catch_up, tables, board, self.blender)

    def begin(self, parents: Cells | None = None) -> None:
        """Makes the blend equal to the board."""
        blend, cells = self.blend, self._board.cells
        employees, days = np.indices(cells.shape)
        blend.share[:] = 0
        blend.share[employees, cells, days] = 1
        blend.rows[:], blend.parents[:] = cells, OFF if parents is None else parents
        blend.ahead[:], blend.level[:] = False, self._board.level
        blend.mean_line[:] = self.blender.prices.line

    def evaluate(self, units: Longs, moves: Ints, key: int) -> None:
        self._propose(self.stir, units, moves)

    def commit(self, moves: Ints, key: int) -> None:
        self._mix_in(self.stir, moves)


@kernel
def visit_blends(
    tables: GeneralTables,
    blender: GeneralBlender,
    commits: bool,
    stir: Stir,
    employees: Longs,
    moves: Ints,
) -> None:
    """Writes the next row for each of the employees. If it `commits`, it mixes them in whenever
    `moves` is full, and so plays a whole sweep."""
    for index, employee in enumerate(employees):
        began, slot, latest = nanoseconds(), index % len(moves), blender.blend.rows[employee]
        _price_cells(tables, blender, stir, employee)
        prices, work = blender.prices, blender.work
        search_from(tables, prices, work, stir.cap_step, employee, latest, moves[slot])
        stamp(moves[slot], began)
        if commits and (slot + 1 == len(moves) or index + 1 == len(employees)):
            mix_in(tables, blender, stir, moves[: slot + 1])


@inlined
def _price_cells(tables: GeneralTables, blender: GeneralBlender, stir: Stir, employee: int) -> None:
    lines, blend, cell_cost = tables.lines, blender.blend, blender.work.steps.cell_cost
    columns, first = cell_cost.shape[1], employee * cell_cost.size
    for at in range(0, cell_cost.size, LANES):
        inertia = stir.inertia * (at < cell_cost.size - columns)  # a day off has none
        habit = multiply(splat(inertia), subtract(load(blend.share, first + at), splat(0.5)))
        store(cell_cost, at, subtract(load(tables.steering_cost, first + at), habit))
    for member in range(lines.memberships_from[employee], lines.memberships_from[employee + 1]):
        line = lines.line[member]
        for day in range(0, columns, LANES):
            at = line * columns + day
            value = worth(lines, blender.prices, at, stir.stiffness, load(blend.level, at))
            reward_cells(lines, line, cell_cost, day, multiply(splat(lines.sign[member]), value))
    for parent in range(PARENTS if stir.pull > 0 else 0):
        for day, cell in enumerate(blend.parents[parent, employee]):
            if cell != OFF:
                cell_cost[cell, day] -= stir.pull


@kernel
def mix_in(tables: GeneralTables, blender: GeneralBlender, stir: Stir, moves: Ints) -> None:
    """Gives each move's row its weight in the blend, and fades the employee's earlier rows."""
    lines, blend, change = tables.lines, blender.blend, blender.change
    columns = change.shape[1]
    for index in range(len(moves)):
        employee, row = moves[index, EMPLOYEE], row_in(tables, moves[index])
        adopt_prices(tables, blender.prices, moves[index])
        copy_row(row, blend.rows[employee])
        blend.ahead[employee] |= moves[index, SIZE] > 0
        blender.tally[PROPOSED] += 1
        blender.tally[ACCEPTED] += moves[index, SIZE]

        first = employee * change.size
        for at in range(0, change.size, LANES):
            store(change, at, splat(0))
        mark_row(row, change, 1)
        for at in range(0, change.size, LANES):
            share = load(blend.share, first + at)
            gain = multiply(splat(stir.weight), subtract(load(change, at), share))
            store(change, at, gain)
            store(blend.share, first + at, maximum(add(share, gain), splat(LEAST_SHARE)))
        for member in range(lines.memberships_from[employee], lines.memberships_from[employee + 1]):
            line, sign = lines.line[member], splat(lines.sign[member])
            for day in range(0, columns, LANES):
                at, gain = line * columns + day, sum_of_cells(lines, line, change, day)
                store(blend.level, at, add(load(blend.level, at), multiply(sign, gain)))


@kernel
def catch_up(tables: GeneralTables, board: GeneralBoard, blender: GeneralBlender) -> None:
    """Puts each employee's latest row on the board."""
    blend, before = blender.blend, board.cost[0]
    for employee in range(tables.employees):
        if blend.ahead[employee]:
            place_row(tables, board, employee, blend.rows[employee])
            blend.ahead[employee] = False
    blender.tally[SAVED] += before - board.cost[0]


@kernel
def adjust_blend_prices(tables: GeneralTables, blender: GeneralBlender, stir: Stir) -> None:
    """Raises the price of each line that the blend leaves short, and lowers the others'."""
    blend, prices = blender.blend, blender.prices.line
    for at in range(0, prices.size, LANES):
        new = worth(tables.lines, blender.prices, at, stir.price_step, load(blend.level, at))
        store(prices, at, new)
        mean = load(blend.mean_line, at)
        change = multiply(splat(stir.averaging), subtract(new, mean))
        store(blend.mean_line, at, without_dust(add(mean, change)))
