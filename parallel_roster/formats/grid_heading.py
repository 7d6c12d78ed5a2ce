"""Finds the row and the columns of a roster's grid that are headed with its days."""

import re
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from typing import NamedTuple

from parallel_roster.formats.cells import Row
from parallel_roster.formats.dates import WEEKDAYS, Horizon, readings
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.limits import MAX_DAYS

_COLUMNS_BEFORE = 8  # for the name, and perhaps a grade or a staff number
_NUMBERED = re.compile(r"(?:[^\W\d]+\.?\s?)?([0-9]{1,4})(?:[.,]0{0,2})?(?:\s[^\W\d]+)?")

# Whether a text heads a day.
_Style = Callable[[str, int], bool]


class Heading(NamedTuple):
    first: int  # the column of day 0
    horizon: Horizon


def any_heading(row: Row) -> Heading | None:
    """The longest stretch of the row that heads days in order, whichever days they are."""
    found = []
    for first, text in enumerate(row.texts[1 : _COLUMNS_BEFORE + 1], start=1):
        for start, heads in _any_styles(text, row.texts[first:]):
            days = 0
            while days <= MAX_DAYS and heads(row.text(first + days), days):
                days += 1
            found.append(Heading(first, Horizon(days, start)))
    longest = max(found, key=lambda heading: heading.horizon.days, default=None)
    return longest if longest and longest.horizon.days > 1 else None


def _any_styles(text: str, texts: list[str]) -> Iterator[tuple[date | None, _Style]]:
    yield from ((start, _dates_from(start)) for start in readings(text))
    # Dates without a year: one of these years has the right February.
    for start in readings(text, (2023, 2024, 2025)):
        yield None, _dates_from(start)
    if (number := _number(text)) is not None:
        yield None, _numbers_from(number)
        yield None, lambda text, day: day == 0 or _is_next_of_month(texts[day - 1], text)
    yield from ((None, _weekdays_from(weekday)) for weekday in range(7))


def _is_next_of_month(before: str, text: str) -> bool:
    number = _number(before) or 0
    return _number(text) == number + 1 or (28 <= number <= 31 and _number(text) == 1)


def first_day_column(row: Row, instance: Instance) -> int | None:
    """The column of day 0, if the row heads all the days in order, and no others."""
    for first in range(1, min(_COLUMNS_BEFORE, len(row.texts) - instance.days) + 1):
        for heads in _styles(row.texts[first], instance):
            inside = (heads(row.texts[first + day], day) for day in range(instance.days))
            beside = (heads(row.text(first + day), day) for day in (-1, instance.days))
            if all(inside) and not any(beside):
                return first
    return None


def looks_dated(row: Row) -> bool:
    texts = {*row.texts[: 2 * _COLUMNS_BEFORE]} - {""}
    return sum(bool(readings(text)) for text in texts) > max(2, len(texts) / 2)


def _styles(first_text: str, instance: Instance) -> Iterator[_Style]:
    if instance.start:
        yield _dates_from(instance.start)
        start = instance.start
        yield lambda text, day: _number(text) == (start + timedelta(day)).day
    else:
        yield from (_dates_from(start) for start in readings(first_text) if start.weekday() == 0)
    for origin in (0, 1):
        yield _numbers_from(origin)
    yield _weekdays_from(instance.first_weekday)


def _dates_from(start: date) -> _Style:
    def heads(text: str, day: int) -> bool:
        wanted = start + timedelta(day)
        return wanted in readings(text, [wanted.year])

    return heads


def _numbers_from(origin: int) -> _Style:
    return lambda text, day: _number(text) == day + origin


def _weekdays_from(first: int) -> _Style:
    return lambda text, day: _is_weekday(text, (first + day) % 7)


def _number(text: str) -> int | None:
    return int(match[1]) if (match := _NUMBERED.fullmatch(text)) else None


def _is_weekday(text: str, weekday: int) -> bool:
    return bool(text) and WEEKDAYS[weekday].lower().startswith(text.lower().removesuffix("."))
