"""Reads the sheets of an xlsx file as text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime, time, timedelta
from typing import Any

from parallel_roster.formats.common.cells import Sheet, SheetRow, is_error_value
from parallel_roster.formats.common.decoding import tidy
from parallel_roster.formats.common.mistakes import Place, Source
from parallel_roster.formats.common.xlsx_strict import as_usual_xlsx
from parallel_roster.formats.common.xlsx_totals import column_sums, table_total_lines
from parallel_roster.problem import limits
from parallel_roster.problem.errors import InputError

_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_MOST_RATIO = 100  # real sheets pack by 10 to 20
_SMALL_BYTES = 2**21
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell ref=["']([A-Z]+[0-9]+:[A-Z]+[0-9]+)""")
# What this file and `xlsx_totals.py` use of openpyxl, though any version may drop it.
_PRIVATE_NAMES = (
    "_archive",
    "_cell_styles",
    "_get_source",
    "_shared_strings",
    "_style_id",
    "_worksheet_path",
)
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_LITERAL = re.compile(r'"[^"]*"|[\\_*].')  # in a number's format
_MOST_PERCENT = 500  # a larger number was there before its cell got that format
_EVE_OF_1900 = datetime(1899, 12, 31)
_UNSAVED = "the formula has no saved result; open the file in a spreadsheet, and save"


def is_spreadsheet(content: bytes) -> bool:
    """Whether the content begins as an .xlsx or an old .xls file does."""
    return content.startswith((b"PK\x03\x04", _OLD_OFFICE))


def parse_xlsx(content: bytes, source: Source) -> list[Sheet]:
    """Reads the sheets of an .xlsx file as rows of text."""
    if content.startswith(_OLD_OFFICE):
        raise source.error("an old .xls file, or one with a password; save it as plain .xlsx")
    try:
        _check_archive(content, source)
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it skips
            return _Reader(as_usual_xlsx(content), source).sheets()
    except InputError:
        raise
    except Exception as error:  # zipfile and openpyxl answer damage with many kinds of error
        if isinstance(error, AttributeError) and error.name in _PRIVATE_NAMES:
            raise source.error(
                f"cannot be read with this version of openpyxl, which lacks {error.name}; "
                "run `pip install openpyxl==3.1.5`"
            ) from None
        raise source.error("not a sound .xlsx workbook; is it damaged or cut short?") from None


def _check_archive(content: bytes, source: Source) -> None:
    # The sizes can be trusted, since zipfile unpacks no more than they state.
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
    if sum(part.file_size for part in parts) > limits.MAX_UNPACKED_BYTES:
        raise source.error(
            f"unpacks to more than the limit of {limits.MAX_UNPACKED_BYTES >> 20} MB"
        )
    dense = (part for part in parts if part.file_size > _MOST_RATIO * part.compress_size)
    if sum(part.file_size for part in dense) > _SMALL_BYTES:
        raise source.error(f"unpacks to more than the limit of {_MOST_RATIO} times its size")
    if all(part.filename != "[Content_Types].xml" for part in parts):
        raise source.error("not an .xlsx workbook; unpack it, or save it as .xlsx")


class _Reader:
    def __init__(self, content: bytes, source: Source) -> None:
        self._content, self._source = content, source
        self._cells_left = limits.MAX_TABLE_CELLS

    def sheets(self) -> list[Sheet]:
        book = self._open(values=True)
        if (strings := _stored_strings(book._archive)) is not None:
            for worksheet in book.worksheets:
                worksheet._shared_strings[:] = strings
        return [self._sheet(sheet, book.epoch) for sheet in book.worksheets]

    def _open(self, values: bool) -> Any:
        from openpyxl import load_workbook

        file = io.BytesIO(self._content)
        return load_workbook(file, read_only=True, data_only=values, keep_links=False)

    def _sheet(self, worksheet: Any, epoch: datetime) -> Sheet:
        place = Place(self._source, sheet=worksheet.title or "?")
        with worksheet._get_source() as file:  # the read-only sheet does not show merged cells
            xml = file.read()
        rows, unsaved, quoted, faults = {}, set(), set(), {}
        for line, cells in self._rows(worksheet, place):
            texts = [_percent(cell) or _text(_as_from_1900(cell.value, epoch)) for cell in cells]
            for cell, text in zip(cells, texts, strict=True):
                if text and cell.data_type == "s" and _is_quoted(cell):
                    quoted.add((line, cell.column))
                elif text and (cell.data_type == "e" or is_error_value(text)):
                    faults[line, cell.column] = f"holds the error value {text[:60]}"
            while texts and not texts[-1]:
                texts.pop()
            if texts:
                rows[line] = SheetRow(place._replace(line=line), texts)
            unsaved |= {(line, cell.column) for cell in cells if _lacks_value(cell)}
        total_lines, has_formulas = frozenset(table_total_lines(worksheet)), _FORMULA.search(xml)
        sums = frozenset(column_sums(xml) if has_formulas else ())
        may_be_totals = total_lines | {line for line, _ in sums}
        for line, column in self._formulas(place, unsaved) if unsaved and has_formulas else ():
            if line in may_be_totals:
                faults[line, column] = _UNSAVED
            else:
                place._replace(line=line, column=column).report(_UNSAVED)
        for area in _MERGED.findall(xml):
            self._fill_merged(rows, area.decode(), place)
        return Sheet(place, list(rows.values()), total_lines, sums, frozenset(quoted), faults)

    def _rows(self, worksheet: Any, place: Place) -> Iterator[tuple[int, Any]]:
        worksheet.reset_dimensions()  # many programs state them wrongly
        for line, cells in enumerate(worksheet.iter_rows(), start=1):
            self._spend(1 + len(cells), place)
            if line > limits.MAX_TABLE_ROWS:
                raise place.error(f"more than the limit of {limits.MAX_TABLE_ROWS:,} rows")
            if cells:
                yield line, cells

    def _spend(self, cells: int, place: Place) -> None:
        self._cells_left -= cells
        if self._cells_left < 0:
            raise place.error(f"more than the limit of {limits.MAX_TABLE_CELLS:,} cells")

    def _formulas(self, place: Place, empty: set[tuple[int, int]]) -> Iterator[tuple[int, int]]:
        """A script can save a formula without its result, which would pass for an empty cell."""
        for line, cells in self._rows(self._open(values=False)[place.sheet], place):
            for cell in cells:
                if cell.data_type == "f" and (line, cell.column) in empty:
                    yield line, cell.column

    def _fill_merged(self, rows: dict[int, SheetRow], area: str, place: Place) -> None:
        """Every cell of a merged area shows the value of its first."""
        from openpyxl.worksheet.cell_range import CellRange

        left, top, right, bottom = CellRange(area).bounds
        self._spend((bottom - top + 1) * right, place)
        if text := rows[top].text(left - 1) if top in rows else "":
            for row in (rows[line] for line in range(top, bottom + 1) if line in rows):
                row.texts.extend([""] * (right - len(row.texts)))
                row.texts[left - 1 : right] = [text] * (right - left + 1)


def _stored_strings(archive: zipfile.ZipFile) -> list[str] | None:
    """The shared texts, if openpyxl spoils any: it drops each "x005F_", and so forges escapes."""
    from openpyxl.xml.constants import ARC_CONTENT_TYPES, SHARED_STRINGS
    from openpyxl.xml.functions import fromstring

    parts = fromstring(archive.read(ARC_CONTENT_TYPES))
    names = [p.get("PartName", "") for p in parts if p.get("ContentType") == SHARED_STRINGS]
    if not names or b"x005F_" not in (xml := archive.read(names[0][1:])):
        return None
    items = fromstring(xml).findall("{*}si")
    runs = ((*item.findall("{*}t"), *item.findall("{*}r/{*}t")) for item in items)
    return ["".join(run.text or "" for run in item) for item in runs]


def _unescaped(text: str) -> str:
    """The format may write any UTF-16 unit as _xHHHH_."""
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _as_from_1900(value: object, epoch: datetime) -> object:
    """A time such as 24:00 comes as a date just after the epoch, which may be that of 1904."""
    if epoch.year == 1904 and isinstance(value, datetime) and abs((value - epoch).days) < 60:
        return value - epoch if value < epoch else _EVE_OF_1900 + (value - epoch)
    return value


def _percent(cell: Any) -> str:
    """What was typed as 25% is stored as 0.25, and only its format tells it from that number."""
    if type(cell.value) not in (int, float) or abs(cell.value) >= _MOST_PERCENT / 100:
        return ""
    with suppress(IndexError):  # of a style that the file lacks
        if cell._style_id and "%" in _LITERAL.sub("", cell.number_format):
            return f"{100 * cell.value:.12g}%"
    return ""


def _is_quoted(cell: Any) -> bool:
    styles = cell.parent.parent._cell_styles
    return cell._style_id < len(styles) and bool(styles[cell._style_id].quotePrefix)


def _lacks_value(cell: Any) -> bool:
    # A formula whose result is empty text has the type "str". Padding has no column.
    return cell.value is None and cell.data_type != "str" and hasattr(cell, "column")


def _text(value: object) -> str:
    match value:
        case None:
            return ""
        case str():
            return tidy(_unescaped(value)).replace("\r", "").replace("\n", " ").strip()
        case datetime() if value.year > 1900:
            return value.isoformat(sep=" ").removesuffix(" 00:00:00")
        case time():
            return _text(datetime.combine(datetime.min, value) - datetime.min)
        case timedelta():
            minutes = round(value.total_seconds() / 60)
            return f"{'-' * (minutes < 0)}{abs(minutes) // 60}:{abs(minutes) % 60:02}"
        case float():
            return f"{value:.15g}"  # as a spreadsheet shows it, without the noise of arithmetic
        case _:
            return str(value)
