"""Reads a roster by its names alone: one of another period, or one without its instance."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from parallel_roster.formats.cells import TITLE_ROWS, Row, Sheet
from parallel_roster.formats.dates import Horizon, readings
from parallel_roster.formats.fields import Field
from parallel_roster.formats.files import read_bytes
from parallel_roster.formats.grid_heading import Heading, any_heading
from parallel_roster.formats.mistakes import BAD, Source
from parallel_roster.formats.names import Names
from parallel_roster.formats.roster_grid import DAY_OFF
from parallel_roster.formats.roster_xml import assignments, stated_horizon
from parallel_roster.formats.rosters import open_roster
from parallel_roster.formats.xml_tree import Element
from parallel_roster.problem.limits import MAX_DAYS

_SURELY_DAYS = 7  # in order, side by side
_FIGURE = re.compile(r"[-+]?[0-9][0-9.,:/% ]*")


class LooseRoster(NamedTuple):
    source: Source
    horizon: Horizon
    rows: dict[str, dict[int, Field]]  # by name and day, the cells that are not empty
    named: bool = True  # if not, the names are row numbers
    length_is_guess: bool = False  # it is then taken to end with its last shift
    headings: list[list[str]] | None = None  # of a grid: the days' texts in each row of headings


def read_loose_roster(
    path: Path, staff: Sequence[str] = (), shifts: Sequence[str] = ()
) -> LooseRoster:
    """Names that it is likely to hold help to tell its columns apart."""
    document = open_roster(read_bytes(path), str(path), [*staff, *shifts])
    if isinstance(document, Element):
        roster = _from_xml(document)
    else:
        roster = _from_grid(document, Names("employee", staff), Names("shift", shifts))
    roster.source.raise_mistakes()
    if not roster.rows:
        raise roster.source.error("not a roster: it has no employees")
    if roster.horizon.days > MAX_DAYS:
        raise roster.source.error(f"more than the limit of {MAX_DAYS:,} days")
    return roster


def _from_xml(root: Element) -> LooseRoster:
    dates = (readings(part.content.text) for part in root.descendants() if part.named("Date"))
    stated = stated_horizon(root)
    horizon = stated or Horizon(MAX_DAYS, min((days[0] for days in dates if days), default=None))
    rows: dict[str, dict[int, Field]] = {e.attribute("ID").text: {} for e in root.all("Employee")}
    for name, day, shift in assignments(root, horizon):
        if day in rows[name.text]:
            shift.place.report(f"employee {name} has two shifts on day {day}")
        if day != BAD:
            rows[name.text][day] = shift
    days = max((day + 1 for row in rows.values() for day in row), default=0)
    horizon = stated or horizon._replace(days=days)
    return LooseRoster(root.place.source, horizon, rows, length_is_guess=not stated)


def _from_grid(sheet: Sheet, staff: Names, shifts: Names) -> LooseRoster:
    source, rows = sheet.place.source, sheet.filled_rows
    if found := _find_heading(rows, staff, shifts):
        index, (first, horizon) = found
        headed = [row for row in rows[: index + 1] if _heads(row, first, horizon.days)]
        _require_unbroken(headed[-1], first, horizon.days)
        headings = [row.texts[first : first + horizon.days] for row in headed]
        rows = rows[index + 1 :]
    else:
        headings = []
        rows = [row for row in sheet.rows if row.texts]
        widths = Counter(len(row.texts) for row in rows if len(row.texts) > 1)
        while widths and len(rows[0].texts) == 1 and rows[0].texts[0]:  # a title
            del rows[0]
        first = int(_begins_with_names(rows, staff, shifts))
        horizon = Horizon(max(widths, default=1) - first)
    is_guess = not found and bool(sheet.place.sheet)  # a sheet does not store empty cells
    if first == 0:
        bare = {str(n): _cells(row, 0, horizon.days) for n, row in enumerate(rows, start=1)}
        return LooseRoster(source, horizon, bare, False, is_guess, headings)

    def how_like_names(column: int) -> tuple[int, int]:
        texts = {row.text(column) for row in rows} - {""}
        known = sum(staff.find(text) is not None for text in texts)
        return known, sum(not _FIGURE.fullmatch(text) for text in texts)

    column, named = max(range(first), key=how_like_names), dict[str, dict[int, Field]]()
    for row in _without_totals(rows, slice(first, first + horizon.days), shifts):
        if (name := row.text(column)) in named and (staff.find(name) is not None or not staff.all):
            row.place.report(f"employee {row.field(column)} has a second row")
        elif name:
            named[name] = _cells(row, first, horizon.days)
    return LooseRoster(source, horizon, named, True, is_guess, headings)


def _heads(row: Row, first: int, days: int) -> bool:
    heading = any_heading(row)
    return heading is not None and (heading.first, heading.horizon.days) == (first, days)


def _require_unbroken(row: Row, first: int, days: int) -> None:
    """Days that go on after a total, or an empty column, would be missed."""

    def shape(text: str) -> str:
        return re.sub(r"[0-9]+", "0", re.sub(r"[^\W\d]+", "a", text))

    rest = ["", *row.texts[first + days :]]
    more = any_heading(Row(row.place, rest))
    if more and shape(rest[more.first]) == shape(row.text(first)):
        place = row.field(first + days).place
        raise place.error("the days break off here, and then go on; they must stand side by side")


def _find_heading(rows: list[Row], staff: Names, shifts: Names) -> tuple[int, Heading] | None:
    """Weekdays may stand above dates or below them. The rows of staff begin after both."""
    last, best = None, None
    for index, row in enumerate(rows[:TITLE_ROWS]):
        is_staff = any(staff.find(text) is not None for text in row.texts[:1])
        heading = None if is_staff else any_heading(row)
        if heading and not _may_be_work(row, heading, rows[index + 1 :], shifts):
            if best is None or _rank(heading) > _rank(best):
                best = heading
            elif heading.horizon.days != best.horizon.days:
                break
            last = index
        elif best or is_staff:
            break
    return None if last is None or best is None else (last, best)


def _rank(heading: Heading) -> tuple[bool, int]:
    return heading.horizon.start is not None, heading.horizon.days


def _may_be_work(row: Row, heading: Heading, below: list[Row], shifts: Names) -> bool:
    """Shifts may be named like days, as D1 and D2 are, and stand in order by chance."""
    first, (days, start) = heading
    texts = row.texts[first : first + days]
    if start or days >= _SURELY_DAYS:
        return not start and 3 * days < sum(map(bool, row.texts))
    others = {*row.texts[:first], *row.texts[first + days :]}
    others |= {text for other in below for text in other.texts if not _FIGURE.fullmatch(text)}
    return not below or any(text in others or shifts.find(text) is not None for text in texts)


def _begins_with_names(rows: list[Row], staff: Names, shifts: Names) -> bool:
    firsts = [row.text(0) for row in rows if any(row.texts)]
    if staff.all:
        return any(staff.find(text) is not None and shifts.find(text) is None for text in firsts)
    others = {text for row in rows for text in row.texts[1:]}
    return (
        all(firsts) and len({*firsts}) == len(firsts) and 2 * len({*firsts} - others) > len(firsts)
    )


def _without_totals(rows: list[Row], days: slice, shifts: Names) -> Iterator[Row]:
    """A row of figures is a total, unless shifts are named by figures too."""
    texts = [{text for text in row.texts[days] if text.lower() not in DAY_OFF} for row in rows]
    kinds = [{bool(_FIGURE.fullmatch(text)) for text in row} for row in texts]
    if shifts.all:
        shifts_are_figures = any(map(_FIGURE.fullmatch, shifts.all))
    else:
        shifts_are_figures = {True, False} in kinds or next(filter(None, kinds), None) == {True}
    return (
        row for row, kind in zip(rows, kinds, strict=True) if shifts_are_figures or kind != {True}
    )


def _cells(row: Row, first: int, days: int) -> dict[int, Field]:
    return {day: row.field(first + day) for day in range(days) if row.text(first + day)}
