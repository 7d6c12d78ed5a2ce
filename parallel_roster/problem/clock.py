"""When duties begin and end: on the wall, and in the minutes that really pass.

A *duty* is one shift on one day, and belongs to the day on which it begins. Times are minutes from
the midnight that begins day 0. Without a time zone, the two kinds of time are the same.
"""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import NamedTuple

from parallel_roster.problem.core import DAY_MINUTES, OFF, ClockChange, Problem, Shift, derived

DEAD_OF_NIGHT = 3 * 60  # a shift that is under way then is a night
LONGEST_DUTY_DAYS = 8  # no duty ends later after the midnight before it

_NIGHT_NAME = re.compile(r"n\d*|.*\bnights?\b.*", re.IGNORECASE)
_KNOWN_DAYS = 60  # either side of the period, for which the changes of the clocks are kept
_PLAIN_DAY = -(10**6)  # with no change anywhere near


class Duty(NamedTuple):
    """A single shift, with its times."""

    start: int
    end: int
    shift: int

    def shared(self, start: int, end: int) -> int:
        """The minutes of it that lie between two times."""
        return max(0, min(self.end, end) - max(self.start, start))


@dataclass(frozen=True)
class Clock:
    """An instance's times. Shifts that have none are left out."""

    on_wall: tuple[tuple[Duty, ...], ...]  # by cell, from the midnight of their day, in order
    changes: tuple[ClockChange, ...]

    def real(self, day: int, on_wall: int = 0) -> int:
        """The time at which the clocks show so many minutes after that day's midnight."""
        at = day * DAY_MINUTES + on_wall
        return at - sum(change.minutes for change in self.changes if at >= change.at)

    def duties(self, day: int, cell: int) -> list[Duty]:
        """Those of a cell on that day, with their real times."""
        real = self.real
        return [Duty(real(day, d.start), real(day, d.end), d.shift) for d in self.on_wall[cell]]

    def like(self, day: int) -> int:
        """A day whose duties and length are as this one's. It is the same for most days."""
        first, end = day * DAY_MINUTES, (day + LONGEST_DUTY_DAYS) * DAY_MINUTES
        return day if any(first < change.at <= end for change in self.changes) else _PLAIN_DAY


@derived
def clock_of(instance: Problem) -> Clock:
    """Its cells' duties, of which a day off has none."""
    on_wall = []
    for cell in range(len(instance.shifts)):
        parts = ((part, instance.shifts[part]) for part in instance.parts_of(cell))
        timed = (
            Duty(s.start, s.start + s.clock_minutes, n) for n, s in parts if s.start is not None
        )
        on_wall.append(tuple(sorted(timed, key=lambda duty: duty.start)))
    return Clock((*on_wall, ()), instance.clock_changes)


def minutes_worked(instance: Problem, day: int, shift: int) -> int:
    """What a single shift counts for on that day: an hour more or less if the clocks change."""
    minutes, clock = instance.shifts[shift].minutes, clock_of(instance)
    for wall, real in zip(clock.on_wall[shift], clock.duties(day, shift), strict=True):
        minutes += bool(minutes) * (real.end - real.start - (wall.end - wall.start))
    return max(minutes, 0)


@derived
def uneven_days(instance: Problem) -> tuple[int, ...]:
    """Those on which some shift does not count for its usual minutes. They may be before day 0."""
    lasts = (change.at // DAY_MINUTES for change in instance.clock_changes)
    near = sorted({last - back for last in lasts for back in range(LONGEST_DUTY_DAYS + 1)})
    return tuple(
        day
        for day in near
        if day < instance.days
        and any(
            minutes_worked(instance, day, s) != instance.shifts[s].minutes for s in instance.singles
        )
    )


def minutes_in_row(instance: Problem, row: list[int]) -> int:
    """All that its duties count for."""
    minutes = sum(instance.shifts[cell].minutes for cell in row if cell != OFF)
    for day in (day for day in uneven_days(instance) if day >= 0):
        for shift in instance.parts_of(row[day]):
            minutes += minutes_worked(instance, day, shift) - instance.shifts[shift].minutes
    return minutes


def is_standby(shift: Shift) -> bool:
    """Whether it has times, but counts for no hours, as backup from home does."""
    return shift.start is not None and not shift.minutes


def has_standby(instance: Problem) -> bool:
    """Whether any shift is."""
    return any(map(is_standby, instance.shifts))


def is_night(shift: Shift) -> bool:
    """For a single shift: by its times or, without any, by its name. Standby is no night."""
    if shift.start is None:
        return bool(_NIGHT_NAME.fullmatch(shift.base or shift.name))
    return (DEAD_OF_NIGHT - shift.start) % DAY_MINUTES < shift.clock_minutes and shift.minutes > 0


def time_words(on_wall: int) -> str:
    """Such as "07:30"."""
    return f"{on_wall % DAY_MINUTES // 60:02}:{on_wall % 60:02}"


def clock_changes(zone: tzinfo, start: date, days: int) -> tuple[ClockChange, ...]:
    """Those in and around a period. A time that is skipped or repeated goes by the old clocks."""
    midnight = datetime.combine(start, time(), UTC)

    def ahead(minutes: int) -> int:
        offset = (midnight + timedelta(minutes=minutes)).astimezone(zone).utcoffset()
        return (offset or timedelta()) // timedelta(minutes=1)

    changes = []
    first, end = max(-_KNOWN_DAYS, (date.min - start).days + 2), days + LONGEST_DUTY_DAYS
    for day in range(first, min(end, (date.max - start).days - 2)):
        at, before = day * DAY_MINUTES, ahead(day * DAY_MINUTES)
        if (after := ahead(at + DAY_MINUTES)) != before:
            at = next(n for n in range(at, at + DAY_MINUTES + 1) if ahead(n) != before)
            changes.append(ClockChange(at + max(before, after), after - before))
    return tuple(changes)
