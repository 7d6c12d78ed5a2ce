"""Wages: a rate for each hour of some duties, or for each started hour of overtime."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from parallel_roster.problem.clock import minutes_worked, uneven_days
from parallel_roster.problem.core import Employee, Problem
from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.forms import CellCharge, RowForm
from parallel_roster.problem.rules.total import HOUR, Total
from parallel_roster.problem.rules.wording import hour_words


@dataclass(frozen=True, kw_only=True)
class Pay(RowRule):
    """Each duty on `shifts` and `days` costs `rate` an hour, rounded half up.

    With `after`, only each started hour beyond so many minutes in a span is paid, and costs the
    rate rounded half up. That is its `cost` too, so that it is never taken for a hard rule.
    """

    kind = "pay"

    rate: float
    shifts: frozenset[int]
    days: Days = EVERY_DAY
    after: int | None = None
    per: Literal["period", "week"] | int = "period"
    cost: int | None = field(default=None, init=False, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "rate", int(self.rate) if self.rate % 1 == 0 else self.rate)
        object.__setattr__(self, "cost", max(_rounded(self._exact_rate), self.rate > 0))

    @property
    def is_on_cells(self) -> bool:
        return self.after is None

    @property
    def looks_back(self) -> int:
        return 0 if self.after is None else self._overtime.looks_back

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        if self.after is not None:
            for breach in self._overtime.breaches(instance, employee, row):
                yield breach._replace(detail=f"is paid {breach.amount:,} h of overtime")
            return
        for day, money in self.earnings(instance, employee, row):
            yield Breach(range(day, day + 1), _rounded(money), 1, "is paid for a duty")

    def earnings(
        self, instance: Problem, employee: Employee, row: Row
    ) -> Iterator[tuple[int, Fraction]]:
        """The money, not rounded, for each duty or span, with its day or its last."""
        if self.after is None:
            for day in self.days.within(instance.days):
                yield from ((day, money) for money in self._of_cell(instance, day, row[day]))
            return
        for breach in self._overtime.breaches(instance, employee, row):
            yield max(breach.days, default=instance.days - 1), breach.amount * self._exact_rate

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        if self.after is not None:
            yield from self._overtime.forms(instance, employee)
            return
        days, uneven = self.days.within(instance.days), uneven_days(instance)
        usual = [day for day in days if day not in uneven]
        for alike in filter(None, [usual, *([day] for day in days if day in uneven)]):
            for cell in sorted(self.shifts & instance.work):
                cost = sum(map(_rounded, self._of_cell(instance, alike[0], cell)))
                yield CellCharge(alike, frozenset({cell}), cost)

    def words(self, instance: Problem) -> str:
        beyond = "" if self.after is None else f" beyond {hour_words(self.after)}"
        return f"{self.rate:,} an hour{beyond}"

    def _of_cell(self, instance: Problem, day: int, cell: int) -> Iterator[Fraction]:
        for shift in instance.chosen_parts(cell, self.shifts):
            yield self._exact_rate * minutes_worked(instance, day, shift) / HOUR

    @property
    def _exact_rate(self) -> Fraction:
        return Fraction(str(self.rate))

    @property
    def _overtime(self) -> Total:
        return Total(
            count="minutes",
            shifts=self.shifts,
            days=self.days,
            max=self.after,
            per=self.per,
            cost=self.cost,
        )


def _rounded(money: Fraction) -> int:
    return math.floor(money + Fraction(1, 2))
