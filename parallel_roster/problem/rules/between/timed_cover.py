"""How many people are wanted on duty at some time of day, whatever their shifts."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from parallel_roster.problem.clock import Duty, clock_of, time_words
from parallel_roster.problem.core import DAY_MINUTES, OFF, Problem, TimeOfDay, derived
from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.rules.base import Breach, Row, SharedRule
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.forms import Line
from parallel_roster.problem.rules.wording import cell_words, range_words, staff_words

QUARTER = 15  # minutes


class Stretch(NamedTuple):
    """Quarters in a row of one calendar day, at whose starts the same cells are on duty."""

    quarters: range  # their starts, from the midnight of the rule's day
    cells: frozenset[int]
    cells_before: frozenset[int]  # of the day before the calendar day


@dataclass(frozen=True, kw_only=True)
class TimedCover(SharedRule):
    """As a `CoverLine`, for those on duty at the start of each quarter from `start` to `end`.

    `under` and `over` are for each quarter. Time after the period is left out. A hard limit is
    missed once for each stretch, however long.
    """

    kind = "timed_cover"

    start: TimeOfDay = field(metadata={"key": "from"})
    end: TimeOfDay = field(metadata={"key": "to"})  # on the next day, unless it is after `start`
    shifts: frozenset[int]
    days: Days = EVERY_DAY
    min: int | None = None
    max: int | None = None
    under: int | None = None
    over: int | None = None
    squared: bool = False

    @property
    def label(self) -> str:
        return self.name or CoverLine.kind

    @property
    def quarters(self) -> range:
        """Their starts, from the midnight of each of its days."""
        return range(self.start, self.end + DAY_MINUTES * (self.end <= self.start), QUARTER)

    def obstacle(self, instance: Problem) -> str | None:
        for duty in (duty for duties in self._duties(instance) for duty in duties):
            if duty.end > 2 * DAY_MINUTES:
                return (
                    f"cannot count {instance.shifts[duty.shift].name!r}, which passes two midnights"
                )
        return "cannot count those who are off" if OFF in self.shifts else instance.lack_of_times

    def breaches(self, instance: Problem, rows: Sequence[Row]) -> Iterator[Breach]:
        on_duty, stretches = self.headcount(instance, rows), self.stretches(instance)
        for day in self.days.within(instance.days):
            for quarters, *_ in stretches:
                when, at = divmod(day * DAY_MINUTES + quarters.start, DAY_MINUTES)
                if when >= instance.days:
                    continue
                people = on_duty(when, at)
                if self.min and people < self.min:
                    amount, weight, account = self.min - people, self.under, "under_cover"
                    limit = f"at least {self.min:,} needed"
                elif self.max is not None and people > self.max:
                    amount, weight, account = people - self.max, self.over, "over_cover"
                    limit = f"at most {self.max:,} allowed"
                else:
                    continue
                if weight is not None:
                    amount = amount ** (1 + self.squared) * len(quarters)
                times = self._times(at, min(quarters.stop, self.quarters.stop))
                detail = f"{people:,} {self.subject(instance)} {times}, {limit}"
                yield Breach(range(when, when + 1), amount, weight, detail, account=account)

    def headcount(self, instance: Problem, rows: Sequence[Row]) -> Callable[[int, int], int]:
        """Tells how many of its people are on duty on a day, so many minutes after midnight."""
        duties, pairs = self._duties(instance), dict[int, Counter[tuple[int, int]]]()

        def on_duty(day: int, at: int) -> int:
            if day not in pairs:
                pasts = ((*instance.employees[e].history[-1:], OFF)[0] for e in self.staff)
                eves = (rows[employee][day - 1] for employee in self.staff) if day else pasts
                pairs[day] = Counter(zip(eves, (rows[e][day] for e in self.staff), strict=True))
            return sum(
                people
                for (eve, cell), people in pairs[day].items()
                if _is_on(duties[cell], at) or _is_on(duties[eve], at + DAY_MINUTES)
            )

        return on_duty

    def stretches(self, instance: Problem) -> list[Stretch]:
        """Its quarters, cut wherever a duty begins or ends, and at midnight."""
        duties = self._duties(instance)

        def counted(quarter: int) -> tuple[int, frozenset[int], frozenset[int]]:
            later, at = divmod(quarter, DAY_MINUTES)
            today, before = (
                frozenset(cell for cell, own in enumerate(duties) if _is_on(own, at + ago))
                for ago in (0, DAY_MINUTES)
            )
            return later, today, before

        runs = (([*run], cells) for (_, *cells), run in groupby(self.quarters, counted))
        return [Stretch(range(run[0], run[-1] + QUARTER, QUARTER), *cells) for run, cells in runs]

    def as_lines(self, instance: Problem) -> Iterator[CoverLine]:
        """The same demand as cover of shifts, with a line for each stretch."""
        for quarters, cells, before in self.stretches(instance):
            days = (day + quarters.start // DAY_MINUTES for day in self.days.within(instance.days))
            yield CoverLine(
                name=self.name or self._times(quarters.start, quarters.stop),
                place=self.place,
                staff=self.staff,
                shifts=cells,
                shifts_before=before or None,
                days=Days(frozenset(days)),
                min=self.min,
                max=self.max,
                under=self.under and self.under * len(quarters),
                over=self.over and self.over * len(quarters),
                squared=self.squared,
            )

    def lines(self, instance: Problem) -> Iterator[Line]:
        return (line for cover in self.as_lines(instance) for line in cover.lines(instance))

    def words(self, instance: Problem) -> str:
        times = self._times(self.start, self.end)
        return f"{range_words(self.min, self.max)} {self.subject(instance)} {times}"

    def subject(self, instance: Problem) -> str:
        """Whom it counts, such as "of senior on duty"."""
        is_everyone = len(self.staff) == len(instance.employees)
        who = "" if is_everyone else f"of {staff_words(instance, self.staff)} "
        what = "duty" if self.shifts == instance.work else cell_words(instance, self.shifts)
        return f"{who}on {what}"

    def _duties(self, instance: Problem) -> list[list[Duty]]:
        """By cell, those that it counts."""
        cells = enumerate(clock_of(instance).on_wall)
        return [
            [duty for duty in duties if duty.shift in instance.chosen_parts(cell, self.shifts)]
            for cell, duties in cells
        ]

    @staticmethod
    def _times(start: int, end: int) -> str:
        return f"from {time_words(start)} to {time_words(end)}"


def _is_on(duties: list[Duty], at: int) -> bool:
    return any(duty.start <= at < duty.end for duty in duties)


@derived
def cover_lines(instance: Problem) -> list[CoverLine]:
    """All of the instance's cover, with that by the time of day put as cover of shifts."""
    timed = (rule for rule in instance.stated if isinstance(rule, TimedCover))
    lines = [rule for rule in instance.rules if isinstance(rule, CoverLine)]
    return lines + [line for rule in timed for line in rule.as_lines(instance)]
