"""A request to be, or not to be, on one of some shifts."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from parallel_roster.problem.core import OFF, Employee, Problem
from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.employment import excused_days
from parallel_roster.problem.rules.forms import CellCharge, RowForm
from parallel_roster.problem.rules.wording import cell_words, listed


@dataclass(frozen=True, kw_only=True)
class Wish(RowRule):
    """On each of `days`, the cell is one of `shifts` if that is `wanted`, and else is not.

    A hard one lapses on a sick day.
    """

    kind = "requests"
    is_on_cells = True
    titles: ClassVar = {kind: "the hard request"}

    shifts: frozenset[int]
    wanted: bool
    days: Days = EVERY_DAY

    @property
    def looks_back(self) -> int:
        return 0

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        account = "on_requests" if self.wanted else "off_requests"
        for day in self._binding(instance, employee):
            if (row[day] in self.shifts) != self.wanted:
                has = instance.shift_name(row[day]) or "a day off"
                detail = f"has {has}, and {self.asked(instance)}"
                yield Breach(range(day, day + 1), 1, self.cost, detail, account=account)

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        charged = (instance.work | {OFF}) - self.shifts if self.wanted else self.shifts
        yield CellCharge(self._binding(instance, employee), charged, self.cost)

    def _binding(self, instance: Problem, employee: Employee) -> list[int]:
        lapsed = excused_days(instance, employee) if self.cost is None else {}
        return [day for day in self.days.within(instance.days) if day not in lapsed]

    def words(self, instance: Problem) -> str:
        days = listed([instance.day_name(day) for day in self.days.within(instance.days)])
        return f"{self.asked(instance)} on {days}"

    def asked(self, instance: Problem) -> str:
        """Such as "asked for E or L"."""
        return (
            f"asked {'for' if self.wanted else 'not to have'} {cell_words(instance, self.shifts)}"
        )
