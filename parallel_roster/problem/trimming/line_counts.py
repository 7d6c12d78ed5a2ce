"""The rules between people, counted so that a change to a few cells is priced at once."""

from collections import Counter
from collections.abc import Iterable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import OFF, RosterArray
from parallel_roster.problem.rule_keys import Staff
from parallel_roster.problem.rules.base import SharedRule
from parallel_roster.problem.rules.forms import Weight

_NEVER = 2**200  # more than any roster can cost

_Array = NDArray[np.int64]
CellChange = tuple[int, int, int, int]  # the employee, the day, the old cell and the new


class LineCounts:
    """How many people each line of cover, `apart` and `together` counts on each of its days."""

    def __init__(self, instance: Instance, roster: RosterArray) -> None:
        shared = [rule for rule in instance.rules if isinstance(rule, SharedRule)]
        lines = [(rule, line) for rule in shared for line in rule.lines(instance)]
        self._lines = [line for _, line in lines]
        self._is_plain = [bool(rule.clause) for rule, _ in lines]
        self._counts: list[dict[int, int]] = []
        self._signs: list[dict[int, int]] = []  # by employee
        # By day and cell, the lines that count it, each with the day for which it does.
        self._counted: list[dict[int, list[tuple[int, int]]]] = [{} for _ in range(instance.days)]
        signs_of = cache(_signs)  # thousands of lines may count the same people
        for index, line in enumerate(self._lines):
            signs, staff, factors = signs_of(line.added, line.subtracted)
            counts = dict.fromkeys(line.days, 0)
            for lag, cells in enumerate((line.cells, line.cells_before)):
                if cells and (days := [day - lag for day in line.days if day >= lag]):
                    people = factors @ np.isin(roster[staff[:, None], days], [*cells])
                    for day, count in zip(days, people.tolist(), strict=True):
                        counts[day + lag] += count
                        for cell in cells:
                            self._counted[day].setdefault(cell, []).append((index, day + lag))
            self._counts.append(counts)
            self._signs.append(signs)
        self.are_all_plain = all(self._is_plain)
        # Whether one person's day off can let another go, as a student's does a mentor.
        self.can_free_others = any(
            line.subtracted or OFF in line.cells | line.cells_before for line in self._lines
        )

    def is_staffing(self, day: int, shift: int) -> bool:
        """Whether the plain cover asks for all who are on the shift, or charges for spare ones."""
        for index, _ in self._counted[day].get(shift, ()):
            if self._is_plain[index]:
                line = self._lines[index]
                return bool(line.over) or self._counts[index][day] <= (line.least or 0)
        return False

    def loss(self, changes: Iterable[CellChange]) -> int:
        """How much the cost rises. Nothing can pay for missing a hard line by more."""
        loss = 0
        for (index, day), step in self._steps(changes).items():
            line, old = self._lines[index], self._counts[index][day]
            if line.least is not None:
                loss += _price(line.under, line.least - old, line.least - old - step)
            if line.most is not None:
                loss += _price(line.over, old - line.most, old + step - line.most)
        return loss

    def apply(self, changes: Iterable[CellChange]) -> None:
        """Brings the counts up to date with changes that have been made."""
        for (index, day), step in self._steps(changes).items():
            self._counts[index][day] += step

    def _steps(self, changes: Iterable[CellChange]) -> dict[tuple[int, int], int]:
        steps: dict[tuple[int, int], int] = {}
        for employee, day, old, new in changes:
            for cell, direction in ((old, -1), (new, 1)):
                for key in self._counted[day].get(cell, ()):
                    if sign := self._signs[key[0]].get(employee):
                        steps[key] = steps.get(key, 0) + sign * direction
        return steps


def _signs(added: Staff, subtracted: Staff) -> tuple[Counter[int], _Array, _Array]:
    """What each person adds to a count, by employee, and the same as two arrays."""
    signs = Counter(added)
    signs.subtract(subtracted)
    return signs, np.array([*signs], np.int64), np.array([*signs.values()], np.int64)


def _price(weight: Weight, old: int, new: int) -> int:
    """Of a change in how far a count is beyond a limit. Below 0 it is within."""
    rise = (new if new > 0 else 0) - (old if old > 0 else 0)
    return _NEVER * (rise > 0) if weight is None else weight * rise
