"""The roster of the paper's methods, with the totals by which a change to one cell is judged."""

from typing import NamedTuple

import numpy as np

from parallel_roster.problem.roster import OFF, RosterArray
from parallel_roster.solver.rows.by_runs.tables import NO_WEEKEND, ContractTables
from parallel_roster.system.jit.arrays import Cells, Ints, Longs
from parallel_roster.system.jit.compiler import inlined, kernel


class PaperBoard(NamedTuple):
    """A roster under search, with the totals from which a change is priced at once."""

    cells: Cells  # (employees, days)
    surplus: Ints  # (choices, columns) staffed less required
    counts: Longs  # (employees, choices)
    minutes: Longs  # (employees)
    weekends: Longs  # (employees)
    cost: Longs  # (1)


def make_paper_board(tables: ContractTables, roster: RosterArray | None = None) -> PaperBoard:
    """A board that holds `roster`, or one on which everyone is off."""
    board = PaperBoard(
        cells=np.full((tables.employees, tables.days), OFF, np.int16),
        surplus=-tables.required,
        counts=np.zeros((tables.employees, tables.shifts + 1), np.int64),
        minutes=np.zeros(tables.employees, np.int64),
        weekends=np.zeros(tables.employees, np.int64),
        cost=np.array([tables.empty_cost], np.int64),
    )
    board.counts[:, OFF] = tables.days
    if roster is not None:
        set_roster(tables, board, np.array(roster, np.int16, order="C"))
    return board


@inlined
def joining_cost(tables: ContractTables, shift: int, day: int, surplus: int) -> int:
    """The change in cover cost when one person joins a shift that has this surplus."""
    return -tables.under[shift, day] if surplus < 0 else tables.over[shift, day]


@inlined
def cost_to_join(
    tables: ContractTables, board: PaperBoard, employee: int, day: int, shift: int
) -> int:
    """The change in cost if an employee who is off that day takes the shift."""
    cover = joining_cost(tables, shift, day, board.surplus[shift, day])
    return cover + tables.request[employee, shift, day]


@inlined
def cost_to_leave(tables: ContractTables, board: PaperBoard, employee: int, day: int) -> int:
    """The change in cost if the employee gives up that day's shift."""
    shift = board.cells[employee, day]
    cover = joining_cost(tables, shift, day, board.surplus[shift, day] - 1)
    return -cover - tables.request[employee, shift, day]


@inlined
def weekends_gained(
    tables: ContractTables, board: PaperBoard, employee: int, day: int, shift: int
) -> int:
    """The change in weekends worked if the cell were set to `shift`."""
    mate = tables.weekend_mate[day]
    if mate == NO_WEEKEND or (mate != day and board.cells[employee, mate] != OFF):
        return 0
    return int(shift != OFF) - int(board.cells[employee, day] != OFF)


@inlined
def assign(tables: ContractTables, board: PaperBoard, employee: int, day: int, shift: int) -> None:
    """Sets one cell, whether or not the rules allow it."""
    old = board.cells[employee, day]
    board.weekends[employee] += weekends_gained(tables, board, employee, day, shift)
    board.minutes[employee] += tables.minutes[shift] - tables.minutes[old]
    board.cost[0] += cost_to_leave(tables, board, employee, day)
    board.surplus[old, day] -= 1
    board.counts[employee, old] -= 1
    board.cost[0] += cost_to_join(tables, board, employee, day, shift)
    board.surplus[shift, day] += 1
    board.counts[employee, shift] += 1
    board.cells[employee, day] = shift


@kernel
def set_row(tables: ContractTables, board: PaperBoard, employee: int, row: Cells) -> None:
    """Gives an employee a new row, and updates the totals and the cost."""
    for day in range(tables.days):
        if board.cells[employee, day] != row[day]:
            assign(tables, board, employee, day, row[day])


@kernel
def set_roster(tables: ContractTables, board: PaperBoard, roster: Cells) -> None:
    """Gives everyone a new row, and updates the totals and the cost."""
    for employee in range(tables.employees):
        set_row(tables, board, employee, roster[employee])
