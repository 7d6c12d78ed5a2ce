"""The days of the period that a span of dates holds. It may reach past either end."""

import re
from datetime import date, timedelta

from parallel_roster.formats.common.dates import Horizon, readings
from parallel_roster.formats.common.fields import Field

_EITHER_ORDER = re.compile(r"\D*([0-9]{1,2})[/-][0-9]{1,2}(?![0-9])")
_LONGEST_WITHOUT_YEARS = timedelta(183)  # a longer one is likelier to be the wrong way round


def days_between(first: Field, last: Field, horizon: Horizon) -> range:
    """An empty `last` is the same day. A mistake is reported, and gives no days."""
    start = horizon.start
    assert start, "only an instance with dates has spans"
    end = start + timedelta(horizon.days - 1)
    last = last if last.text else first
    if not (spans := _readings_of_span(first, last, start, end)):
        return range(0)
    parts = sorted({(max(a, start), min(b, end)) for a, b in spans if a <= end and start <= b})
    if len(parts) == 1:
        return range((parts[0][0] - start).days, (parts[0][1] - start).days + 1)
    what = str(first) if last is first else f"{first} to {last}"
    outside = f"{what} is outside the period, {start} to {end}"
    if parts:
        one, other = (str(a) if last is first else f"{a} to {b}" for a, b in parts[:2])
        first.place.report(f"{what} could be {one} or {other}; write it like one of those")
    elif readings(first.text) and _is_inside_but_for_its_year(spans[0][0], start, end):
        first.place.report(f"{outside}; is its year wrong? If not, delete the row")
    else:
        first.place.warn(f"{outside}, so the row has no effect")
    return range(0)


def dates_between(first: Field, last: Field, horizon: Horizon) -> tuple[date, date] | None:
    """The whole span, in the reading that is nearest to the period."""
    start = horizon.start
    assert start, "only an instance with dates has spans"
    end = start + timedelta(horizon.days - 1)
    spans = _readings_of_span(first, last if last.text else first, start, end)
    return min(spans, key=lambda s: max(s[0] - end, start - s[1], timedelta()), default=None)


def _readings_of_span(first: Field, last: Field, start: date, end: date) -> list[tuple[date, date]]:
    """Those inside the period, if there are any. If there are none at all, it reports that."""
    years = range(start.year - 1, end.year + 2)
    firsts, lasts = (readings(field.text, years) for field in (first, last))
    if not (firsts and lasts):  # this says how to write a date
        Horizon((end - start).days + 1, start).dated(last if firsts else first)
        return []
    spans = [(a, b) for a in firsts for b in lasts if a == b or (a < b and last is not first)]
    spans = [(a, b) for a, b in spans if _orders(first, a) & _orders(last, b)] or spans
    inside = [(a, b) for a, b in spans if start <= a and b <= end]
    if not (readings(first.text) and readings(last.text)):
        spans = [(a, b) for a, b in spans if b - a <= _LONGEST_WITHOUT_YEARS]
    if not (inside or spans):
        last.place.report(f"the last day, {last}, is before the first")
    return inside or spans


def _orders(field: Field, day: date) -> set[str]:
    """What the text may begin with, if it means this day. Both ends are written the same way."""
    match = _EITHER_ORDER.match(field.text)
    return {part for part in ("day", "month") if not match or getattr(day, part) == int(match[1])}


def _is_inside_but_for_its_year(day: date, start: date, end: date) -> bool:
    others = readings(f"{day.day}.{day.month}.", range(start.year, end.year + 1))
    return any(start <= other <= end for other in others)
