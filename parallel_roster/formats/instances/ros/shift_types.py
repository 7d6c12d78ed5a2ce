"""Reads the shifts of a `.ros` file: when they are worked, and what they add to a workload."""

import re
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from parallel_roster.formats.common.mistakes import BAD
from parallel_roster.formats.common.xml_tree import Element
from parallel_roster.formats.instances.ros.shift_times import DAY
from parallel_roster.formats.instances.ros.subset import choice, given, refuse, truth
from parallel_roster.problem.instance import Shift
from parallel_roster.problem.limits import MAX_SHIFT_MINUTES
from parallel_roster.problem.rules.workload import Worth

_CLOCK = re.compile(r"([01]?[0-9]|2[0-4]):([0-5]?[0-9])(?::([0-5]?[0-9]))?")
_DAY = 60 * DAY  # times are in seconds here, since files do use them to keep a shift within a day


class ShiftTypes:
    """A shift may go without times, and then lasts 0 minutes, unless a rule needs them."""

    def __init__(self, shifts: list[Element]) -> None:
        self._shifts = shifts
        self._untimed = [shift for shift in shifts if not _is_timed(shift)]
        self._times = [_start_and_length(shift) if _is_timed(shift) else (0, 0) for shift in shifts]
        self.lengths = [_minutes(length) for _, length in self._times]
        self._units = {
            index: units.content.number("the <TimeUnits>", MAX_SHIFT_MINUTES)
            for index, shift in enumerate(shifts)
            if (units := choice(shift, "TimeUnits"))
        }
        self.only_where_fixed = frozenset(
            index for index, shift in enumerate(shifts) if not truth(shift, "AutoAllocate")
        )

    @cached_property
    def gaps(self) -> NDArray[np.int64]:
        """The whole minutes from the end of each shift to the start of each on the next day."""
        starts, lengths = np.array(self._times, np.int64).reshape(-1, 2).T
        return np.asarray((starts + _DAY - (starts + lengths)[:, None]) // 60)

    def require_times(self, rule: str) -> None:
        """Reports the shifts that lack the times which this rule needs."""
        while self._untimed:
            self._untimed.pop().place.report(f"the shift has no <StartTime>, which {rule} needs")

    def with_clock_times(self, shifts: tuple[Shift, ...]) -> tuple[Shift, ...]:
        """The same shifts, with the times of those that last less than a day."""
        return tuple(
            shift._replace(start=_minutes(start) % DAY, end=(_minutes(start) + length) % DAY)
            if 0 < length < DAY
            else shift
            for shift, (start, _), length in zip(shifts, self._times, self.lengths, strict=True)
        )

    @cached_property
    def worth(self) -> tuple[Worth, ...]:
        """What each shift adds to a workload: its <TimeUnits>, or else its minutes."""
        for shift in self._untimed:
            if not given(shift, "TimeUnits"):
                shift.place.report("the shift has no <StartTime>, which a <Workload> needs")
        for index, (_, length) in enumerate(self._times):
            if length % 60 and length != BAD and index not in self._units:
                cause = f"a <Workload> counts this shift as {self.lengths[index]:,} whole minutes"
                self._shifts[index].place.warn(cause)
        amounts = dict(enumerate(self.lengths)) | self._units
        return tuple(
            Worth(frozenset(shift for shift in amounts if amounts[shift] == units), units)
            for units in sorted({*amounts.values()})
        )

    @cached_property
    def counts_minutes(self) -> bool:
        """Whether each shift adds its own length to a workload."""
        return all(self.lengths[s] == units for shifts, units in self.worth for s in shifts)

    def on_duty(self, period: Element) -> tuple[frozenset[int], frozenset[int]]:
        """The shifts that contain a whole <TimePeriod>: of its day, and of the day before."""
        self.require_times("a <TimePeriod>")
        first, last = clock_times(period)
        if BAD in (first, last):
            return frozenset(), frozenset()
        end, found = first + _span(first, last), (set[int](), set[int]())
        for index, (start, length) in enumerate(self._times):
            for days, shifts in enumerate(found):
                if start <= first + days * _DAY and end + days * _DAY <= start + length:
                    shifts.add(index)
            if end + 2 * _DAY <= start + length:
                name = self._shifts[index].attribute("ID")
                refuse(period, f"a <TimePeriod> that the shift {name} still covers two days later")
        return frozenset(found[0]), frozenset(found[1])


def clock_times(period: Element) -> tuple[int, int]:
    """The seconds after midnight at which a <TimePeriod> begins and ends."""
    return _time(period, "Start"), _time(period, "End")


def _is_timed(shift: Element) -> bool:
    return any(map(shift.all, ("StartTime", "EndTime", "Duration")))


def _start_and_length(shift: Element) -> tuple[int, int]:
    start, duration = _time(shift, "StartTime"), shift.one("Duration").content
    if not shift.all("EndTime"):
        minutes = duration.number("the <Duration>", MAX_SHIFT_MINUTES)
        return start, BAD if minutes == BAD else 60 * minutes
    end = _time(shift, "EndTime")
    span = _span(start, end)
    minutes = duration.number("the <Duration>", MAX_SHIFT_MINUTES) if duration.text else BAD
    if minutes == BAD:
        return start, span
    if BAD not in (start, end) and (minutes - _minutes(span)) % DAY:
        refuse(shift, "a <Duration> other than the time from <StartTime> to <EndTime>")
    return start, span + 60 * (minutes - _minutes(span))


def _span(start: int, end: int) -> int:
    return (end - start - 1) % _DAY + 1


def _minutes(seconds: int) -> int:
    return BAD if seconds == BAD else (seconds + 30) // 60


def _time(element: Element, tag: str) -> int:
    field = element.one(tag).content
    if clock := _CLOCK.fullmatch(field.text):
        return int(clock[1]) * 3600 + int(clock[2]) * 60 + int(clock[3] or 0)
    return field.place.report(f"<{tag}> must be a time such as 14:30, not {field}")
