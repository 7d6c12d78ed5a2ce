"""Reads a grid into a table. Most have a row for each employee, and a column for each day."""

from collections.abc import Iterator
from itertools import dropwhile, takewhile

from parallel_roster.formats.common.cells import Sheet, SheetRow, is_error_value
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.names import name_key
from parallel_roster.formats.common.off_codes import is_usual_code
from parallel_roster.formats.common.total_rows import is_total_label
from parallel_roster.formats.rosters.blocks import FIGURE, Block
from parallel_roster.formats.rosters.calendar_words import months_in, weekdays_in_order
from parallel_roster.formats.rosters.headings import break_in, days_of, joined
from parallel_roster.formats.rosters.layouts.by_date import Column
from parallel_roster.formats.rosters.layouts.by_shift import parts_by_shift
from parallel_roster.formats.rosters.layouts.choice import GridLayout, layout_of
from parallel_roster.formats.rosters.table import Hints, People, RosterTable, StaffRow, TableDays
from parallel_roster.problem.days import WEEK
from parallel_roster.problem.limits import MAX_DAYS


def grid_table(sheet: Sheet, hints: Hints) -> RosterTable:
    """The grid's days and people, without its titles and totals. Blocks are joined."""
    sheet = sheet._replace(rows=[*_without_table_totals(sheet)])
    rows = sheet.filled_rows
    if (layout := layout_of(rows, hints)).blocks:
        return _headed(sheet, layout, hints)
    if _begins_with_names(rows, hints):
        return _names_and_shifts(sheet, hints)
    return _shifts_alone(sheet, hints)


def _without_table_totals(sheet: Sheet) -> Iterator[SheetRow]:
    """A formula without a result would pass for a day off, unless its row adds up others."""
    rows = {row.place.line: row for row in sheet.rows}
    for (line, column), cause in sheet.faults.items():
        is_total = line in sheet.total_lines or (line, column) in sheet.sums
        if line in rows and not (is_total or rows[line].text(column - 1)):
            sheet.place._replace(line=line, column=column).report(cause)
    return (row for row in sheet.rows if row.place.line not in sheet.total_lines)


def _headed(sheet: Sheet, layout: GridLayout, hints: Hints) -> RosterTable:
    blocks, shift_column, above = layout
    top = blocks[0].main_heading
    if above is None:
        firsts = blocks[0].rows[:1]
        above = [*takewhile(lambda row: firsts and row is not firsts[0], sheet.rows)]
    titles = [text for row in above for text in row.texts[: _title_width(row, blocks[0])]]
    if (column := break_in(top)) and not (hints.period and hints.period.days == top.length):
        raise top.row.field(column).place.error(
            "the days break off here, and then go on; they must stand side by side"
        )
    is_by_shift = shift_column is not None
    if shift_column is None:
        parts = _parts(blocks, hints)
    else:
        parts = parts_by_shift(blocks, shift_column, hints)
    if all(days.start and days.length > 1 for days, _ in parts):
        parts.sort(key=lambda part: str(part[0].start))
    (days, _), *later = parts
    for more, _ in later:
        if (whole := joined(days, more)) is None:
            raise (more.place or sheet.place).error("these days do not follow the block before")
        if (days := whole).length > MAX_DAYS:
            raise sheet.place.error(f"more than the limit of {MAX_DAYS:,} days")
    days = days._replace(months=days.months | months_in([sheet.place.sheet, *titles]))
    return RosterTable(sheet.place, days, _joined_rows(parts), lists_shifts=is_by_shift)


def _title_width(row: SheetRow, block: Block) -> int | None:
    return next((heading.first for heading in block.headings if heading.row is row), None)


def _parts(blocks: list[Block], hints: Hints) -> list[tuple[TableDays, People]]:
    """Each stretch of days with its people, in order. Teams may each repeat the same headings."""
    column = _name_column(blocks, hints)
    parts: list[tuple[TableDays, People]] = []
    for block in blocks:
        days, first = days_of(block.headings), block.main_heading.first
        people = _people(block.rows, column, range(first, first + days.length), hints)
        same = (known for other, known in reversed(parts) if _are_alike(days, other))
        known = next(same, None)
        twice = [row for key, row in people.items() if key in (known or ()) and _is_sure(key, row)]
        if known is not None and (days.dates or not twice):
            for row in twice:
                _report_second_row(row.name)
            known.update(people)
        elif not parts or any(_is_sure(*person) for person in people.items()):
            parts.append((days, people))
    return parts


def _are_alike(days: TableDays, other: TableDays) -> bool:
    return days._replace(place=None) == other._replace(place=None)


def _is_sure(key: object, row: StaffRow) -> bool:
    """A row that is not known to be of the staff, and has no cells, may be a caption."""
    return isinstance(key, int) or bool(row.cells)


def _joined_rows(parts: list[tuple[TableDays, People]]) -> list[StaffRow]:
    rows: People = {}
    for _, people in parts:
        rows |= {key: StaffRow(row.name, {}) for key, row in people.items() if key not in rows}
    first = 0
    for days, people in parts:
        for key, row in rows.items():
            if key in people:
                row.cells.update({first + day: cell for day, cell in people[key].cells.items()})
            elif isinstance(key, int):
                rows[key] = row._replace(gaps=(*row.gaps, range(first, first + days.length)))
        first += days.length
    return list(rows.values())


def _name_column(blocks: list[Block], hints: Hints) -> int:
    def how_like_names(column: int) -> tuple[int, bool, int]:
        texts = {row.text(column) for block in blocks for row in block.rows} - {""}
        known = sum(hints.staff.find(text) is not None for text in texts)
        top = [row.text(column) for row in blocks[0].rows if row.text(column)]
        return (
            known,
            4 * len({*top}) > 3 * len(top),
            sum(not FIGURE.fullmatch(text) for text in texts),
        )

    return max(range(min(block.main_heading.first for block in blocks)), key=how_like_names)


def _people(rows: list[SheetRow], column: int, days: range, hints: Hints) -> People:
    """Staff are known by their index, others by their name, and the nameless by their place."""
    people: People = {}
    for row, is_figures in zip(rows, _rows_of_figures(rows, days, hints), strict=True):
        name, cells = row.field(column), _cells(row, days)
        if (employee := hints.staff.find(name.text)) is not None:
            if employee not in people:
                people[employee] = StaffRow(name, cells)
            elif not is_figures:  # a table of each person's totals may follow the grid
                _report_second_row(name, row)
        elif (
            is_figures
            or is_total_label(name.text or row.text(0))
            or _is_caption(row)
            or _are_weekdays(row.texts[days.start : days.stop], hints)
        ):
            continue
        elif is_error_value(name.text):
            if any(_may_be_shift(cell.text, hints) for cell in cells.values()):
                name.place.report(f"{name} is a spreadsheet's error value, not a name")
        elif not name.text or (name.text in people and hints.staff.all):
            people[name.place] = StaffRow(name, cells)
        elif name.text not in people:
            people[name.text] = StaffRow(name, cells)
        elif cells:
            _report_second_row(name, row)
    return people


def _report_second_row(name: Field, row: SheetRow | None = None) -> None:
    if isinstance(row, Column):
        name.place.report(f"employee {name} has a second column, or two cells for one day")
    else:
        name.place._replace(column=0).report(f"employee {name} has a second row")


def _are_weekdays(texts: list[str], hints: Hints) -> bool:
    """They may be repeated above the tallies, and one of them may be a shift's name too."""
    are_in_order = 1 < len(texts) == weekdays_in_order(texts)[0]
    if not hints.codes.shifts.all:  # F, S, S are German weekdays, and German shifts
        return are_in_order and (len(texts) > 4 or not any(len(t.encode()) == 1 for t in texts))
    week = {*texts[:WEEK]}
    unknown = sum(not hints.codes.can_read(text) for text in week)
    # In any other language, they are seven words that come round again, of which few are shifts.
    come_round = all(texts) and texts[WEEK:] == texts[:-WEEK] and len(texts) >= WEEK
    return (are_in_order and unknown > 0) or (come_round and unknown > WEEK // 2)


def _is_caption(row: SheetRow) -> bool:
    """A merged cell shows its text in every column."""
    return len(row.texts) > 2 and len({*row.texts}) == 1 and not FIGURE.fullmatch(row.texts[0])


def _may_be_shift(text: str, hints: Hints) -> bool:
    if hints.codes.shifts.all:
        return hints.codes.is_shift(text)
    return not (is_error_value(text) or is_usual_code(text))


def _rows_of_figures(rows: list[SheetRow], days: range, hints: Hints) -> Iterator[bool]:
    """Such a row is a total, whatever it is called, unless shifts are named by figures too."""
    texts = ({*row.texts[days.start : days.stop]} for row in rows)
    entries = [[t for t in row if not (is_usual_code(t) or is_error_value(t))] for row in texts]
    kinds = [{bool(FIGURE.fullmatch(text)) for text in row} for row in entries]
    if hints.codes.shifts.all:
        for row, kind in zip(entries, kinds, strict=True):
            yield kind == {True} and not all(map(hints.codes.can_read, row))
    else:
        are_shifts = {True, False} in kinds or next(filter(None, kinds), None) == {True}
        yield from (kind == {True} and not are_shifts for kind in kinds)


def _cells(row: SheetRow, days: range) -> dict[int, Field]:
    texts = enumerate(row.texts[days.start : days.stop])
    return {day: row.field(days.start + day) for day, text in texts if text}


def _begins_with_names(rows: list[SheetRow], hints: Hints) -> bool:
    firsts = [row.text(0) for row in rows]
    if hints.staff.all:
        return any(hints.staff.find(t) is not None and not hints.codes.is_shift(t) for t in firsts)
    firsts = [row.text(0) for row in dropwhile(lambda row: len(row.texts) == 1, rows)]
    others = {text for row in rows for text in row.texts[1:]}
    are_distinct = all(firsts) and len({*map(name_key, firsts)}) == len(firsts)
    return are_distinct and 2 * len({*firsts} - others) > len(firsts)


def _names_and_shifts(sheet: Sheet, hints: Hints) -> RosterTable:
    rows = sheet.filled_rows
    staff = [row for row in rows if hints.staff.find(row.text(0)) is not None] or rows
    width = max(len(row.texts) for row in staff)
    above = rows[: rows.index(staff[0])][-1:]
    unread = [row.place for row in above if len({*row.texts} - {""}) > 3 and _is_title(row, hints)]
    people = _people(rows, 0, range(1, width), hints)
    days = TableDays(
        width - 1, length_is_guess=bool(sheet.place.sheet)
    )  # a sheet stores no empty cells
    return RosterTable(sheet.place, days, [*people.values()], True, False, next(iter(unread), None))


def _shifts_alone(sheet: Sheet, hints: Hints) -> RosterTable:
    rows = [row for row in sheet.rows if row.texts]
    if hints.period:
        rows = list(dropwhile(lambda row: _is_title(row, hints), rows))
    elif any(len(row.texts) > 1 for row in rows):
        rows = list(dropwhile(lambda row: len(row.texts) == 1 and row.texts[0], rows))
    width = max((len(row.texts) for row in rows), default=0)
    people = [
        StaffRow(Field(str(number), row.place), _cells(row, range(width)))
        for number, row in enumerate(rows, start=1)
    ]
    days = TableDays(width, length_is_guess=bool(sheet.place.sheet))
    return RosterTable(sheet.place, days, people, named=False)


def _is_title(row: SheetRow, hints: Hints) -> bool:
    codes = hints.codes
    return not any(map(codes.is_shift, row.texts)) and not all(map(codes.can_read, row.texts))
