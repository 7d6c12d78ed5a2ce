"""Moves that are lists of changed cells, as the paper's four mutators make them.

A move is a chain of *steps*. Each step is feasible, and costs nothing or less, once the steps
before it are made. Committing checks that again step by step, so one stale step loses no others.
"""

import time
from abc import ABC, abstractmethod

import numpy as np

from parallel_roster.parallel.mutator import (
    ACCEPTED,
    MOST_MICROSECONDS,
    PENDING,
    PROPOSED,
    SAVED,
    SIZE,
    TOOK,
)
from parallel_roster.solver.paper.board import PaperBoard, assign
from parallel_roster.solver.paper.feasibility import cell_fits
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.system.jit.arrays import Cells, Doubles, Ints, Longs
from parallel_roster.system.jit.chance import mix
from parallel_roster.system.jit.compiler import inlined, kernel, pasted, subroutine

# A change is four int16, in two of the move's words.
EMPLOYEE, DAY, SHIFT, ENDS_STEP = range(4)
WORDS_PER_CHANGE = 2

SLICE_SECONDS = 0.1  # after which a rank reports back, so that the run can save or stop


class ChangeMutator(ABC):
    """All that the four have in common. Each adds only how it evaluates a unit."""

    name: str
    pauses = reprices = True

    def __init__(
        self, tables: ContractTables, board: PaperBoard, units: int, most_changes: int
    ) -> None:
        self.units = units
        self.move_words = 1 + WORDS_PER_CHANGE * most_changes + 1
        self.tally = np.zeros(4)
        self._tables, self._board = tables, board

    @abstractmethod
    def _evaluate_unit(self, unit: int, move: Ints, key: int) -> None:
        """Writes the unit's best move, or leaves it PENDING to go on at the next call."""

    def evaluate(self, units: Longs, moves: Ints, key: int) -> None:
        now = time.perf_counter()
        deadline = now + SLICE_SECONDS
        for unit, move in zip(units.tolist(), moves, strict=True):
            while move[SIZE] == PENDING:
                self._evaluate_unit(unit, move, mix(key, unit))
                began, now = now, time.perf_counter()
                move[TOOK] = min(int(move[TOOK]) + round(1e6 * (now - began)), MOST_MICROSECONDS)
                if now > deadline:
                    return

    def commit(self, moves: Ints, key: int) -> None:
        commit_changes(self._tables, self._board, moves, self.tally)


@pasted
def _change(move: Ints, index: int) -> Cells:
    first = 1 + WORDS_PER_CHANGE * index
    return move[first : first + WORDS_PER_CHANGE].view(np.int16)


@inlined
def room_left(move: Ints) -> int:
    """How many more changes the move can hold."""
    return (len(move) - 2) // WORDS_PER_CHANGE - move[SIZE]


@inlined
def _append(move: Ints, employee: int, day: int, shift: int) -> None:
    change = _change(move, move[SIZE])
    change[EMPLOYEE], change[DAY], change[SHIFT], change[ENDS_STEP] = employee, day, shift, False
    move[SIZE] += 1


@subroutine
def _swap(tables: ContractTables, board: PaperBoard, move: Ints, index: int) -> None:
    """Swaps a change's shift with the board's. So the same call makes it and takes it back."""
    change = _change(move, index)
    employee, day, shift = change[EMPLOYEE], change[DAY], change[SHIFT]
    change[SHIFT] = board.cells[employee, day]
    assign(tables, board, employee, day, shift)


@inlined
def make_change(
    tables: ContractTables, board: PaperBoard, move: Ints, employee: int, day: int, shift: int
) -> None:
    """Adds a change to the move's open step, and makes it on the board until `take_back`."""
    if board.cells[employee, day] != shift:
        _append(move, employee, day, shift)
        _swap(tables, board, move, move[SIZE] - 1)


@inlined
def end_step(move: Ints) -> None:
    """Closes a group of changes that are to be accepted or refused together."""
    if move[SIZE] > 0:
        _change(move, move[SIZE] - 1)[ENDS_STEP] = True


@inlined
def take_back(tables: ContractTables, board: PaperBoard, move: Ints) -> None:
    """Restores the board, which leaves the move complete."""
    for index in range(move[SIZE] - 1, -1, -1):
        _swap(tables, board, move, index)


@kernel
def commit_changes(tables: ContractTables, board: PaperBoard, moves: Ints, tally: Doubles) -> None:
    """Makes each group of changes that is still feasible and pays, and strikes out the rest."""
    for number in range(len(moves)):
        move = moves[number]
        size, first = move[SIZE], 0
        move[SIZE] = 0  # the steps that hold are written again from the front
        for last in range(size):
            if _change(move, last)[ENDS_STEP]:
                before = board.cost[0]
                tally[PROPOSED] += 1
                tally[ACCEPTED] += _commit_step(tables, board, move, first, last + 1)
                tally[SAVED] += before - board.cost[0]
                first = last + 1


@inlined
def _commit_step(
    tables: ContractTables, board: PaperBoard, move: Ints, first: int, end: int
) -> bool:
    before, size = board.cost[0], move[SIZE]
    for index in range(first, end):
        _swap(tables, board, move, index)
    holds = board.cost[0] <= before
    for index in range(first, end):
        change = _change(move, index)
        holds = holds and cell_fits(tables, board, change[EMPLOYEE], change[DAY])
    for index in range(first, end):
        change = _change(move, index)
        employee, day = change[EMPLOYEE], change[DAY]
        if not holds:
            _swap(tables, board, move, index)  # the cells of a step differ, so any order will do
        elif board.cells[employee, day] != change[SHIFT]:
            _append(move, employee, day, board.cells[employee, day])
    return move[SIZE] > size
