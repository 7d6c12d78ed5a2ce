"""Reads the sheet of cover. Among rows that ask for the same thing, the narrower day wins."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from parallel_roster.formats.common.headed_table import Record
from parallel_roster.formats.common.mistakes import BAD, Place
from parallel_roster.formats.instances.draft import people
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.amounts import cost_of, times_of
from parallel_roster.formats.instances.workbook.days import ChosenDays
from parallel_roster.formats.instances.workbook.lists import Members
from parallel_roster.formats.instances.workbook.scope import SheetScope
from parallel_roster.problem import limits
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.rule_keys import Json
from parallel_roster.problem.terms import Cover

QUARTERS = 4  # in an hour
_MOST_ROW_DAYS = 10_000_000
_SPAN_BREADTH = 0.5  # between a date and a weekday


class _CoverRow(NamedTuple):
    record: Record
    staff: Members
    cells: Members
    chosen: ChosenDays
    times: Json  # the keys `from` and `to`, if it is by the time of day


def add_cover(scope: SheetScope, records: list[Record]) -> None:
    """Reads all rows. On a closed day none of them holds, and nobody works."""
    rows = [_row(scope, record) for record in records]
    for row, days in zip(rows, _days_won(scope, rows), strict=True):
        lost = frozenset(scope.calendar.days(row.chosen)) - days
        selector = scope.calendar.selector(row.chosen._replace(excepted=row.chosen.excepted | lost))
        name = row.record(layout.RULE_NAME).text
        is_simple = row.staff == scope.everyone and len(row.cells) == 1 and OFF not in row.cells
        is_simple &= not row.times
        for line, place in _lines(
            row.record, limits_spare=row.staff == scope.everyone and not row.times
        ):
            is_soft = line.get("under") is not None and line.get("over") is not None
            if is_simple and is_soft and not name and line.get("min", BAD) == line.get("max"):
                shift, numbers = min(row.cells), (line["min"], line["under"], line["over"])
                scope.draft.cover.update({(d, shift): Cover(d, shift, *numbers) for d in days})
                continue
            entry = (
                (_by_quarter(row.record, line) if row.times else line)
                | row.times
                | scope.staff_key(row.staff)
                | ({"name": name} if name else {})
            )
            entry |= {"shifts": scope.shifts.selector(row.cells), "days": selector}
            scope.entries.append("cover", entry, place)
    closed = defaultdict[Place, list[int]](list)
    for day, place in sorted(scope.calendar.closed.items()):
        closed[place].append(day)
        scope.draft.cover.update({(day, s): Cover(day, s, 0, 0, 0) for s in scope.shifts.work})
    for place, on in closed.items():
        scope.entries.append("requests", {"name": "closed", "days": on, "wanted": False}, place)


def _row(scope: SheetScope, record: Record) -> _CoverRow:
    shift = record(layout.SHIFT)
    times, known = times_of(record, layout.FROM, layout.TO), scope.draft.shifts.find(shift.text)
    if times and not shift.text:
        cells = scope.shifts.with_hours
    elif known is None:
        cells = scope.shifts.cells.read(shift)
    else:
        cells = scope.shifts.frame.holding({known})
    cells = scope.shifts.chosen(cells, record(layout.POST))
    days = scope.calendar.read(record(layout.DAY))
    return _CoverRow(record, scope.who(record(layout.WHO)), cells, days, times)


def _by_quarter(record: Record, line: Json) -> Json:
    """The sheet's costs are for a person and an hour, and an entry's for a quarter of that."""
    quartered = dict(line)
    for side, heading in (("under", layout.UNDER), ("over", layout.OVER)):
        if (cost := line.get(side)) is not None and cost > 0:
            quartered[side] = max(1, (cost + QUARTERS // 2) // QUARTERS)
            if cost % QUARTERS and any(map(str.isdigit, record(heading).text)):
                record(heading).place.warn(
                    f"{cost:,} an hour counts as {QUARTERS * quartered[side]:,}, since each "
                    "quarter of an hour costs a whole number"
                )
    return quartered


def _days_won(scope: SheetScope, rows: list[_CoverRow]) -> list[set[int]]:
    """For each row, the days on which no narrower one takes its place."""
    claims = defaultdict[tuple[object, ...], dict[int, dict[float, int]]](dict)
    left = _MOST_ROW_DAYS
    for index, (record, staff, cells, chosen, times) in enumerate(rows):
        days, by_day = (
            scope.calendar.days(chosen) if cells else [],
            claims[staff, cells, *times.values()],
        )
        if (left := left - len(days)) < 0:
            cause = f"the rows of cover times their days exceed the limit of {_MOST_ROW_DAYS:,}"
            raise record.row.place.error(cause)
        for day in days if staff else ():
            wider = _SPAN_BREADTH if day in chosen.spanned else len(chosen.weekdays)
            by_day.setdefault(day, {})
            if by_day[day].setdefault(0 if day in chosen.dated else wider, index) != index:
                what = " to ".join(times.values()) or f"shift {record(layout.SHIFT)}"
                what += f" for {record(layout.DAY)}"
                record.row.place.report(f"the cover of {what} is given twice")
    won = [set() if r.staff and r.cells else {*scope.calendar.days(r.chosen)} for r in rows]
    for by_day in claims.values():
        for day, by_breadth in by_day.items():
            if day not in scope.calendar.closed:
                won[by_breadth[min(by_breadth)]].add(day)
    return won


def _lines(record: Record, limits_spare: bool) -> Iterator[tuple[Json, Place]]:
    """The row's limits and costs. The costs are those of 'People needed', if that is filled in."""
    low, wanted, high = record(layout.LEAST), record(layout.PEOPLE), record(layout.MOST)
    costs = {
        key: cost_of(record(heading), repr(heading))
        for key, heading in (("under", layout.UNDER), ("over", layout.OVER))
        if record(heading).text
    }
    bounds = {"min": people(low)} if low.text else {}
    bounds |= {"max": high.number("the most people", limits.MAX_NUMBER)} if high.text else {}
    needed = people(wanted) if wanted.text or not bounds else None
    given = [n for n in (bounds.get("min"), needed, bounds.get("max")) if n not in (None, BAD)]
    if given != sorted(given, key=lambda n: n or 0):
        record.row.place.report("the least, the people needed and the most must rise in that order")
    if bounds:
        yield bounds | (costs if needed is None else {}), (low if low.text else high).place
    if needed is not None:
        line = {"min": needed, "under": layout.DEFAULT_WEIGHTS[layout.UNDER]}
        # More people than are needed do no harm if they have a skill, or where shifts overlap.
        if limits_spare or "over" in costs:
            line |= {"max": needed, "over": layout.DEFAULT_WEIGHTS[layout.OVER]}
        yield line | costs, wanted.place
