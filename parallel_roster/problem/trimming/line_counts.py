"""The rules between people, counted so that a change to a few cells is priced at once."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import OFF, RosterArray
from parallel_roster.problem.rules.base import SharedRule
from parallel_roster.problem.rules.forms import Line

_NEVER = 2**200  # more than any roster can cost

CellChange = tuple[int, int, int, int]  # the employee, the day, the old cell and the new


class LineCounts:
    """How many people each line of cover, `apart` and `together` counts on each of its days."""

    def __init__(self, instance: Instance, roster: RosterArray) -> None:
        shared = (rule for rule in instance.rules if isinstance(rule, SharedRule))
        self._lines = [line for rule in shared for line in rule.lines(instance)]
        self._counts: list[dict[int, int]] = []
        self._on_day: list[dict[int, list[int]]] = [{} for _ in range(instance.days)]  # by cell
        self._signs: list[dict[int, int]] = []  # by employee
        for index, line in enumerate(self._lines):
            signs = Counter(line.added)
            signs.subtract(line.subtracted)
            is_there = np.isin(roster[np.ix_([*signs], line.days)], [*line.cells])
            counts = np.array([*signs.values()], np.int64) @ is_there
            self._counts.append(dict(zip(line.days, counts.tolist(), strict=True)))
            self._signs.append(signs)
            for day in line.days:
                for cell in line.cells:
                    self._on_day[day].setdefault(cell, []).append(index)
        self.are_any = bool(self._lines)
        # Whether one person's day off can let another go, as a student's does a mentor.
        self.can_free_others = any(line.subtracted or OFF in line.cells for line in self._lines)

    def loss(self, changes: Iterable[CellChange]) -> int:
        """How much the cost rises. Nothing can pay for missing a hard line by more."""
        loss = 0
        for (index, day), step in self._steps(changes).items():
            line, count = self._lines[index], self._counts[index][day]
            before, after = _misses(line, count), _misses(line, count + step)
            for weight, old, new in zip((line.under, line.over), before, after, strict=True):
                loss += _NEVER * (new > old) if weight is None else weight * (new - old)
        return loss

    def apply(self, changes: Iterable[CellChange]) -> None:
        """Brings the counts up to date with changes that have been made."""
        for (index, day), step in self._steps(changes).items():
            self._counts[index][day] += step

    def _steps(self, changes: Iterable[CellChange]) -> dict[tuple[int, int], int]:
        steps: dict[tuple[int, int], int] = {}
        for employee, day, old, new in changes:
            for cell, direction in ((old, -1), (new, 1)):
                for index in self._on_day[day].get(cell, ()):
                    if sign := self._signs[index].get(employee):
                        steps[index, day] = steps.get((index, day), 0) + sign * direction
        return steps


def _misses(line: Line, count: int) -> tuple[int, int]:
    """The people too few, and too many."""
    return (
        0 if line.least is None else max(0, line.least - count),
        0 if line.most is None else max(0, count - line.most),
    )
