"""Dates as people write them, and the days of the horizon that they stand for."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta
from typing import NamedTuple, Self

from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.mistakes import BAD, Place, Source
from parallel_roster.problem.core import name_of_day
from parallel_roster.problem.limits import MAX_DAYS

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
# For a format that needs dates, when the instance has none: the benchmark's own first day.
DEFAULT_START = date(2014, 1, 6)

_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
_YEARS = range(1901, 3000)
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_MIDNIGHT = re.compile(r"[t ](?:0?0:00(?::00(?:\.0+)?)?(?:z|[+-]\d\d:?\d\d)?|12:00(?::00)? am)$")
_ORDINAL = re.compile(r"(?<=[0-9])(?:st|nd|rd|th)\b")


class Horizon(NamedTuple):
    """A method that finds a mistake reports it, and returns BAD."""

    days: int
    start: date | None = None

    def __str__(self) -> str:
        return f"{self.days:,} days" + (f" from {self.start}" if self.start else "")

    @classmethod
    def between(cls, first: Field, last: Field) -> Self:
        """The period from one date to another, both included."""
        start, end = _only_date(first, "the first day"), _only_date(last, "the last day")
        if not (start and end):
            raise first.place.source.as_error()
        if end < start:
            raise last.place.error(f"the last day, {end}, is before the first, {start}")
        if (days := (end - start).days + 1) > MAX_DAYS:
            raise last.place.error(f"the horizon has {days:,} days; the limit is {MAX_DAYS:,}")
        return cls(days, start)

    def numbered(self, field: Field) -> int:
        """Reads a day that is given as its number, counted from 0."""
        return field.number("the day (counted from 0)", self.days - 1)

    def either(self, field: Field) -> int:
        """A date, or a day's number."""
        if re.fullmatch(r"(?:day ?)?[+-]?[0-9]{1,4}(?:[.,]0)?|", text := field.text.lower()):
            return self.numbered(field._replace(text=text.removeprefix("day").strip()))
        return self.dated(field)

    def option(self, name: str, text: str) -> int:
        """The day that an option gives. Unlike the others, it raises its mistake."""
        source = Source(name)
        day = self.either(Field(text.strip(), Place(source)))
        source.raise_mistakes()
        return day

    def day_name(self, day: int) -> str:
        """What messages call a day: its date, or its number if there are no dates."""
        return name_of_day(day, self.start)

    def dated(self, field: Field) -> int:
        """Reads a date, and returns which day of the period it is."""
        if self.start is None:
            return field.place.report(f"the instance has no dates, so {field} is no day of it")
        end = self.start + timedelta(self.days - 1)
        found = readings(field.text, range(self.start.year, end.year + 1))
        inside = [day for day in found if self.start <= day <= end]
        if found and not inside:
            return field.place.report(f"{field} is outside the period, {self.start} to {end}")
        day = _single(inside, field, "the date")
        return (day - self.start).days if day else BAD


def day_from(horizon: Horizon, field: Field) -> int:
    """Reads a date that may lie outside the period, as a day of it. A mistake gives day 0."""
    if horizon.start is None:
        field.place.report(f"the instance has no dates, so {field} is no day of it")
    elif day := _only_date(field, "the date"):
        return (day - horizon.start).days
    return 0


def readings(text: str, years: Iterable[int] = ()) -> list[date]:
    """Every date that the text could mean. One that leaves out its year is in any of `years`."""
    text = _ORDINAL.sub("", _MIDNIGHT.sub("", text[:80].lower()))
    words = [word for word in re.findall(r"[^\W\d_]+", text) if weekday_of(word) is None]
    digits = re.findall(r"[0-9]+", text)
    if not words and len(digits) == 1 and len(text) == len(digits[0]) == 5:
        return [day for day in [_SPREADSHEET_EPOCH + timedelta(int(text))] if day.year in _YEARS]
    if not words and len(digits) == 1 and len(digits[0]) == 8:
        digits = [digits[0][:4], digits[0][4:6], digits[0][6:]]
    parts = list(map(int, digits))
    if words:
        month = _abbreviated(words[0], _MONTHS, least=3) if len(words) == 1 else None
        if month is None:
            return []
        parts.insert(1, month + 1)
    if len(parts) not in (2, 3) or not digits:
        return []
    if len(digits[0]) == 4:
        return _valid([parts] if len(parts) == 3 else [])
    day, month, *given = parts
    years = [year + 2000 * (year < 100) for year in given] or list(years)
    orders = [(month, day)] if words or "." in text else [(month, day), (day, month)]
    return _valid((year, *order) for year in years for order in orders)


def weekday_of(word: str) -> int | None:
    """0 for Monday, Mon or Mo."""
    return _abbreviated(word.lower().removesuffix("."), WEEKDAYS, least=2)


def _abbreviated(word: str, names: Iterable[str], least: int) -> int | None:
    fitting = (index for index, name in enumerate(names) if name.lower().startswith(word))
    return next(fitting, None) if len(word) >= least else None


def _valid(candidates: Iterable[Iterable[int]]) -> list[date]:
    found = set()
    for parts in candidates:
        with suppress(ValueError, OverflowError):
            found.add(date(*parts))
    return sorted(day for day in found if day.year in _YEARS)


def _only_date(field: Field, what: str) -> date | None:
    return _single(readings(field.text), field, what)


def _single(found: list[date], field: Field, what: str) -> date | None:
    if len(found) == 1:
        return found[0]
    if found:
        field.place.report(f"{field} could be {found[0]} or {found[1]}; write it like one of those")
    elif field.text:
        field.place.report(f"{what} must be written like 2027-03-31, not {field}")
    else:
        field.place.report(f"{what} is missing")
    return None
