"""The moves of settling. They hold only the cells that change, so a commit costs what changes.

An owner cuts a new row into *pieces*, of which any choice keeps the employee's rules. Every rank
then judges each piece again, by the lines alone, as earlier moves of the round have changed them.

In a message, a move is its pieces and then a 0. A piece is a header, and a word for each cell.
"""

import numpy as np

from parallel_roster.solver.guided.settling import gain_on_lines
from parallel_roster.solver.guided.workbench import Workbench
from parallel_roster.solver.model.board import change_cell
from parallel_roster.solver.model.parameters import Parameters
from parallel_roster.solver.rows.by_runs.pieces import JOINED
from parallel_roster.system.jit.arrays import Cells, Ints
from parallel_roster.system.jit.compiler import inlined, subroutine

# A piece's header: its number of cells; what it saves apart from the lines, as a float; and the
# change in the true cost of the employee's cells and of their rules, in two words each.
_CELLS, _OWN_GAIN, _CELL_COST, _RULE_COST, _HEADER = 0, 1, 2, 4, 6
_LOW_BITS = 31
_CELL_BITS = 8  # a cell's word holds its day, its old choice and its new one


def most_words(days: int) -> int:
    """The length of the longest move."""
    return days * (_HEADER + 1) + 1


@subroutine
def write_pieces(
    bench: Workbench, employee: int, new: Cells, rule_change: int, words: Ints, end: int
) -> int:
    """Appends the pieces that `scratch` describes, from `end` on. Returns the new end."""
    scratch, old, (place, cost) = bench.scratch, bench.board.cells[employee], bench.tables.cell_cost
    gains = words.view(np.float32)
    for is_joined in (True, False):
        piece, header, cost_change = -1, 0, 0
        for day in range(len(new)):
            if old[day] == new[day] or (scratch.piece_of[day] == JOINED) != is_joined:
                continue
            if scratch.piece_of[day] != piece:
                piece, header, end, cost_change = scratch.piece_of[day], end, end + _HEADER, 0
                words[header + _CELLS], gains[header + _OWN_GAIN] = 0, -rule_change
                _write_long(words, header + _RULE_COST, rule_change)
            at = place[employee, day]
            cost_change += cost[at, new[day]] - cost[at, old[day]]
            _write_long(words, header + _CELL_COST, cost_change)
            gains[header + _OWN_GAIN] += scratch.own_gains[day]
            words[header + _CELLS] += 1
            words[end] = (((day << _CELL_BITS) + old[day] + 1) << _CELL_BITS) + new[day] + 1
            end += 1
    return end


@subroutine
def commit_move(
    bench: Workbench, sweep: Parameters, employee: int, is_stale: bool, words: Ints, at: int
) -> tuple[int, bool]:
    """Makes the pieces of the move at `at`: if it `is_stale`, only those that still pay.

    Returns where the next move begins, and whether the board has changed.
    """
    board, has_changed = bench.board, False
    while words[at + _CELLS]:
        cells = range(at + _HEADER, at + _HEADER + words[at + _CELLS])
        gain = np.float64(words.view(np.float32)[at + _OWN_GAIN])
        if is_stale:
            for word in cells:
                day, old, new = _cell_in(words[word])
                gain += gain_on_lines(bench, sweep, employee, day, old, new)
        if gain > 0 or not is_stale:
            change, has_changed = _read_long(words, at + _RULE_COST), True
            board.rule_costs[employee] += change
            for word in cells:
                day, old, new = _cell_in(words[word])
                change += change_cell(bench.tables.lines, board, employee, day, old, new)
            board.cost[0] += change + _read_long(words, at + _CELL_COST)
        at += _HEADER + len(cells)
    return at + 1, has_changed


@inlined
def _cell_in(word: int) -> tuple[int, int, int]:
    mask = 2**_CELL_BITS - 1
    return word >> 2 * _CELL_BITS, (word >> _CELL_BITS & mask) - 1, (word & mask) - 1


@inlined
def _write_long(words: Ints, at: int, number: int) -> None:
    words[at], words[at + 1] = number >> _LOW_BITS, number & (2**_LOW_BITS - 1)


@inlined
def _read_long(words: Ints, at: int) -> int:
    return (np.int64(words[at]) << _LOW_BITS) + words[at + 1]
