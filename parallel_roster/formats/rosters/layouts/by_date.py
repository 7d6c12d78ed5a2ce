"""Finds days that run down a sheet, and turns its columns into rows."""

from collections.abc import Callable, Iterator
from itertools import groupby, islice
from typing import NamedTuple

from parallel_roster.formats.common.cells import TITLE_ROWS, SheetRow
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.mistakes import Place, Source
from parallel_roster.formats.common.names import name_key
from parallel_roster.formats.common.total_rows import is_total_label
from parallel_roster.formats.rosters.blocks import Block
from parallel_roster.formats.rosters.headings import COLUMNS_BEFORE, Heading, Style, heading_of
from parallel_roster.problem.limits import MAX_DAYS

_CAPTIONS = 2  # rows, such as "Week 1", between the headings and the first day


class Column(SheetRow):
    """A column in the guise of a row. Its cells keep their true places."""

    _rows: list[SheetRow]
    _index: int

    @classmethod
    def of(cls, rows: list[SheetRow], index: int) -> "Column":
        """The cells that these rows have at an index from 0."""
        column = cls(rows[0].field(index).place, [row.text(index) for row in rows])
        column._rows, column._index = rows, index
        return column

    def field(self, column: int) -> Field:
        row = self._rows[min(column, len(self._rows) - 1)]
        return Field(self.text(column), row.field(self._index).place)


class DaysDown(NamedTuple):
    """Where the days of a sheet begin, and how they are written."""

    row: int
    column: int
    style: Style

    def rows_above(self, rows: list[SheetRow]) -> list[SheetRow]:
        """Those that may head the columns, the nearest first."""
        return rows[max(0, self.row - 1 - _CAPTIONS) : self.row][::-1]


def days_down(rows: list[SheetRow], least: int) -> Iterator[DaysDown]:
    """For each of the first columns, where it begins to hold so many days in order."""
    top = rows[: 3 * TITLE_ROWS]
    for column in range(min(COLUMNS_BEFORE, max((len(row.texts) for row in top), default=0))):
        found: dict[Style, int] = {}
        for index in range(1, min(TITLE_ROWS, len(rows))):
            texts = groupby(filter(None, (row.text(column) for row in top[index:])))
            heading = _heading([text for text, _ in islice(texts, least)])
            if rows[index].text(column) and heading and heading.length == least:
                found.setdefault(heading.style, index)
        yield from (DaysDown(index, column, style) for style, index in found.items())


def turned(
    rows: list[SheetRow],
    down: DaysDown,
    labels: SheetRow,
    is_known: Callable[[str], bool],
    is_entry: Callable[[str], bool],
) -> Block:
    """Each column as a row that begins with its label. Where a day has several rows, as several."""
    days = _rows_of_days(rows, down, labels, is_entry)
    width = max(len(row.texts) for row in (labels, *(row for day in days for row in day)))
    firsts = [labels, *(day[0] for day in days)]
    headings, lines = [], list[SheetRow]()
    for index in range(width):
        column = Column.of(firsts, index)
        may_be_days = index < COLUMNS_BEFORE and not is_known(column.texts[0])
        heading = _from_top(column) if index == down.column or may_be_days else None
        length = heading.length if heading else 0
        if index == down.column and length < len(days):
            cell = column.field(length + 1)
            raise cell.place.error(
                f"{cell} is not the day after {column.field(length)}; "
                "each day needs a row, in order"
            )
        if heading and length == len(days) and (index == down.column or _is_plain(heading)):
            headings.append(heading)
            continue
        lines.append(column)
        for depth in range(1, max(map(len, days))):
            further = (_further(day, depth, index) for day in days)
            if any((more := Column.of([labels, *further], index)).texts[1:]):
                lines.append(more)
    return Block(headings, lines)


def _is_plain(heading: Heading) -> bool:
    """Nurse1, Nurse2 and Nurse3 are in order too."""
    return heading.style != Style.NUMBERS or all(map(str.isdecimal, heading.texts))


def _further(day: list[SheetRow], depth: int, index: int) -> SheetRow:
    """A merged cell shows its text in each of its rows."""
    is_new = depth < len(day) and day[depth].text(index) != day[depth - 1].text(index)
    return day[depth] if is_new else SheetRow(day[0].place, [])


def _rows_of_days(
    rows: list[SheetRow], down: DaysDown, labels: SheetRow, is_entry: Callable[[str], bool]
) -> list[list[SheetRow]]:
    """Without captions, totals and repeated headings."""
    days = [[rows[down.row]]]
    for row in rows[down.row + 1 :]:
        text, (before, *_) = row.text(down.column), days[-1]
        heading = _heading([text])
        if text == before.text(down.column):
            days[-1].append(row)
        elif heading and heading.style == down.style and not is_total_label(text):
            days.append([row])
        elif is_total_label(text or row.text(0)) or _keys(row, down) == _keys(labels, down):
            continue
        elif any(is_entry(cell) for n, cell in enumerate(row.texts) if n > down.column and cell):
            if text:
                place = row.field(down.column).place
                raise place.error(f"expected a day, not {row.field(down.column)}")
            days[-1].append(row)
        if len(days) > MAX_DAYS or len(days[-1]) > MAX_DAYS:
            raise row.place.error(f"more than the limit of {MAX_DAYS:,} days, or rows for one day")
    return days


def _keys(row: SheetRow, down: DaysDown) -> dict[int, str]:
    return {n: name_key(text) for n, text in enumerate(row.texts) if text and n != down.column}


def _heading(texts: list[str]) -> Heading | None:
    return _from_top(SheetRow(Place(Source("")), ["", *texts]))


def _from_top(column: SheetRow) -> Heading | None:
    """The days in order that begin just below the label, even if a longer stretch follows them."""
    heading = heading_of(column)
    while heading and heading.first > 1:
        heading = heading_of(SheetRow(column.place, column.texts[: heading.first]))
    return heading
