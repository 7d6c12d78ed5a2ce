"""People who should not work the same shift."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from typing import Literal

from parallel_roster.problem.clock import clock_of
from parallel_roster.problem.core import Problem
from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.rules.base import Breach, Row, SharedRule
from parallel_roster.problem.rules.forms import Line
from parallel_roster.problem.rules.wording import cell_words, hour_words, listed, staff_words

HANDOVER = 60  # minutes, for which people who are kept apart may still meet


@dataclass(frozen=True, kw_only=True)
class Apart(SharedRule):
    """Each of `staff` beyond the first on one of `shifts`, on one of `days`, is charged.

    `by` time, each pair is charged whose duties of a day share more than a handover.
    """

    kind = "apart"

    shifts: frozenset[int]
    days: Days = EVERY_DAY
    by: Literal["shift", "time"] = "shift"

    def obstacle(self, instance: Problem) -> str | None:
        return instance.lack_of_times if self.by == "time" else None

    def breaches(self, instance: Problem, rows: Sequence[Row]) -> Iterator[Breach]:
        if self.by == "time":
            yield from self._meetings(instance, rows)
            return
        shifts = instance.by_shift(self.shifts)
        for day in self.days.within(instance.days):
            for cells in shifts:
                there = tuple(employee for employee in self.staff if rows[employee][day] in cells)
                if len(there) > 1:
                    names = listed([instance.employees[employee].name for employee in there])
                    detail = f"{names} are together on {cell_words(instance, cells)}"
                    yield Breach(range(day, day + 1), len(there) - 1, self.cost, detail, there)

    def lines(self, instance: Problem) -> Iterator[Line]:
        days = self.days.within(instance.days)
        if self.by == "shift":
            for cells in instance.by_shift(self.shifts):
                yield Line(days, cells, self.staff, most=1, over=self.cost)
            return
        # Of a pair, the first has one cell, and so counts in only one of their lines.
        alike: dict[frozenset[int], set[int]] = {}
        for cell in sorted(self.shifts):
            met = frozenset(c for c in self.shifts if self._shared(instance, cell, c) > HANDOVER)
            alike.setdefault(met, set()).add(cell)
        for pair, (met, own) in product(combinations(self.staff, 2), alike.items()):
            line = Line(days, frozenset(own), pair, most=1, over=self.cost)
            yield from [line._replace(partners=pair[1:], partner_cells=met)] * bool(met)

    def words(self, instance: Problem) -> str:
        when = "on a shift" if self.by == "shift" else "on duty, but for a handover"
        return f"at most one of {staff_words(instance, self.staff)} {when}"

    def _meetings(self, instance: Problem, rows: Sequence[Row]) -> Iterator[Breach]:
        for day, pair in product(self.days.within(instance.days), combinations(self.staff, 2)):
            cells = [rows[employee][day] for employee in pair]
            if (shared := self._shared(instance, *cells)) > HANDOVER:
                names = listed([instance.employees[employee].name for employee in pair])
                shifts = listed([*dict.fromkeys(instance.shifts[cell].name for cell in cells)])
                detail = f"{names} are together for {hour_words(shared)}, on {shifts}"
                yield Breach(range(day, day + 1), 1, self.cost, detail, pair)

    def _shared(self, instance: Problem, one: int, other: int) -> int:
        """The longest that a duty of one cell overlaps with one of the other."""
        own, theirs = (
            [
                d
                for d in clock_of(instance).on_wall[cell]
                if d.shift in instance.chosen_parts(cell, self.shifts)
            ]
            for cell in (one, other)
        )
        return max((a.shared(b.start, b.end) for a in own for b in theirs), default=0)
