"""The rules between people, counted so that a change to a few rows is priced at once."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.limits import HARD_PENALTY
from parallel_roster.problem.line_table import DAY_BEFORE, SAME_DAY, make_line_table
from parallel_roster.problem.roster import OFF, RosterArray

Changes = Mapping[int, int]  # the new cells of one row, by day

_Longs = NDArray[np.int64]


class LineCounts:
    """How many people each line counts on each day. It keeps a roster of its own.

    A *loss* is a rise in the lines' cost. It is infinite if any hard one is missed by more.
    """

    def __init__(self, instance: Instance, roster: RosterArray) -> None:
        self._table = table = make_line_table(instance)
        self._roster = roster.copy()
        self.has_lags = bool(table.holds[:, DAY_BEFORE].any())
        # Whether one person's day off can let another go, as a student's does a mentor.
        self.can_free_others = bool((table.sign < 0).any() or table.holds[..., OFF].any())
        self._counts = np.zeros_like(table.least)
        for employee, row in enumerate(roster):
            lines, people = self._counted(employee, row)
            self._counts[lines] += people

    def lines_of(self, employee: int) -> _Longs:
        """Those that count the employee."""
        return self._table.line[self._table.memberships(employee)]

    def losses_if_off(self, employee: int) -> NDArray[np.float64]:
        """By day, the loss if the employee had that day off, and no other."""
        row = self._roster[employee]
        lines, same = self._counted_at(SAME_DAY, employee, row, OFF)
        losses = self._rise(lines, slice(None), -same)
        if self.has_lags:
            _, later = self._counted_at(DAY_BEFORE, employee, row[:-1], OFF)
            losses[:-1] += self._rise(lines, slice(1, None), -later)
        return losses

    def loss(self, changes: Mapping[int, Changes]) -> float:
        """Of these changes, which are by employee."""
        days, steps = self._steps(changes)
        lines = np.flatnonzero(steps.any(axis=1))
        return float(self._rise(lines, days, steps[lines]).sum())

    def apply(self, changes: Mapping[int, Changes]) -> None:
        """Makes them."""
        days, steps = self._steps(changes)
        self._counts[:, days] += steps
        for employee, cells in changes.items():
            self._roster[employee, [*cells]] = [*cells.values()]

    def _steps(self, changes: Mapping[int, Changes]) -> tuple[slice, _Longs]:
        """Some days, and by how much each line's count would change on each."""
        touched = [day for cells in changes.values() for day in cells] or [0]
        first = min(touched)
        days = slice(first, min(max(touched) + 2, self._roster.shape[1]))
        steps = np.zeros_like(self._counts[:, days])
        for employee, cells in changes.items():
            old = self._roster[employee, days]
            new = old.copy()
            new[[day - first for day in cells]] = [*cells.values()]
            lines, people = self._counted(employee, new)
            steps[lines] += people - self._counted(employee, old)[1]
        return days, steps

    def _counted(self, employee: int, cells: RosterArray) -> tuple[_Longs, _Longs]:
        """The employee's lines, and what these cells of some days in a row add to each."""
        lines, people = self._counted_at(SAME_DAY, employee, cells)
        if self.has_lags:
            people[:, 1:] += self._counted_at(DAY_BEFORE, employee, cells[:-1])[1]
        return lines, people

    def _counted_at(
        self, lag: int, employee: int, cells: RosterArray, instead_of: int | None = None
    ) -> tuple[_Longs, _Longs]:
        own = self._table.memberships(employee)
        lines = self._table.line[own]
        by_cell = self._table.holds_of(own)[:, lag] * self._table.sign[own, None]
        if instead_of is not None:
            by_cell -= by_cell[:, [instead_of]]
        return lines, by_cell[:, cells]

    def _rise(self, lines: _Longs, days: slice, steps: _Longs) -> NDArray[np.float64]:
        """By day, the loss of these steps in the counts."""
        at, columns = np.nonzero(steps)
        places, table = (lines[at], columns + (days.start or 0)), self._table
        old, step, losses = self._counts[places], steps[at, columns], np.zeros(len(at))
        sides = (table.least, table.under, -1), (table.most, table.over, 1)
        for limit, weights, sign in sides:
            beyond, weight = sign * (old - limit[places]), weights[places]
            rise = np.maximum(beyond + sign * step, 0) - np.maximum(beyond, 0)
            losses += np.where(weight < HARD_PENALTY, weight * rise, np.where(rise > 0, np.inf, 0))
        return np.bincount(columns, losses, steps.shape[1]).astype(np.float64)
