"""The time that must pass between one day's duties and the next."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from parallel_roster.problem.clock import LONGEST_DUTY_DAYS, Clock, Duty, clock_of
from parallel_roster.problem.core import DAY_MINUTES, Employee, Problem
from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.rules.absence import STUDY, has_study, study_of, with_study
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.forms import Automaton, RowForm, SequenceCharge
from parallel_roster.problem.rules.wording import cell_words, hour_words


@dataclass(frozen=True, kw_only=True)
class Rest(RowRule):
    """After a day's last duty, if it is on `shifts` and `days`, the next is `minutes` away.

    Each time that it is not is charged. Study is a duty, but is not charged for where no roster
    could have helped it: after the history, or after other study.
    """

    kind = "rest"

    minutes: int
    shifts: frozenset[int]
    days: Days = EVERY_DAY

    @property
    def looks_back(self) -> int:
        return self.minutes // DAY_MINUTES + LONGEST_DUTY_DAYS

    def obstacle(self, instance: Problem) -> str | None:
        return instance.lack_of_times

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        clock, study, ending = (
            clock_of(instance),
            study_of(instance, employee),
            self._ending(instance),
        )
        days = (
            (day, _with_study(clock, day, cell, study.get(day, ())), cell)
            for day, cell in enumerate([*employee.history, *row], -len(employee.history))
        )
        for (eve, before, cell), (day, after, _) in pairwise(one for one in days if one[1]):
            last, first = before[-1], after[0]
            is_settled = day < 0 or (first.shift == STUDY and (eve < 0 or last.shift == STUDY))
            is_due = eve in self.days and last.shift in ending[cell]
            if is_due and not is_settled and (rest := first.start - last.end) < self.minutes:
                one, other = (
                    "study" if s == STUDY else instance.shifts[s].name
                    for s in (last.shift, first.shift)
                )
                had = f"{hour_words(rest)} of rest" if rest > 0 else "no rest"
                needed = hour_words(self.minutes)
                detail = f"has {had} between {one} and {other}, at least {needed} needed"
                yield Breach(range(max(eve, 0), day + 1), 1, self.cost, detail)

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        study = tuple(sorted(study_of(instance, employee).items()))
        resting = _Resting(
            clock_of(instance), self.minutes, self._ending(instance), self.days, study
        )
        yield SequenceCharge(resting, self.cost)

    def successions(self, instance: Problem) -> list[tuple[int, int]] | None:
        clock, ending = clock_of(instance), self._ending(instance)
        cells = [(cell, duties) for cell, duties in enumerate(clock.on_wall) if duties]
        free = {
            c: d[-1].end + self.minutes - DAY_MINUTES for c, d in cells if d[-1].shift in ending[c]
        }
        reaches_further = any(
            d[0].start + DAY_MINUTES < max(free.values(), default=0) for _, d in cells
        )
        if reaches_further or clock.changes or self.days != EVERY_DAY or has_study(instance):
            return None
        return [(one, other) for one, at in free.items() for other, d in cells if d[0].start < at]

    def words(self, instance: Problem) -> str:
        after = (
            "" if self.shifts == instance.work else f" after {cell_words(instance, self.shifts)}"
        )
        return f"at least {hour_words(self.minutes)} of rest{after}"

    def _ending(self, instance: Problem) -> tuple[frozenset[int], ...]:
        """By cell, the shifts after which it calls for rest."""
        study = with_study(instance, self.shifts) & {STUDY}
        cells = range(len(instance.shifts))
        return (*(study.union(instance.chosen_parts(cell, self.shifts)) for cell in cells), study)


def _with_study(clock: Clock, day: int, cell: int, study: tuple[Duty, ...]) -> list[Duty]:
    real = (Duty(clock.real(day, one.start), clock.real(day, one.end), STUDY) for one in study)
    return sorted([*clock.duties(day, cell), *real], key=lambda duty: duty.start)


class _Day(NamedTuple):
    like: int
    is_chosen: bool
    is_past: bool
    study: tuple[Duty, ...]


@dataclass(frozen=True)
class _Resting(Automaton):
    """The state is the rest that is still owed at midnight, and whether no roster could help it."""

    clock: Clock
    minutes: int
    ending: tuple[frozenset[int], ...]
    days: Days
    study: tuple[tuple[int, tuple[Duty, ...]], ...]

    @property
    def start(self) -> tuple[int, bool]:
        return 0, False

    def phase(self, day: int) -> _Day:
        is_past = day < 0 and bool(self.study)
        return _Day(self.clock.like(day), day in self.days, is_past, self._by_day.get(day, ()))

    def step(self, phase: _Day, state: tuple[int, bool], cell: int) -> tuple[tuple[int, bool], int]:
        free, is_settled, found = self.clock.real(phase.like) + state[0], state[1], False
        if duties := _with_study(self.clock, phase.like, cell, phase.study):
            first, last = duties[0], duties[-1]
            found = (
                state[0] > 0 and first.start < free and not (is_settled and first.shift == STUDY)
            )
            is_due = phase.is_chosen and last.shift in self.ending[cell]
            free = last.end + self.minutes if is_due else self.clock.real(phase.like)
            is_settled = phase.is_past or last.shift == STUDY
        owed = max(0, free - self.clock.real(phase.like + 1))
        return (owed, is_settled and owed > 0), int(found)

    @cached_property
    def _by_day(self) -> dict[int, tuple[Duty, ...]]:
        return dict(self.study)
