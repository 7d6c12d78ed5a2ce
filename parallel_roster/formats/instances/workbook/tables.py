"""Finds a workbook's tables, in the layout that the workbook was written for.

The first layout ignored a column such as 'Start' or 'Type', with a warning. A workbook that was
sound under it must stay the same problem, so the added headings count only in one that was not.
"""

import warnings
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from parallel_roster.formats.common.cells import TITLE_ROWS, Sheet, SheetRow
from parallel_roster.formats.common.headed_table import (
    Record,
    Spellings,
    Table,
    by_key,
    find_sheets,
    read_table,
)
from parallel_roster.formats.common.mistakes import Place, Source
from parallel_roster.formats.common.unknown_rules import key
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.problem.errors import InputError

MoreRows = Mapping[str, Sequence[Mapping[str, str]]]  # by sheet, and then by heading

_NEEDED = (layout.PERIOD, layout.SHIFTS, layout.STAFF, layout.COVER)


class FoundTables(NamedTuple):
    """A workbook's sheets and their tables, by their standard titles."""

    sheets: dict[str, Sheet]
    tables: dict[str, Table]
    is_first_layout: bool

    def records(self, title: str) -> list[Record]:
        """The rows of a sheet, which may be absent."""
        return self.tables[title].records if title in self.tables else []


def find_tables(sheets: list[Sheet], source: Source) -> FoundTables:
    """Reports the sheets and columns that are missing or unknown."""
    if not _fits_first_layout(sheets):
        return _tables(sheets, source, is_first_layout=False)
    found = _tables(sheets, source, is_first_layout=True)
    for title, sheet in found.sheets.items():
        _warn_of_added_headings(title, sheet)
    return found


def with_rows(found: FoundTables, more: MoreRows, source: Source) -> FoundTables:
    """With further records, which may have columns that their sheets lack."""
    tables, place = dict(found.tables), Place(source, sheet="the page")
    for title, rows in more.items():
        added = [
            Record(SheetRow(place, [*row.values()]), {heading: n for n, heading in enumerate(row)})
            for row in rows
        ]
        tables[title] = Table([*found.records(title), *added], {})
    return found._replace(tables=tables)


def _fits_first_layout(sheets: list[Sheet]) -> bool:
    if any(key(sheet.place.sheet) == key(layout.RULES) and sheet.filled_rows for sheet in sheets):
        return False
    trial = Source("")
    copies = [
        sheet._replace(
            place=sheet.place._replace(source=trial),
            rows=[row._replace(place=row.place._replace(source=trial)) for row in sheet.rows],
        )
        for sheet in sheets
    ]
    try:
        with warnings.catch_warnings(action="ignore"):
            _tables(copies, trial, is_first_layout=True)
        trial.raise_mistakes()
    except InputError:
        return False
    return True


def _tables(all_sheets: list[Sheet], source: Source, is_first_layout: bool) -> FoundTables:
    titles = {**layout.SHEETS, **({} if is_first_layout else layout.ADDED_SHEETS), layout.CODES: ()}
    sheets = find_sheets(all_sheets, titles, layout.TELLTALES)
    if missing := " or ".join(repr(title) for title in _NEEDED if title not in sheets):
        raise source.error(f"no sheet named {missing}; the command `template` writes an example")
    tables = {}
    for title, headings in _headings(is_first_layout).items():
        required = layout.REQUIRED_HEADINGS[title]
        required += (layout.SHIFT, layout.PEOPLE) * (is_first_layout and title == layout.COVER)
        extra = layout.HEADING_PATTERNS.get(title)
        may_have_totals = title not in (layout.RULES, layout.NAMED_DAYS, layout.ACCEPTED)
        if table := read_table(sheets.get(title), headings, required, extra, may_have_totals):
            tables[title] = table
    if not tables.keys() >= {layout.PERIOD, layout.SHIFTS, layout.STAFF}:
        raise source.as_error()
    return FoundTables(sheets, tables, is_first_layout)


def _headings(is_first_layout: bool) -> Mapping[str, Spellings]:
    if is_first_layout:
        return layout.FIRST_HEADINGS
    merged = {}
    for title, added in layout.ADDED_HEADINGS.items():
        first = layout.FIRST_HEADINGS.get(title, {})
        merged[title] = {h: (*first.get(h, ()), *added.get(h, ())) for h in (*first, *added)}
    return merged


def _warn_of_added_headings(title: str, sheet: Sheet) -> None:
    first = by_key(layout.FIRST_HEADINGS.get(title, {}))
    added = by_key(layout.ADDED_HEADINGS.get(title, {})).keys() - first.keys()
    rows = sheet.filled_rows[:TITLE_ROWS]
    header = max(rows, key=lambda row: len({*map(key, row.texts)} & first.keys()), default=None)
    for field in map(header.field, range(len(header.texts))) if header else ():
        if key(field.text) in added:
            field.place.warn(
                f"to have the column {field} read, add a sheet {layout.RULES!r} with the headings "
                f"{layout.RULE!r} and {layout.IMPORTANCE!r}"
            )
