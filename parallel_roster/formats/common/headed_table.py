"""Finds a workbook's sheets and columns by their names, as loosely as people type them."""

import re
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from parallel_roster.formats.common.cells import TITLE_ROWS, Sheet, SheetRow
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.mistakes import Place
from parallel_roster.formats.common.total_rows import without_totals
from parallel_roster.formats.common.unknown_rules import (
    REMARK,
    column_holds_rules,
    judge,
    key,
    names_a_rule,
)

# Each name, with others that are accepted for it.
Spellings = Mapping[str, Iterable[str]]

# Apple Numbers exports "Staff - Table 1" or "Sheet 1 - Staff", in the user's language.
_NUMBERED = r"[^\W\d]+ ?[0-9]{1,2}(?:-[0-9]+)*"
_EXPORTED = re.compile(rf"(.+) [-\u2013] {_NUMBERED}|{_NUMBERED} [-\u2013] (.+)|(.+) - \3")


class Record(NamedTuple):
    """A row, by heading. A column that the sheet lacks is empty."""

    row: SheetRow
    columns: Mapping[str, int]

    def __call__(self, heading: str) -> Field:
        found = self.columns.get(heading)
        return Field("", self.row.place) if found is None else self.row.field(found)


class Table(NamedTuple):
    """The records found under a row of headings."""

    records: list[Record]
    extra: dict[int, Field]  # by column: what `extra_pattern` caught in its heading
    header: Record | None = None


def find_sheets(
    sheets: Iterable[Sheet], titles: Spellings, telltales: Iterable[Spellings] = ()
) -> dict[str, Sheet]:
    """The sheets by their titles. Another that has all of some `telltales` headings is a rule."""
    known, found, others = by_key(titles), dict[str, Sheet](), []
    for sheet in sheets:
        exported = _EXPORTED.fullmatch(name := sheet.place.sheet)
        name = next(filter(None, exported.groups())) if exported else name
        if REMARK.match(sheet.place.sheet) or not (title := known.get(key(name))):
            others += [sheet] if sheet.filled_rows and not REMARK.match(name) else []
        elif found.setdefault(title, sheet) is not sheet:
            sheet.place.report(f"this is a second sheet of {title!r}")
    for sheet in others:
        name, top = sheet.place.sheet, sheet.filled_rows[:TITLE_ROWS]
        is_headed = any(max(_scores(top, by_key(some))) == len(some) for some in telltales)
        judge("sheet", Field(name, sheet.place), known, found, is_headed or names_a_rule(name))
    return found


def read_table(
    sheet: Sheet | None,
    headings: Spellings,
    required: Collection[str],
    extra_pattern: re.Pattern[str] | None = None,
    may_have_totals: bool = False,
) -> Table | None:
    """The rows below the one that has most of the headings. None if it lacks a required one."""
    known, rows = by_key(headings), sheet.filled_rows if sheet else []
    if not (sheet and rows):
        return Table([], {})
    scores = _scores(rows[:TITLE_ROWS], known)
    header, *body = rows[scores.index(max(scores)) :]
    columns: dict[str, int] = {}
    extra: dict[int, Field] = {}
    unknown = []
    _report_faults(sheet, header, range(len(header.texts)))
    for column, text in enumerate(header.texts if max(scores) else ()):
        field = header.field(column)
        if heading := known.get(key(text)):
            if columns.setdefault(heading, column) != column:
                field.place.report(f"this is a second column of {heading!r}")
        elif extra_pattern and (match := extra_pattern.fullmatch(text)):
            extra[column] = Field(match[1].strip(), field.place)
        elif text:
            unknown.append(column)
    used = [*columns.values(), *extra]
    data = [row for row in body if any(map(row.text, used)) and row.texts != header.texts]
    if may_have_totals:
        data = without_totals(sheet, data, used, [columns[h] for h in required if h in columns])
    for column in unknown:
        is_rule = column_holds_rules(header.text(column), [row.text(column) for row in data])
        judge("column", header.field(column), known, columns, is_rule)
    if missing := [heading for heading in required if heading not in columns]:
        header.place.report(f"the headings lack {' and '.join(map(repr, missing))}")
        return None
    if stray := next(filter(None, (_unheaded(row, header) for row in body)), None):
        stray.warn("this column has no heading, and is ignored")
    for row in data if sheet.faults else ():
        _report_faults(sheet, row, used)
    return Table([Record(row, columns) for row in data], extra, Record(header, columns))


def _scores(rows: list[SheetRow], known: Mapping[str, str]) -> list[int]:
    return [len({known.get(key(text)) for text in row.texts} - {None}) for row in rows]


def _report_faults(sheet: Sheet, row: SheetRow, columns: Iterable[int]) -> None:
    for column in columns:
        if cause := sheet.faults.get((row.place.line, column + 1)):
            row.place.source.add_unreadable(row.field(column).place, cause)


def by_key(spellings: Spellings) -> dict[str, str]:
    """Maps each accepted spelling, in the form that `key` gives it, to its standard name."""
    return {key(other): name for name, others in spellings.items() for other in (name, *others)}


def _unheaded(row: SheetRow, header: SheetRow) -> Place | None:
    stray = (column for column, text in enumerate(row.texts) if text and not header.text(column))
    return next((row.field(column).place for column in stray), None)
