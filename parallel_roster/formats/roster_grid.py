"""Rosters as grids: a row for each employee, and a column for each day."""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from itertools import dropwhile

import numpy as np

from parallel_roster.formats.cells import TITLE_ROWS, Row, Sheet
from parallel_roster.formats.dates import WEEKDAYS
from parallel_roster.formats.delimited import format_delimited
from parallel_roster.formats.grid_heading import first_day_column, looks_dated
from parallel_roster.formats.mistakes import BAD
from parallel_roster.formats.names import Names, few_of, names_of
from parallel_roster.formats.xlsx_writer import Page, Value, format_xlsx
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import OFF, Roster, empty_roster

SHEET_TITLE = "Roster"

DAY_OFF = frozenset(("", "-", "\N{EN DASH}", "\N{EM DASH}", ".", "/", "off"))


def format_roster_csv(instance: Instance, roster: Roster) -> bytes:
    rows = [_headings(instance), *_named_rows(instance, roster)]
    return format_delimited(rows).encode("utf-8-sig")  # without the mark, Excel garbles accents


def format_roster_tsv(instance: Instance, roster: Roster) -> bytes:
    """Shifts alone, as in the benchmark's archive."""
    return format_delimited((row[1:] for row in _named_rows(instance, roster)), "\t").encode()


def format_roster_xlsx(instance: Instance, roster: Roster) -> bytes:
    weekdays = [WEEKDAYS[(instance.first_weekday + day) % 7][:3] for day in range(instance.days)]
    longest = [
        max(len(part.name) for part in parts) for parts in (instance.employees, instance.shifts)
    ]
    widths = max(12, longest[0] + 2), max(5, longest[1] + 2)
    rows = _named_rows(instance, roster)
    return format_xlsx([Page(SHEET_TITLE, [[None, *weekdays]], _headings(instance), rows, widths)])


def day_headings(instance: Instance) -> list[Value]:
    start = instance.start
    return [start + timedelta(day) if start else day for day in range(instance.days)]


def _headings(instance: Instance) -> list[Value]:
    return ["Employee", *day_headings(instance)]


def _named_rows(instance: Instance, roster: Roster) -> Iterator[list[Value]]:
    names = [*(shift.name for shift in instance.shifts), None]
    for employee, row in zip(instance.employees, roster.tolist(), strict=True):
        yield [employee.name, *(names[shift] for shift in row)]


def is_day_off(text: str, shifts: Names) -> bool:
    """A shift may be named like one, and is then that shift."""
    return shifts.find(text) is None and text.lower() in DAY_OFF


def parse_grid(sheet: Sheet, instance: Instance, blank: int = OFF) -> Roster:
    """`blank` is what an empty cell means. Unless that is a day off, rows may be left out."""
    grid = _Grid(sheet, instance, blank)
    grid.read()
    sheet.place.source.raise_mistakes()
    return grid.roster


class _Grid:
    def __init__(self, sheet: Sheet, instance: Instance, blank: int) -> None:
        self._sheet, self._instance, self._blank = sheet, instance, blank
        self.roster = np.full_like(empty_roster(instance), blank)
        self._staff, self._shifts = names_of(instance)

    def read(self) -> None:
        instance, rows = self._instance, self._sheet.filled_rows
        heading = None
        for index, row in enumerate(rows[:TITLE_ROWS]):
            if heading and self._is_work(row, heading[1]) and self._holds_name(row):
                break
            if (first := first_day_column(row, instance)) is not None:
                # Weekdays may stand above dates, and shifts may be named like days.
                if not (heading and self._is_work(row, first)):
                    heading = index, first
            elif looks_dated(row):
                raise row.place.error(f"these dates are not {self._horizon()}, in order")
        names = {*(self._staff.find(row.text(0)) for row in rows)} - {None}
        not_shifts = (self._shifts.find(row.text(0)) is None for row in rows if self._is_named(row))
        if heading:
            self._read_named(rows[heading[0] + 1 :], first=heading[1])
        elif 2 * len(names) > len(self._staff.all) and any(not_shifts):
            self._read_unheaded(rows)
        else:
            self._read_bare()

    def _read_named(self, rows: list[Row], first: int) -> None:
        def known_names(column: int) -> int:
            return len({self._staff.find(row.text(column)) for row in rows} - {None})

        column, seen, others = max(range(first), key=known_names), set(), []
        for row in rows:
            if (employee := self._staff.find(row.text(column))) is None:
                others.append(row)
            elif employee in seen:
                row.place.report(f"employee {row.field(column)} has a second row")
            else:
                seen.add(employee)
                self._fill(employee, row, first)
        # Rows of totals, legends and the like hold no shifts, or come after the last employee.
        missing = [name for index, name in enumerate(self._staff.all) if index not in seen]
        strangers = [
            row
            for row in others
            if self._holds_entries(row.texts[first : first + self._instance.days])
            and (row.text(column) or missing)
            and first_day_column(row, self._instance) is None
        ]
        for row in strangers:
            self._staff.index(row.field(column))
        if len(missing) > len(strangers) and self._blank == OFF:
            self._sheet.place.report(f"no row for {few_of(missing)}; is the file cut short?")

    def _read_unheaded(self, rows: list[Row]) -> None:
        top = next(index for index, row in enumerate(rows) if self._is_named(row))
        if (
            top
            and len({*rows[top - 1].texts} - {""}) > 3
            and not self._holds_shifts(rows[top - 1].texts)
        ):
            raise rows[top - 1].place.error(f"expected headings for {self._horizon()}")
        self._check_width([row for row in rows if self._is_named(row)], first=1)
        self._read_named(rows, first=1)

    def _read_bare(self) -> None:
        """Without names, a row of empty cells may be an employee who never works, or nothing."""
        count = len(self._staff.all)
        rows = list(dropwhile(self._is_title, (row for row in self._sheet.rows if row.texts)))
        filled = [row for row in rows if any(row.texts)]
        if count not in (len(rows), len(filled)):
            raise self._sheet.place.error(
                f"not a roster of this instance: expected a row of headings for {self._horizon()}, "
                f"and names below it; or {count} rows of shifts alone, not {len(filled)}"
            )
        rows = rows if len(rows) == count else filled
        self._check_width(rows, first=0)
        for employee, row in enumerate(rows):
            self._fill(employee, row, first=0)

    def _check_width(self, rows: list[Row], first: int) -> None:
        end = first + self._instance.days
        if long := next((row for row in rows if any(row.texts[end:])), None):
            raise long.place.error(f"the row is longer than {self._horizon()}")
        if all(len(row.texts) < end for row in rows):
            raise rows[0].place.error(f"the rows are shorter than {self._horizon()}")

    def _fill(self, employee: int, row: Row, first: int) -> None:
        for day, text in enumerate(row.texts[first : first + self._instance.days]):
            shift = self._shifts.find(text) if text else self._blank
            if shift is None and text.lower() not in DAY_OFF:
                shift = self._shifts.index(row.field(first + day))
            self.roster[employee, day] = OFF if shift in (None, BAD) else shift

    def _horizon(self) -> str:
        days, start = self._instance.days, self._instance.start
        return f"the instance's {days:,} days from {start or 'a Monday'}"

    def _is_named(self, row: Row) -> bool:
        return self._staff.find(row.text(0)) is not None

    def _holds_name(self, row: Row) -> bool:
        return any(self._staff.find(text) is not None for text in row.texts[:8])

    def _holds_shifts(self, texts: Sequence[str]) -> bool:
        return any(self._shifts.find(text) is not None for text in texts if text)

    def _holds_entries(self, texts: Sequence[str]) -> bool:
        """Where an empty cell is no day off, one that is spelt out says as much as a shift."""
        says_off = self._blank != OFF and any(text.lower() in DAY_OFF for text in texts if text)
        return says_off or self._holds_shifts(texts)

    def _is_work(self, row: Row, first: int) -> bool:
        texts = row.texts[first : first + self._instance.days]
        others = {text.lower() for text in texts if self._shifts.find(text) is None}
        return self._holds_shifts(texts) and others <= DAY_OFF

    def _is_title(self, row: Row) -> bool:
        return not self._holds_shifts(row.texts) and any(
            t.lower() not in DAY_OFF for t in row.texts
        )
