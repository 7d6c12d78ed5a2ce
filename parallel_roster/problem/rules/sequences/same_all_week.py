"""One kind of shift for each week, as where crews change over on Mondays."""

from collections.abc import Iterator
from dataclasses import dataclass

from parallel_roster.problem.core import Employee, Problem
from parallel_roster.problem.days import WEEK
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.forms import Automaton, RowForm, SequenceCharge

_NONE = -1  # in place of a kind


@dataclass(frozen=True, kw_only=True)
class SameAllWeek(RowRule):
    """From Monday to Sunday, each day on `shifts` has the same one as the last such day.

    Each change is charged. The posts of a shift are alike, and a combination is a kind of its own.
    """

    kind = "same_all_week"

    shifts: frozenset[int]

    @property
    def looks_back(self) -> int:
        return WEEK - 1

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        kinds, last = self.kinds(instance), dict[int, int]()
        for day, cell in enumerate([*employee.history, *row], -len(employee.history)):
            if kinds[cell] != _NONE:
                monday = day - instance.weekday(day)
                before, last[monday] = last.get(monday, cell), cell
                if kinds[before] != kinds[cell] and day >= 0:
                    one, other = (instance.shifts[shift].name for shift in (before, cell))
                    detail = f"changes from {one} to {other} within a week"
                    yield Breach(range(day, day + 1), 1, self.cost, detail)

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        yield SequenceCharge(_LastKind(self.kinds(instance), instance.first_weekday), self.cost)

    def words(self, instance: Problem) -> str:
        return "the same shift all week"

    def kinds(self, instance: Problem) -> tuple[int, ...]:
        """By cell, a number that is equal for those of a kind, or -1 if it does not count."""
        numbers: dict[object, int] = {}
        kinds = []
        for cell in range(len(instance.shifts)):
            parts = tuple(instance.shifts[part].base or part for part in instance.parts_of(cell))
            kinds.append(numbers.setdefault(parts, len(numbers)) if cell in self.shifts else _NONE)
        return (*kinds, _NONE)


@dataclass(frozen=True)
class _LastKind(Automaton):
    """The state is the kind that was last worked this week."""

    kinds: tuple[int, ...]
    first_weekday: int

    @property
    def start(self) -> int:
        return _NONE

    def phase(self, day: int) -> bool:
        return (self.first_weekday + day) % WEEK == WEEK - 1

    def step(self, phase: bool, state: int, cell: int) -> tuple[int, int]:
        kind = state if self.kinds[cell] == _NONE else self.kinds[cell]
        return _NONE if phase else kind, int(state not in (_NONE, kind))
