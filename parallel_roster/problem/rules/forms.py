"""The forms in which rules reach the search, which knows nothing else about them.

A *cell* is what someone does on a day: a shift's index, or OFF. A *weight* is the cost of each
unit by which a rule is missed, and None where the rule is hard.
"""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from parallel_roster.problem.days import Days

Weight = int | None


class CellCharge(NamedTuple):
    """Having one of `cells` on one of `days` costs `weight`, whatever the other days hold."""

    days: Sequence[int]
    cells: frozenset[int]
    weight: Weight


@dataclass(frozen=True)
class Automaton(ABC):
    """Reads a row day by day, remembers what it must in a state, and counts what it finds.

    It first reads the employee's history, in which nothing is counted. Equal automata are
    tabulated once, so the fields of a subclass hold all that its steps depend on.
    """

    @property
    @abstractmethod
    def start(self) -> Hashable:
        """The state in which nothing is known of the days before."""

    def phase(self, day: int) -> Hashable:
        """All that a step needs to know of its day, which is negative in a history."""
        return None

    @abstractmethod
    def step(self, phase: Any, state: Any, cell: int) -> tuple[Hashable, int]:
        """The state after a day with this cell, and the units that the day adds to the count."""


class SequenceCharge(NamedTuple):
    """Each unit that the automaton counts costs `weight`."""

    automaton: Automaton
    weight: Weight


class Penalty(NamedTuple):
    """The cost of missing a limit: `weight` for each started `unit`, or for their square."""

    weight: Weight
    squared: bool = False
    unit: int = 1


class Span(NamedTuple):
    """The days from `first` up to `end`, and the limits on their sum.

    `first` is negative if the span reaches into a history. The limits are for the days from day 0
    on: what the history and leave add has been taken off them.
    """

    first: int
    end: int
    least: int | None
    most: int | None


class SpanCounter(NamedTuple):
    """A sum over each of some spans of days, which is charged outside the span's limits.

    On one of `days`, a cell adds `amounts[cell]`, where the last amount is that of a day off.
    Some days may have `special` amounts in their place, as when the clocks change.
    A `feed` adds what it counts too, on each day of a span but the first, on which it could only
    be looking at days before the span. Together they never add less than 0 on a day.
    """

    amounts: tuple[int, ...]
    days: Days
    spans: tuple[Span, ...]
    under: Penalty
    over: Penalty
    feed: Automaton | None = None
    special: tuple[tuple[int, tuple[int, ...]], ...] = ()  # each is a day, and its amounts

    @property
    def variants(self) -> tuple[tuple[int, ...], ...]:
        """The usual amounts, and each other set that some day has."""
        return tuple(dict.fromkeys((self.amounts, *(amounts for _, amounts in self.special))))

    @property
    def all_amounts(self) -> tuple[int, ...]:
        """Those of all variants, end to end."""
        return sum(self.variants, ())

    def by_day(self, days: int) -> NDArray[np.int64]:
        """What each cell adds on each day of the period, which is nothing outside its `days`."""
        table, counted = np.zeros((days, len(self.amounts)), np.int64), self.days.within(days)
        table[counted] = self.amounts
        for day, amounts in self.special:
            if 0 <= day < days and day in self.days:
                table[day] = amounts
        return table


RowForm = CellCharge | SequenceCharge | SpanCounter


class Line(NamedTuple):
    """A count of people on each of `days`, which is charged outside its limits.

    It is the number of `added` who have one of `cells`, less the number of `subtracted` who do.
    Those who had one of `cells_before` on the day before count in the same way, as a night that
    runs on past midnight does. Nothing counts before day 0: a rule takes that off its limits.
    Those of its people who are `partners` count on `partner_cells` in place of `cells`.
    """

    days: Sequence[int]
    cells: frozenset[int]
    added: tuple[int, ...]
    subtracted: tuple[int, ...] = ()
    least: int | None = None
    most: int | None = None
    under: Weight = None
    over: Weight = None
    cells_before: frozenset[int] = frozenset()
    partners: tuple[int, ...] = ()
    partner_cells: frozenset[int] = frozenset()

    def share_of(self, employee: int, row: Sequence[int], day: int) -> int:
        """What one of its people adds to the count on a day, or takes from it."""
        cells = self.partner_cells if employee in self.partners else self.cells
        return (row[day] in cells) + (day > 0 and row[day - 1] in self.cells_before)

    def level(self, rows: Sequence[Sequence[int]], day: int) -> int:
        """The count on a day."""
        sides = (1, self.added), (-1, self.subtracted)
        return sum(sign * self.share_of(e, rows[e], day) for sign, staff in sides for e in staff)

    def charge(self, level: int) -> tuple[int, int]:
        """By how much that count misses a hard limit, and what it costs."""
        if self.least is not None and level < self.least:
            miss, weight = self.least - level, self.under
        elif self.most is not None and level > self.most:
            miss, weight = level - self.most, self.over
        else:
            return 0, 0
        return (miss, 0) if weight is None else (0, miss * weight)
