"""Nobody is in two places at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

from parallel_roster.problem.clock import LONGEST_DUTY_DAYS, Clock, Duty, clock_of, time_words
from parallel_roster.problem.core import DAY_MINUTES, Employee, Problem
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.forms import Automaton, RowForm, SequenceCharge


@dataclass(frozen=True, kw_only=True)
class OnePlace(RowRule):
    """No duties of different days overlap. Those of one day may, as their combination is allowed.

    A change of the clocks keeps the order of times, so this goes by the wall.
    """

    kind = "one_place"
    titles: ClassVar = {kind: "the shifts' times"}
    is_implied = True

    @property
    def looks_back(self) -> int:
        return LONGEST_DUTY_DAYS

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        under_way: list[Duty] = []
        for day, cell in enumerate([*employee.history, *row], -len(employee.history)):
            today = clock_of(instance).on_wall[cell]
            for old, new in ((old, new) for old in under_way for new in today if day >= 0):
                if new.shared(old.start, old.end):
                    one, other = (instance.shifts[duty.shift].name for duty in (old, new))
                    detail = (
                        f"begins {other} at {time_words(new.start)}, "
                        f"but is on {one} until {time_words(old.end)}"
                    )
                    yield Breach(range(day, day + 1), 1, self.cost, detail)
            under_way = [
                Duty(start - DAY_MINUTES, end - DAY_MINUTES, shift)
                for start, end, shift in (*under_way, *today)
                if end > DAY_MINUTES
            ]

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        yield SequenceCharge(_Busy(clock_of(instance)), self.cost)

    def successions(self, instance: Problem) -> list[tuple[int, int]] | None:
        cells, busy = range(len(instance.shifts)), _Busy(clock_of(instance))
        until = [busy.step(None, 0, cell)[0] for cell in cells]
        if max(until) > DAY_MINUTES:
            return None
        return [(a, b) for a in cells if until[a] for b in cells if busy.step(None, until[a], b)[1]]

    def words(self, instance: Problem) -> str:
        return "no shift begins before another has ended"


@dataclass(frozen=True)
class _Busy(Automaton):
    """The state is how long after midnight earlier duties go on."""

    clock: Clock

    @property
    def start(self) -> int:
        return 0

    def step(self, phase: None, state: int, cell: int) -> tuple[int, int]:
        duties = self.clock.on_wall[cell]
        until = max([state, DAY_MINUTES, *(duty.end for duty in duties)])
        return until - DAY_MINUTES, int(any(duty.start < min(state, duty.end) for duty in duties))
