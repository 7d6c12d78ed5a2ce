"""Time in which someone can have no duty: leave, a part of a day, or study."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from typing import Any

from parallel_roster.problem.clock import (
    LONGEST_DUTY_DAYS,
    Duty,
    clock_of,
    is_night,
    is_standby,
    time_words,
)
from parallel_roster.problem.core import DAY_MINUTES, OFF, Employee, Problem, TimeOfDay, derived
from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.rules.base import Breach, Row, RowRule
from parallel_roster.problem.rules.forms import Automaton, CellCharge, RowForm
from parallel_roster.problem.rules.wording import listed

STUDY = -2  # in place of a shift, for the rules that see study as work
USUAL_STUDY = 9 * 60, 17 * 60


@dataclass(frozen=True, kw_only=True)
class Absence(RowRule):
    """No duty reaches into the time from `start` to `end` on `days`, each worth `minutes`.

    Without times it is for whole days, which are days off too. It then only keeps the duties of
    earlier days out of them. With `study`, rest and patterns take the time for a duty.
    """

    kind = "absence"
    is_on_cells = True

    days: Days = EVERY_DAY
    start: TimeOfDay | None = field(default=None, metadata={"key": "from"})
    end: TimeOfDay | None = field(default=None, metadata={"key": "to"})
    minutes: int = 0
    study: bool = False

    @property
    def is_implied(self) -> bool:
        return self.start is None

    @property
    def title(self) -> str:
        return "the study" if self.study else "the leave" if self.is_implied else "the absence"

    @property
    def looks_back(self) -> int:
        return 0

    @property
    def times(self) -> tuple[int, int]:
        """On the wall, from the midnight of each of its days."""
        if self.start is None or self.end is None:
            return 0, DAY_MINUTES
        return self.start, self.end + DAY_MINUTES * (self.end <= self.start)

    def obstacle(self, instance: Problem) -> str | None:
        return None if self.is_implied else instance.lack_of_times

    def breaches(self, instance: Problem, employee: Employee, row: Row) -> Iterator[Breach]:
        on_wall, (start, end) = clock_of(instance).on_wall, self.times
        for away in self.days.within(instance.days):
            for day in range(max(0, away - LONGEST_DUTY_DAYS), min(away + 2, instance.days)):
                later = (away - day) * DAY_MINUTES
                for duty in on_wall[row[day]] if day < away or not self.is_implied else ():
                    if duty.shared(later + start, later + end):
                        name, when = instance.shifts[duty.shift].name, instance.day_name(away)
                        detail = f"works {name}, which runs into {self.title}{self.when} on {when}"
                        yield Breach(range(day, day + 1), 1, self.cost, detail)

    def forms(self, instance: Problem, employee: Employee) -> Iterator[RowForm]:
        (start, end), away = self.times, self.days.within(instance.days)
        for back in range(1 if self.is_implied else -1, LONGEST_DUTY_DAYS):
            times = start + back * DAY_MINUTES, end + back * DAY_MINUTES
            cells = enumerate(clock_of(instance).on_wall)
            banned = frozenset(c for c, duties in cells if any(d.shared(*times) for d in duties))
            if banned and (days := [d - back for d in away if 0 <= d - back < instance.days]):
                yield CellCharge(days, banned, self.cost)

    def words(self, instance: Problem) -> str:
        days = listed([instance.day_name(day) for day in self.days.within(instance.days)])
        return f"no duty runs into {self.title}{self.when} on {days}"

    @property
    def when(self) -> str:
        """Such as " from 09:00 to 12:00", or nothing for whole days."""
        return "" if self.is_implied else " from {} to {}".format(*map(time_words, self.times))


def study_of(instance: Problem, employee: Employee) -> dict[int, tuple[Duty, ...]]:
    """By day, someone's study, with its times on the wall."""
    return _studies(instance).get(employee.name, {})


@derived
def _studies(instance: Problem) -> dict[str, dict[int, tuple[Duty, ...]]]:
    found: dict[str, dict[int, tuple[Duty, ...]]] = {}
    for rule in instance.stated:
        if isinstance(rule, Absence) and rule.study:
            duty = Duty(*(USUAL_STUDY if rule.is_implied else rule.times), STUDY)
            for index in rule.staff:
                own = found.setdefault(instance.employees[index].name, {})
                for day in rule.days.within(instance.days):
                    own[day] = (*own.get(day, ()), duty)
    return found


def has_study(instance: Problem) -> bool:
    """Whether anyone has any."""
    return bool(_studies(instance))


def with_study(instance: Problem, cells: frozenset[int]) -> frozenset[int]:
    """A choice of cells that takes in all work by day takes in study too."""
    shifts = ((single, instance.shifts[single]) for single in instance.singles)
    by_day = {single for single, shift in shifts if not (is_night(shift) or is_standby(shift))}
    return cells | {STUDY} if cells >= (by_day or instance.work) else cells


@dataclass(frozen=True)
class SeeingStudy(Automaton):
    """Another automaton, to which a day off on one of `days` is STUDY."""

    inner: Automaton
    days: frozenset[int]

    @property
    def start(self) -> Hashable:
        return self.inner.start

    def phase(self, day: int) -> tuple[bool, Hashable]:
        return day in self.days, self.inner.phase(day)

    def step(self, phase: tuple[bool, Any], state: Any, cell: int) -> tuple[Hashable, int]:
        return self.inner.step(phase[1], state, STUDY if phase[0] and cell == OFF else cell)
