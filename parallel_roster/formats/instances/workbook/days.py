"""Reads the cells that choose days, such as "Mon-Fri except Holidays", and the sheet of names."""

import re
from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from parallel_roster.formats.common.dates import WEEKDAYS, Horizon, readings, weekday_of
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.headed_table import Record, by_key
from parallel_roster.formats.common.mistakes import BAD, Place, Source
from parallel_roster.formats.common.names import Names
from parallel_roster.formats.common.slips import meant_by
from parallel_roster.formats.common.unknown_rules import key
from parallel_roster.formats.instances.spans import dates_between, days_between
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.amounts import is_ticked
from parallel_roster.formats.instances.workbook.lists import split_at_except
from parallel_roster.problem.days import WEEK
from parallel_roster.problem.instance import SATURDAY

GROUPS = {"Every day": range(WEEK), "Weekdays": range(SATURDAY), "Weekends": range(SATURDAY, WEEK)}
_GROUP_NAMES = by_key(
    {"Every day": ("All", "Daily", "All days"), "Weekdays": ("Weekday",), "Weekends": ("Weekend",)}
)
_THROUGH = re.compile(r"\s(?:to|until|through|-)\s|[\u2013\u2014]|(?<=[a-z]{2})-(?=[a-z])", re.I)
_JOINT = r"(?i)\s(?:and|or)\s|[+&]|(?<=[a-z]{2})/(?=[a-z])"


class ChosenDays(NamedTuple):
    """Days of the period by how they were chosen, since in Cover the narrower choice wins."""

    dated: frozenset[int] = frozenset()
    spanned: frozenset[int] = frozenset()  # by a name, or from one date to another
    weekdays: frozenset[int] = frozenset()  # from 0 for Monday
    excepted: frozenset[int] = frozenset()

    def joined(self, other: "ChosenDays") -> "ChosenDays":
        """Both choices together."""
        return ChosenDays(*map(frozenset.union, self, other))


class Calendar:
    """The period, with the names that a workbook gives to some of its days."""

    def __init__(self, horizon: Horizon, is_first_layout: bool) -> None:
        assert horizon.start, "a workbook has dates"
        self._horizon, self._start, self._is_first_layout = horizon, horizon.start, is_first_layout
        self._years = range(self._start.year - 1, self._start.year + horizon.days // 365 + 2)
        self._named: dict[str, ChosenDays] = {}
        self._names: list[str] = []
        self._spans: dict[tuple[str, str], range] = {}  # thousands of requests share their dates
        self.single_days: list[tuple[int, str]] = []  # those that have a name, such as holidays
        self._whole_spans: dict[tuple[str, str], list[range]] = {}
        self._closed_spans: list[range] = []
        self._closed_weekly: set[int] = set()
        self.closed: dict[int, Place] = {}  # each day on which nobody works, and what says so

    def name_days(self, record: Record, staff: Names) -> None:
        """Reads a row of the sheet of named days. It may well hold the whole year's."""
        name, closed = record(layout.NAME), record(layout.CLOSED)
        if not key(name.text) or self._is_built_in(name.text):
            name.place.report("these days need a name of their own, such as 'Holidays'")
        elif staff.find(name.text) is not None:
            name.place.report(f"{name} is a person; leave belongs on the sheet {layout.DAYS_OFF!r}")
        first, last = record(layout.FROM), record(layout.TO)
        is_elsewhere = self.is_date(first.text) and self._is_outside(first, last)
        chosen = ChosenDays() if is_elsewhere else self.between(first, last)
        days = frozenset(self.days(chosen))
        weekly = frozenset() if chosen.excepted else chosen.weekdays
        chosen = ChosenDays(
            spanned=days - {*self.days(ChosenDays(weekdays=weekly))}, weekdays=weekly
        )
        stem = _stem(name.text)
        self._named[stem] = self._named.get(stem, ChosenDays()).joined(chosen)
        self._names.append(name.text)
        if is_ticked(closed) or (not closed.text and stem.startswith("closed")):
            self.closed.update(dict.fromkeys(days, name.place))
            self._closed_spans += self.whole_spans(first, last)
            self._closed_weekly |= weekly
        self.single_days += ((day, name.text) for day in sorted(chosen.spanned))

    def weekday(self, day: int) -> int:
        """From 0 for a Monday."""
        return (self._start.weekday() + day) % WEEK

    def is_closed(self, day: int) -> bool:
        """Whether nobody works on that day, which may lie outside the period."""
        if 0 <= day < self._horizon.days:
            return day in self.closed
        return self.weekday(day) in self._closed_weekly or any(day in s for s in self._closed_spans)

    def whole_spans(self, first: Field, last: Field) -> list[range]:
        """The dates that a pair of cells gives, also where they lie outside the period."""
        if (texts := (first.text, last.text)) not in self._whole_spans:
            chosen, excepted = split_at_except(first.text)
            listed = () if last.text or excepted else map(self.ends_of, self.items(chosen))
            pairs = [texts] if last.text else filter(None, listed)
            spans = filter(None, (self.dates_of(*pair) for pair in pairs))
            self._whole_spans[texts] = [
                range((begins - self._start).days, (ends - self._start).days + 1)
                for begins, ends in spans
            ]
        return self._whole_spans[texts]

    def dates_of(self, first: str, last: str) -> tuple[date, date] | None:
        """A span, as it lies nearest to the period. `between` reports any mistake in it."""
        unheard = Place(Source(""))
        return dates_between(Field(first, unheard), Field(last, unheard), self._horizon)

    def is_date(self, text: str) -> bool:
        """Whether the text is one date. "Mon, 2 March" is two things if that is a Tuesday."""
        found = readings(text, self._years)
        if self._is_first_layout or not found:
            return bool(found)
        said = {weekday_of(word) for word in re.findall(r"[^\W\d_]+", text)} - {None}
        agrees = any(said <= {day.weekday()} for day in found)
        is_two_days = re.match(r"[0-9]{1,2} ?[-,&+] ?[0-9]{1,2} [a-z]", text, re.IGNORECASE)
        return ";" not in text and not is_two_days and (agrees or not re.search("[,&+]", text))

    def between(self, first: Field, last: Field) -> ChosenDays:
        """From a pair of cells, of which the second may be empty."""
        if days := self._spans.get((first.text, last.text)):
            return ChosenDays(spanned=frozenset(days))
        if not (last.text or self.is_date(first.text)):
            return self.read(first)
        days = self._spans[first.text, last.text] = days_between(first, last, self._horizon)
        return ChosenDays(spanned=frozenset(days))

    def read(self, field: Field) -> ChosenDays:
        """From dates, weekdays, spans of either, and names."""
        if not field.text:
            field.place.report("the day is missing")
        if _stem(field.text) in self._named:
            return self._named[_stem(field.text)]
        chosen, excepted = split_at_except(field.text)
        but = self.days(self._union(excepted, field))
        return self._union(chosen or field.text, field)._replace(excepted=frozenset(but))

    def days(self, chosen: ChosenDays) -> list[int]:
        """The chosen days in order."""
        firsts = ((weekday - self._start.weekday()) % WEEK for weekday in chosen.weekdays)
        weekly = (range(first, self._horizon.days, WEEK) for first in firsts)
        return sorted(chosen.dated.union(chosen.spanned, *weekly) - chosen.excepted)

    def selector(self, chosen: ChosenDays) -> list[int | str]:
        """As a JSON instance lists them. Weekdays stay such, and so reach back into a history."""
        cut = {(self._start.weekday() + day) % WEEK for day in chosen.excepted} & chosen.weekdays
        single = self.days(chosen._replace(weekdays=frozenset(cut)))
        return [*(WEEKDAYS[weekday] for weekday in sorted(chosen.weekdays - cut)), *single]

    def items(self, text: str) -> list[str]:
        """The dates, spans, weekdays and names that a text lists."""
        return [*self._items([text], (";", _JOINT, ","))]

    def ends_of(self, item: str) -> tuple[str, str] | None:
        """The first and last date of an item that is a date or a span of them."""
        ends = (
            [item] if self.is_date(item) else [e.strip() for e in _THROUGH.split(item, maxsplit=1)]
        )
        return (ends[0], ends[-1]) if all(map(self.is_date, ends)) else None

    def _union(self, text: str, field: Field) -> ChosenDays:
        chosen = ChosenDays()
        for item in self.items(text):
            chosen = chosen.joined(self._item(Field(item, field.place)))
        return chosen

    def _items(self, texts: Iterable[str], joints: tuple[str, ...]) -> Iterator[str]:
        for text in filter(None, map(str.strip, texts)):
            ends = _THROUGH.split(text, maxsplit=1)
            is_span = len(ends) == 2 and all(map(self.is_date, ends))
            if not joints or is_span or _stem(text) in self._named or self.is_date(text):
                yield text
            else:
                yield from self._items(re.split(joints[0], text), joints[1:])

    def _item(self, field: Field) -> ChosenDays:
        if _stem(field.text) in self._named:
            return self._named[_stem(field.text)]
        if group := _GROUP_NAMES.get(key(field.text)):
            return ChosenDays(weekdays=frozenset(GROUPS[group]))
        if field.text.lower() == layout.NONE:
            return ChosenDays()
        ends = [Field(end.strip(), field.place) for end in _THROUGH.split(field.text, maxsplit=1)]
        if any(map(str.isdigit, field.text)):
            if len(ends) == 2 and all(self.is_date(end.text) for end in ends):
                return self.between(*ends)
            return ChosenDays(dated=frozenset({self._horizon.dated(field)} - {BAD}))
        first, last = _weekday(ends[0].text), _weekday(ends[-1].text)
        if first is not None and last is not None:
            span = range(first, first + (last - first) % WEEK + 1)
            return ChosenDays(weekdays=frozenset(day % WEEK for day in span))
        meant = meant_by(field.text.capitalize(), {*WEEKDAYS, *GROUPS, *self._names})
        known = ", ".join(map(repr, dict.fromkeys([*GROUPS, *self._names[:20]])))
        hint = f"did you mean {meant!r}?" if meant else f"expected a date, a weekday, {known}"
        field.place.report(f"unknown day {field}; {hint}")
        return ChosenDays()

    def _is_built_in(self, text: str) -> bool:
        return key(text) in _GROUP_NAMES or _weekday(text) is not None or self.is_date(text)

    def _is_outside(self, first: Field, last: Field) -> bool:
        ends = [readings(field.text or first.text, self._years) for field in (first, last)]
        spans = [(a, b) for a in ends[0] for b in ends[1] if a == b or (a < b and last.text)]
        offsets = [((a - self._start).days, (b - self._start).days) for a, b in spans]
        return bool(spans) and all(b < 0 or a >= self._horizon.days for a, b in offsets)


def _weekday(text: str) -> int | None:
    return weekday_of(re.sub("^(?:every|on) |(?<=day)s$", "", text.lower()))


def _stem(name: str) -> str:
    """So that "Holiday" and "holidays" are one name."""
    return key(name).removesuffix("s")
