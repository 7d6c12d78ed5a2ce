"""A limit on weekends that are worked one after another."""

from collections.abc import Iterator
from dataclasses import dataclass

from parallel_roster.problem.core import SATURDAY, Employee, Problem
from parallel_roster.problem.days import WEEK
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.forms import Automaton, RowForm, SequenceCharge

FRIDAY, SUNDAY = SATURDAY - 1, SATURDAY + 1


@dataclass(frozen=True, kw_only=True)
class WeekendsInARow(RowRule):
    """At most `max` weekends in a row have one of `shifts`. Each further one is charged.

    Weekends of the history count, but are not charged. One of `friday` on a Friday counts too.
    """

    kind = "weekends_in_a_row"

    shifts: frozenset[int]
    max: int
    friday: frozenset[int] | None = None

    @property
    def looks_back(self) -> int:
        return (self.max + 1) * WEEK

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        cells = dict(enumerate([*employee.history, *row], -len(employee.history)))
        in_a_row = 0
        for saturday in range(min(cells) - 1, instance.days + 1):
            if instance.weekday(saturday) != SATURDAY:
                continue
            worked = [saturday - 1] * (cells.get(saturday - 1) in (self.friday or ()))
            worked += [day for day in (saturday, saturday + 1) if cells.get(day) in self.shifts]
            in_a_row = in_a_row + 1 if worked else 0
            if in_a_row > self.max and worked[0] >= 0:
                detail = f"works {in_a_row} weekends in a row, at most {self.max} allowed"
                yield Breach(range(worked[0], worked[-1] + 1), 1, self.cost, detail)

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        if self.max * WEEK <= instance.days + len(employee.history) + bool(self.friday):
            streak = _WeekendStreak(
                self.shifts, self.friday or frozenset(), self.max, instance.first_weekday
            )
            yield SequenceCharge(streak, self.cost)

    def words(self, instance: Problem) -> str:
        return f"at most {self.max:,} weekends in a row"


@dataclass(frozen=True)
class _WeekendStreak(Automaton):
    """The state is the weekends worked in a row, and whether this one has been counted."""

    cells: frozenset[int]
    friday: frozenset[int]
    most: int
    first_weekday: int

    @property
    def start(self) -> tuple[int, bool]:
        return 0, False

    def phase(self, day: int) -> int:
        return (self.first_weekday + day) % WEEK

    def step(self, phase: int, state: tuple[int, bool], cell: int) -> tuple[tuple[int, bool], int]:
        streak, is_counted = state
        if phase < FRIDAY or is_counted:
            return (streak, is_counted and phase == SATURDAY), 0
        if cell in (self.friday if phase == FRIDAY else self.cells):
            return (min(streak + 1, self.most), phase < SUNDAY), int(streak >= self.most)
        return (0 if phase == SUNDAY else streak, False), 0
