"""A roster in the course of trimming, and what a change to some of its rows would cost."""

import math
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import OFF, RosterArray
from parallel_roster.problem.terms import terms_of
from parallel_roster.problem.trimming.line_counts import Changes, LineCounts
from parallel_roster.problem.trimming.row_account import RowAccount


class Ledger:
    """Cover and the other rules between people tie the rows together. Each row has an account too.

    The work on it asks `must_stop` often, and then leaves the roster as it is.
    """

    def __init__(
        self, instance: Instance, roster: RosterArray, must_stop: Callable[[], bool] = lambda: False
    ) -> None:
        self.instance, self.must_stop, self.lines = (
            instance,
            must_stop,
            LineCounts(instance, roster),
        )
        people = zip(instance.employees, roster.tolist(), strict=True)
        self.accounts = [RowAccount(instance, employee, row) for employee, row in people]
        self._fixed_days = [{day for day, _ in instance.fixed_cells(e)} for e in instance.employees]
        # By day and cell, how many more people the plain cover takes as asked for.
        self._room = np.full((instance.days, len(instance.shifts) + 1), -math.inf)
        for day, shift, required, _, over in terms_of(instance).cover:
            self._room[day, shift] = math.inf if over else required
        np.subtract.at(self._room, (np.arange(instance.days), roster), 1)

    @property
    def rows(self) -> list[list[int]]:
        """A row that changes becomes a new list."""
        return [account.row for account in self.accounts]

    def rise(self, changes: Mapping[int, Changes]) -> float:
        """Of the whole cost, by these changes of each employee. A hard rule makes it infinite."""
        rise = 0.0
        for employee, cells in changes.items():
            if (rise := rise + self.accounts[employee].rise(cells)) == math.inf:
                return rise
        return rise + self.lines.loss(changes)

    def apply(self, changes: Mapping[int, Changes]) -> None:
        """Makes them, and keeps all counts in step."""
        self.lines.apply(changes)
        for employee, cells in changes.items():
            for day, cell in cells.items():
                self._room[day, self.accounts[employee].row[day]] += 1
                self._room[day, cell] -= 1
            self.accounts[employee].apply(cells)

    def is_unasked(self, employee: int, day: int, shift: int) -> bool:
        """Whether it is a shift that no plain cover, wish or pin asks for."""
        if shift == OFF or self._room[day, shift] >= 0 or day in self._fixed_days[employee]:
            return False
        return day not in self.accounts[employee].wished_days

    def fillers(self, staff: Iterable[int]) -> list[tuple[int, int]]:
        """The employee and the day of each unasked shift that the lines could do without."""
        found = []
        for employee in staff:
            row = enumerate(self.accounts[employee].row)
            if days := [day for day, shift in row if self.is_unasked(employee, day, shift)]:
                losses = self.lines.losses_if_off(employee)
                found += [(employee, day) for day in days if not losses[day]]
        return found
