"""Changes the tables of a workbook in a copy, by their headings."""

import io
import warnings
from collections.abc import Iterable
from copy import copy
from datetime import date
from typing import Any

from parallel_roster.formats.common.headed_table import Record
from parallel_roster.formats.common.mistakes import Source
from parallel_roster.formats.common.xlsx import parse_xlsx
from parallel_roster.formats.common.xlsx_strict import as_usual_xlsx
from parallel_roster.formats.common.xlsx_writer import CellValue, put_value
from parallel_roster.formats.instances.workbook.tables import find_tables

_NEW_COLUMN_WIDTH = 26


class WorkbookEditor:
    """Formulas are replaced by their values, since nothing here could work them out again."""

    def __init__(self, content: bytes, source: Source) -> None:
        from openpyxl import load_workbook

        with warnings.catch_warnings(action="ignore"):  # the instance's reader has given them
            self.found = find_tables(parse_xlsx(content, source), source)
            usual = as_usual_xlsx(content)
            self._book = load_workbook(io.BytesIO(usual), data_only=True)
            sheets = load_workbook(io.BytesIO(usual), read_only=True).worksheets
        cells = (cell for sheet in sheets for row in sheet.iter_rows() for cell in row)
        self.formulas = sum(cell.data_type == "f" for cell in cells)
        self._added: dict[tuple[str, str], int] = {}  # columns from 1, by sheet and heading

    def put(self, title: str, record: Record, heading: str, value: CellValue) -> None:
        """Sets a cell. A column that the sheet lacks is added after its last."""
        sheet = self._sheet(title)
        if (column := record.columns.get(heading)) is None:
            column = self._added_column(title, heading) - 1
        cell = sheet.cell(record.row.place.line, column + 1)
        was_date = cell.is_date
        put_value(cell, value)
        if isinstance(value, date) and not was_date:
            cell.number_format = "yyyy-mm-dd"

    def remove(self, title: str, gone: Iterable[Record]) -> None:
        """The other records move up. All else stays, such as a row of totals. It comes last."""
        if not (lines := {record.row.place.line for record in gone}):
            return
        sheet, places = self._sheet(title), [r.row.place.line for r in self.found.records(title)]
        kept = [line for line in places if line not in lines]
        for place, line in zip(places, [*kept, *[0] * len(lines)], strict=True):
            for column in range(1, sheet.max_column + 1) if place != line else ():
                new = sheet.cell(place, column)
                if line:
                    old = sheet.cell(line, column)
                    new.value, new.data_type, new._style = (
                        old.value,
                        old.data_type,
                        copy(old._style),
                    )
                    new.comment = copy(old.comment)
                else:
                    new.value = new.comment = None

    def rewrite(self, title: str, headings: list[str], rows: Iterable[list[CellValue]]) -> None:
        """Puts a new table in the place of a sheet's, or on a new sheet."""
        table = self.found.tables.get(title)
        if title in self.found.sheets:
            sheet = self._sheet(title)
        else:
            sheet = self._book.create_sheet(title)
            for letter in "ABC":
                sheet.column_dimensions[letter].width = _NEW_COLUMN_WIDTH
        top = table.header.row.place.line if table and table.header else 1
        sheet.tables.clear()  # their columns are no longer these
        for row in sheet.iter_rows(min_row=top):
            for cell in row:
                cell.value = None
        first: list[CellValue] = [*headings]
        for line, values in enumerate([first, *rows], top):
            for column, value in enumerate(values, 1):
                put_value(sheet.cell(line, column), value)

    def content(self) -> bytes:
        """The file as it now is."""
        self._book.save(file := io.BytesIO())
        return file.getvalue()

    def _sheet(self, title: str) -> Any:
        """With each merged area among its records taken apart, as each row may now differ."""
        sheet = self._book[self.found.sheets[title].place.sheet]
        lines = [record.row.place.line for record in self.found.records(title)]
        for area in [*sheet.merged_cells.ranges] if lines else ():
            if area.max_row >= lines[0]:
                first = sheet.cell(area.min_row, area.min_col)
                sheet.unmerge_cells(area.coord)
                for line, column in area.cells:
                    cell = sheet.cell(line, column)
                    cell.value, cell.data_type = first.value, first.data_type
        return sheet

    def _added_column(self, title: str, heading: str) -> int:
        if (title, heading) not in self._added:
            sheet, header = self._sheet(title), self.found.tables[title].header
            assert header is not None
            widest = max(len(row.texts) for row in self.found.sheets[title].rows)
            column = 1 + widest + sum(own == title for own, _ in self._added)
            cell = sheet.cell(header.row.place.line, column, heading)
            cell._style = copy(sheet.cell(cell.row, 1 + min(header.columns.values()))._style)
            sheet.column_dimensions[cell.column_letter].width = _NEW_COLUMN_WIDTH
            self._added[title, heading] = column
        return self._added[title, heading]
