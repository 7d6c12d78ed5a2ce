"""Rotas that come round again from a day on: any cycle, and alternate weekends."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field

from parallel_roster.problem.core import OFF, SATURDAY, DayNumber, Employee, Problem, derived
from parallel_roster.problem.days import WEEK
from parallel_roster.problem.rules.absence import Absence
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.day_off import days_off
from parallel_roster.problem.rules.employment import excused_days
from parallel_roster.problem.rules.forms import CellCharge, RowForm
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.problem.rules.wording import cell_words


@dataclass(frozen=True, kw_only=True)
class _Rota(RowRule):
    """From the day `first` on, which may be before the period, each day has the cells it allows.

    Each other day is charged, but for leave and sickness, which override it. They do so also
    on a day whose shift would run into them.
    """

    is_on_cells = True

    first: DayNumber = field(metadata={"key": "from"})

    @property
    def looks_back(self) -> int:
        return 0

    @abstractmethod
    def allowed(self, instance: Problem, day: int) -> frozenset[int]:
        """What the rota has on that day."""

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        for day in self._binding(instance, employee):
            if row[day] not in (allowed := self.allowed(instance, day)):
                has = instance.shift_name(row[day]) or "a day off"
                detail = f"has {has}, where the rota has {cell_words(instance, allowed)}"
                yield Breach(range(day, day + 1), 1, self.cost, detail)

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        days: dict[frozenset[int], list[int]] = {}
        for day in self._binding(instance, employee):
            days.setdefault((instance.work | {OFF}) - self.allowed(instance, day), []).append(day)
        yield from (CellCharge(on, cells, self.cost) for cells, on in days.items() if cells)

    def _binding(self, instance: Problem, employee: Employee) -> list[int]:
        away = {*days_off(instance, employee), *excused_days(instance, employee)}
        days = (day for day in range(max(self.first, 0), instance.days) if day not in away)
        barred = _barred(instance).get(employee.name, {})
        return [d for d in days if d not in barred or not self.allowed(instance, d) <= barred[d]]


@derived
def _barred(instance: Problem) -> dict[str, dict[int, frozenset[int]]]:
    """By name and day, the cells that an absence rules out, or a hard request on single days."""
    found: dict[str, dict[int, frozenset[int]]] = {}
    for rule in instance.stated:
        if isinstance(rule, Absence) or (
            isinstance(rule, Wish) and rule.cost is None and not (rule.wanted or rule.days.weekly)
        ):
            for employee in (instance.employees[index] for index in rule.staff):
                own = found.setdefault(employee.name, {})
                for form in rule.forms(instance, employee):
                    assert isinstance(form, CellCharge)
                    own.update({day: form.cells.union(own.get(day, ())) for day in form.days})
    return found


@dataclass(frozen=True, kw_only=True)
class Repeats(_Rota):
    """The days hold `cells` in turn, again and again."""

    kind = "repeats"

    cells: tuple[frozenset[int], ...]

    def allowed(self, instance: Problem, day: int) -> frozenset[int]:
        return self.cells[(day - self.first) % len(self.cells)]

    def words(self, instance: Problem) -> str:
        return f"a rota of {len(self.cells):,} days from {instance.day_name(self.first)}"


@dataclass(frozen=True, kw_only=True)
class AlternateWeekends(_Rota):
    """The weekend in the week of `first` may be worked, and each second one after it.

    With `shifts`, those weekends must be worked, on these.
    """

    kind = "alternate_weekends"

    shifts: frozenset[int] | None = None

    def allowed(self, instance: Problem, day: int) -> frozenset[int]:
        monday, anything = self.first - instance.weekday(self.first), instance.work | {OFF}
        if instance.weekday(day) < SATURDAY:
            return anything
        if (day - monday) // WEEK % 2:
            return frozenset({OFF})
        return anything if self.shifts is None else self.shifts

    def words(self, instance: Problem) -> str:
        return f"every second weekend off, after the week of {instance.day_name(self.first)}"
