"""The table of lines as the kernels read it.

Each cell has one *plain* line, which counts everyone on that cell alone, so that the kernels reach
it without a list. Where an instance has no such cover, a blank line stands in, which costs
nothing. All other lines are reached through the employees' memberships.
"""

from typing import NamedTuple

import numpy as np

from parallel_roster.problem.instance import OFF
from parallel_roster.problem.limits import HARD_PENALTY
from parallel_roster.problem.line_table import DAY_BEFORE, SAME_DAY, LineTable
from parallel_roster.system.jit.arrays import Flags, Floats, Ints, Longs
from parallel_roster.system.jit.lanes import aligned, padded


class Lines(NamedTuple):
    """The lines of a `LineTable`, and then the blank one. A *surplus* is a count less its least."""

    idle_surplus: Ints  # (lines, columns) with everyone off
    slack: Ints  # (lines, columns) the most, less the least
    under: Longs  # (lines, columns) HARD_PENALTY where it is hard
    over: Longs  # (lines, columns)
    highest: Floats  # (lines, columns) the range of its price
    lowest: Floats  # (lines, columns)
    plain: Longs  # (choices) the cell's plain line
    is_plain: Flags  # (lines)
    # A *selection* is the cells on which a line counts someone. Each line has one, and its
    # partners have another.
    holds: Flags  # (selections, lags, choices)
    # The same as a list of *terms*, one selection after another.
    term_cell: Longs  # (terms)
    term_lag: Longs  # (terms)
    terms_from: Longs  # (selections + 1)
    # The memberships of the other lines, but for those in which an employee can never count.
    line: Longs  # (memberships)
    selection: Longs  # (memberships)
    sign: Longs  # (memberships)
    memberships_from: Longs  # (employees + 1)


def make_lines(table: LineTable, may_have: Flags, dearest: float) -> Lines:
    """Lays out the table, with no price to pass `dearest`.

    `may_have` says, for each employee and choice, whether they can have it on any day at all.
    """
    (employees, choices), (count, days) = may_have.shape, table.least.shape
    plain = np.full(choices, count)
    for number in _plain_cover(table, employees)[::-1]:
        plain[table.holds[number, SAME_DAY]] = number
    is_plain = np.isin(np.arange(count + 1), plain)

    member = np.repeat(np.arange(employees), np.diff(table.memberships_from))
    is_kept = ~is_plain[table.line]
    cells = table.holds_of(is_kept).any(axis=1)
    is_kept[is_kept] = (cells & may_have[member[is_kept]]).any(axis=1)
    line, sign = table.line[is_kept], table.sign[is_kept]

    selection = line + (count + 1) * table.is_partner[is_kept]
    blank = np.zeros((1, 2, choices), np.bool_)
    holds = np.concatenate([table.holds, blank, table.partner_holds, blank])
    least, most, under, over = (
        np.pad(figure, ((0, 1), (0, padded(days) - days))) for figure in table[:4]
    )
    people = np.bincount(selection, sign, len(holds)).astype(np.int64)
    people[: count + 1] += employees * is_plain
    idle = -least
    for lag in (SAME_DAY, DAY_BEFORE):
        idle[:, lag:days] += (people * holds[:, lag, OFF]).reshape(2, -1, 1).sum(axis=0)
    highest, lowest = aligned(least.shape, 0), aligned(least.shape, 0)
    highest[:], lowest[:] = np.minimum(under, dearest), -np.minimum(over, dearest)
    _, term_lag, term_cell = np.nonzero(holds)
    return Lines(
        idle_surplus=idle.astype(np.int32),
        slack=(most - least).astype(np.int32),
        under=under,
        over=over,
        highest=highest,
        lowest=lowest,
        plain=plain,
        is_plain=is_plain,
        holds=holds,
        term_cell=term_cell.copy(),
        term_lag=term_lag.copy(),
        terms_from=np.cumsum([0, *holds.sum(axis=(1, 2))]),
        line=line,
        selection=selection,
        sign=sign,
        memberships_from=np.searchsorted(member[is_kept], np.arange(employees + 1)),
    )


def _plain_cover(table: LineTable, employees: int) -> Longs:
    """The lines that ask, on each of their days and at a cost, for so many of anyone on a cell."""
    count = len(table.least)
    is_everyone = np.bincount(table.line, table.sign * ~table.is_partner, count) == employees
    is_one_cell = (table.holds.sum(axis=2) == (1, 0)).all(axis=1)
    is_soft = np.maximum(table.under, table.over) < HARD_PENALTY
    is_exact = (is_soft & (table.least == table.most)).all(axis=1)
    return np.flatnonzero(is_everyone & is_one_cell & is_exact)
