"""Takes from a proposed row the pieces that still pay.

A proposal was planned against an older board, and with prices in place of the caps. It is cut
wherever it and the current row are in the same state: the same run so far, last shifts that allow
the same successors, and the same minutes and weekends. Any choice of pieces is then feasible,
but for the caps, which are counted here.
"""

from typing import NamedTuple

import numpy as np

from parallel_roster.problem.roster import OFF
from parallel_roster.solver.rows.by_runs.caps import count_shifts
from parallel_roster.solver.rows.by_runs.tables import NO_WEEKEND, ContractTables
from parallel_roster.system.jit.arrays import Cells, Doubles, Flags, Floats, Longs
from parallel_roster.system.jit.compiler import inlined, subroutine

JOINED = 0  # the number of the one piece that may lie on several stretches of days


class Pieces(NamedTuple):
    """The stretches in which a proposed row differs from the current one, and their gains."""

    successors: Longs  # (choices) equal for shifts that allow the same successors
    start: Longs  # (pieces) its first changed day
    end: Longs  # (pieces)
    gain: Doubles  # (pieces) what its cells save
    cap_gain: Doubles  # (pieces) cap prices saved
    taken: Flags  # (pieces)
    excess: Longs  # (choices) shifts over the cap, with the pieces taken
    net: Longs  # (choices) what one piece adds; all 0 between two uses


def make_pieces(tables: ContractTables) -> Pieces:
    """Allocates room for as many pieces as there are days."""
    _, successors = np.unique(tables.may_follow, axis=0, return_inverse=True)
    return Pieces(
        successors=successors.ravel().astype(np.int64),
        start=np.zeros(tables.days, np.int64),
        end=np.zeros(tables.days, np.int64),
        gain=np.zeros(tables.days),
        cap_gain=np.zeros(tables.days),
        taken=np.zeros(tables.days, np.bool_),
        excess=np.zeros(tables.shifts + 1, np.int64),
        net=np.zeros(tables.shifts + 1, np.int64),
    )


@subroutine
def keep_paying_pieces(
    tables: ContractTables,
    pieces: Pieces,
    is_quench: bool,
    employee: int,
    cap_prices: Floats,
    gains: Doubles,
    old: Cells,
    new: Cells,
    piece_of: Longs,
) -> bool:
    """Returns whether any piece pays. If so, the others are reset in `new` to the `old` row.

    `gains` holds what each day's new cell saves. `piece_of` gets the number of each changed day's
    piece, such that any choice of those numbers keeps the caps too.
    """
    count = _cut(tables, pieces, employee, old, new)
    count_shifts(old, pieces.excess)
    for shift in range(tables.shifts + 1):
        pieces.excess[shift] -= tables.caps[employee, shift]
    for piece in range(count):
        gain = cap_gain = 0.0
        for day in range(pieces.start[piece], pieces.end[piece]):
            if old[day] != new[day]:
                gain += gains[day]
                cap_gain += 0.0 if old[day] == OFF else cap_prices[old[day]]
                cap_gain -= 0.0 if new[day] == OFF else cap_prices[new[day]]
        pieces.gain[piece], pieces.cap_gain[piece] = gain, cap_gain
        pieces.taken[piece] = False
        if gain + cap_gain > 0:
            _toggle(pieces, piece, old, new)
    _respect_caps(pieces, count, old, new)
    _undo_needless_losses(pieces, count, old, new)
    if is_quench:  # now a wrong cap price must not cost anything
        total = 0.0
        for piece in range(count):
            total += pieces.gain[piece] * pieces.taken[piece]
        if total < 0:
            return False

    kept = 0
    for piece in range(count):
        kept += pieces.taken[piece]
        if not pieces.taken[piece]:
            for day in range(pieces.start[piece], pieces.end[piece]):
                new[day] = old[day]
    _number_pieces(pieces, count, old, new, piece_of)
    return kept > 0


@inlined
def _number_pieces(pieces: Pieces, count: int, old: Cells, new: Cells, piece_of: Longs) -> None:
    """Where one piece makes room under a cap for another, both get the number JOINED."""
    # Each shift's excess if all pieces that give it up were dropped, and the others taken.
    worst, net = pieces.excess, pieces.net
    for is_numbering in (False, True):
        for piece in range(count):
            days, number = range(pieces.start[piece], pieces.end[piece]), JOINED + 1 + piece
            for day in days:
                net[old[day]] -= 1
                net[new[day]] += 1
            for day in days:
                for shift in (old[day], new[day]):
                    if not is_numbering:
                        worst[shift] += max(0, -net[shift])
                    elif net[shift] and worst[shift] > 0:
                        number = JOINED
                    net[shift] = 0
            for day in days:
                piece_of[day] = number


@inlined
def _run_after(run: int, shift: int, min_off: int) -> int:
    """Days worked in a row or, if not positive, minus the days of rest that are still owed."""
    if shift != OFF:
        return max(run, 0) + 1
    return 1 - min_off if run > 0 else min(run + 1, 0)


@inlined
def _cut(tables: ContractTables, pieces: Pieces, employee: int, old: Cells, new: Cells) -> int:
    min_off = tables.contract[employee].min_off
    count = old_run = new_run = minutes = weekends = 0
    apart = False
    for day in range(tables.days):
        was, now = old[day], new[day]
        old_run, new_run = _run_after(old_run, was, min_off), _run_after(new_run, now, min_off)
        if not apart:
            if was == now:
                continue
            pieces.start[count], apart = day, True
        minutes += tables.minutes[now] - tables.minutes[was]
        mate = tables.weekend_mate[day]
        if mate != NO_WEEKEND:
            weekends += now != OFF and (mate >= day or new[mate] == OFF)
            weekends -= was != OFF and (mate >= day or old[mate] == OFF)
        alike = old_run == new_run and pieces.successors[was] == pieces.successors[now]
        if (alike and minutes == 0 and weekends == 0) or day == tables.days - 1:
            pieces.end[count], apart = day + 1, False
            count += 1
    return count


@inlined
def _toggle(pieces: Pieces, piece: int, old: Cells, new: Cells) -> int:
    """Takes or drops a piece, and returns the change in the number of shifts over their caps."""
    lost, won = (new, old) if pieces.taken[piece] else (old, new)
    pieces.taken[piece] = not pieces.taken[piece]
    change = 0
    for day in range(pieces.start[piece], pieces.end[piece]):
        change -= pieces.excess[lost[day]] > 0
        pieces.excess[lost[day]] -= 1
        pieces.excess[won[day]] += 1
        change += pieces.excess[won[day]] > 0
    return change


@inlined
def _respect_caps(pieces: Pieces, count: int, old: Cells, new: Cells) -> None:
    """Drops the pieces that gain least for the excess that they cause, until there is none."""
    excess = 0
    for over in pieces.excess:
        excess += max(over, 0)
    while excess > 0:
        worst, worst_rank = -1, (True, np.inf)
        for piece in range(count):
            if pieces.taken[piece]:
                relief = -_toggle(pieces, piece, old, new)
                _toggle(pieces, piece, old, new)
                gain = pieces.gain[piece] + pieces.cap_gain[piece]
                rank = (relief <= 0, gain / max(relief, 1))
                if rank < worst_rank:
                    worst, worst_rank = piece, rank
        excess += _toggle(pieces, worst, old, new)


@inlined
def _undo_needless_losses(pieces: Pieces, count: int, old: Cells, new: Cells) -> None:
    """Cap prices are only an estimate: a piece is decided without them where the caps allow."""
    for piece in range(count):
        if pieces.taken[piece] != (pieces.gain[piece] > 0) and _toggle(pieces, piece, old, new) > 0:
            _toggle(pieces, piece, old, new)
