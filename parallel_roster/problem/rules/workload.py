"""Limits on a sum to which each shift adds a worth of its own, such as paid hours or points."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from parallel_roster.problem.core import OFF, Employee, Problem
from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.employment import excused_days
from parallel_roster.problem.rules.forms import Penalty, RowForm, Span, SpanCounter
from parallel_roster.problem.rules.wording import range_words


class Worth(NamedTuple):
    """What a day on one of `shifts` adds to a workload."""

    shifts: frozenset[int]
    units: int


@dataclass(frozen=True, kw_only=True)
class Workload(RowRule):
    """What the cells on `days` are worth adds up to between `min` and `max` units.

    A cell is worth all the entries that name it. Each unit too few or too many is charged, or
    their square, or with `flat` any miss once. A sick day counts as whatever suits the limit best.
    """

    kind = "workload"

    worth: tuple[Worth, ...]
    days: Days = EVERY_DAY
    min: int | None = None
    max: int | None = None
    squared: bool = False
    flat: bool = False

    @property
    def looks_back(self) -> int:
        return 0

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        days = self.days.within(instance.days)
        load = sum(units for shifts, units in self.worth for day in days if row[day] in shifts)
        least, most = self._limits(instance, employee)
        if most is not None and load > most:
            miss, limit = load - most, f"at most {self.max:,} allowed"
        elif least and load < least:
            miss, limit = least - load, f"at least {self.min:,} needed"
        else:
            return
        amount = 1 if self.flat else miss**2 if self.squared else miss
        is_part = 0 < len(days) < instance.days
        span = range(days[0], days[-1] + 1) if is_part else range(0)
        yield Breach(span, amount, self.cost, f"has {load:,} {self._what(instance)}, {limit}")

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        amounts = [0] * (len(instance.shifts) + 1)
        for shifts, units in self.worth:
            for cell in shifts:
                amounts[-1 if cell == OFF else cell] += units
        days = self.days.within(instance.days) or [0]
        widest_miss = max(self.min or 1, max(amounts) * len(days))
        penalty = Penalty(self.cost, self.squared, widest_miss if self.flat else 1)
        spans = (Span(days[0], days[-1] + 1, *self._limits(instance, employee)),)
        yield SpanCounter(tuple(amounts), self.days, spans, penalty, penalty)

    def words(self, instance: Problem) -> str:
        return f"{range_words(self.min, self.max)} {self._what(instance)}"

    def _limits(self, instance: Problem, employee: Employee) -> tuple[int | None, int | None]:
        if not (excused := sum(day in self.days for day in excused_days(instance, employee))):
            return self.min, self.max
        idle, *worked = (
            sum(units for shifts, units in self.worth if cell in shifts)
            for cell in (OFF, *instance.work)
        )
        least = self.min and max(0, self.min - excused * (max(idle, *worked) - idle))
        return least, None if self.max is None else self.max + excused * (idle - min(idle, *worked))

    def _what(self, instance: Problem) -> str:
        days = self.days.within(instance.days)
        if len(days) == instance.days:
            return "units of work"
        if not days or days[-1] - days[0] >= len(days):
            return "units of work on certain days"
        return f"units of work from {instance.day_name(days[0])} to {instance.day_name(days[-1])}"
