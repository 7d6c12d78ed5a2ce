"""Limits on days in a row: of work, of rest, or of certain shifts."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import ClassVar

from parallel_roster.problem.core import OFF, Employee, Problem
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.employment import excused_days
from parallel_roster.problem.rules.forms import Automaton, RowForm, SequenceCharge
from parallel_roster.problem.rules.wording import cell_words, range_words


@dataclass(frozen=True, kw_only=True)
class Run(RowRule):
    """Each stretch of days in a row on `shifts` lasts from `min` to `max` days.

    Each day too few or too many is charged, but for those too many that lie in the history. A run
    at either end of what is known may go on outside it, so it has no minimum. A sick day is
    in no run, and the runs beside it have no minimum either.
    """

    kind = "run"
    titles: ClassVar = {
        "max_run": "the limit on days in a row",
        "min_run": "the least days in a row",
        "min_off": "the least days off in a row",
    }

    shifts: frozenset[int]
    min: int | None = None
    max: int | None = None

    @property
    def looks_back(self) -> int:
        return max(self.min or 0, self.max or 0) + 1

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        end = earliest = -len(employee.history)
        excused = excused_days(instance, employee)
        counts = [*map(self.shifts.__contains__, [*employee.history, *row])]
        for day in excused:
            counts[day - earliest] = False
        for inside, run in groupby(counts):
            length = len(list(run))
            start, end = end, end + length
            if not inside or end < 0:
                continue
            is_whole = (
                earliest < start and end < instance.days and not excused.keys() & {start - 1, end}
            )
            if self.max is not None and end > 0 and length > self.max:
                amount, limit = min(length - self.max, end), f"at most {self.max} allowed"
            elif self.min and length < self.min and is_whole:
                amount, limit = self.min - length, f"at least {self.min} needed"
            else:
                continue
            verb, before = "has" if OFF in self.shifts else "works", " with the period before"
            detail = f"{verb} {length}{self._of(instance)} in a row{before * (start < 0)}, {limit}"
            yield Breach(range(max(start, 0), max(end, 1)), amount, self.cost, detail)

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        can_bind = self.max is not None and self.max < instance.days + len(employee.history)
        if can_bind or (self.min or 0) > 1:
            excused = frozenset(excused_days(instance, employee))
            lengths = _RunLength(
                self.shifts, self.min or 0, self.max if can_bind else None, excused
            )
            yield SequenceCharge(lengths, self.cost)

    def words(self, instance: Problem) -> str:
        return f"{range_words(self.min, self.max)}{self._of(instance)} in a row"

    def _of(self, instance: Problem) -> str:
        if self.shifts == instance.work:
            return ""
        return " off" if self.shifts == {OFF} else f" of {cell_words(instance, self.shifts)}"


@dataclass(frozen=True)
class _RunLength(Automaton):
    """The state is the run's length so far, and whether it may have begun earlier."""

    cells: frozenset[int]
    least: int
    most: int | None
    excused: frozenset[int]

    @property
    def start(self) -> tuple[int, bool]:
        return 0, True

    def phase(self, day: int) -> bool:
        return day in self.excused

    def step(self, phase: bool, state: tuple[int, bool], cell: int) -> tuple[tuple[int, bool], int]:
        if phase:
            return self.start, 0
        length, is_open = state
        if cell not in self.cells:
            return (0, False), 0 if is_open or not length else max(0, self.least - length)
        is_too_long = self.most is not None and length >= self.most
        longest_known = max(self.least, self.most or 0)
        return (min(length + 1, longest_known), is_open and length < self.least), int(is_too_long)
