"""Writes tables as the sheets of an xlsx file."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from textwrap import wrap
from typing import Any, NamedTuple

from parallel_roster.formats.common.total_rows import is_total_label

CellValue = str | int | float | date | None

MOST_CELL_LENGTH = 32_767  # Excel's limit

_NOT_IN_XML = r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]"
_TO_ESCAPE = re.compile(rf"{_NOT_IN_XML}|_(?=x[0-9A-Fa-f]{{4}}(?:_|{_NOT_IN_XML}))")
_FONT = "Calibri"  # that of the plain cells
_ROWS_TO_FILL = 1000  # that have drop-downs, below the last one
_LETTERS_ON_A_PAGE = 230  # across, when it is shrunk as far as stays readable


class Painted(NamedTuple):
    """A cell of a grid: centred, in a frame."""

    value: CellValue
    colour: str  # as RRGGBB, or empty
    bold: bool = False


class Page(NamedTuple):
    """One sheet to be written: its cells, and how they are to look."""

    title: str
    preamble: Sequence[Sequence[CellValue | Painted]]  # rows above the headings
    headings: Sequence[CellValue]
    rows: Iterable[Sequence[CellValue | Painted]]
    widths: Sequence[float]  # in letters; the last stands for all further columns
    # Formulas for the grid's first cell. The first that is true of a cell gives it its colour.
    colours: Mapping[str, str] | None = None
    help: Sequence[str] = ()  # a line above each heading
    choices: Mapping[int, str] = {}  # by column from 0, the area that its drop-down shows


def format_xlsx(pages: Iterable[Page]) -> bytes:
    """The content of an .xlsx file with one sheet for each page."""
    from openpyxl import Workbook

    book, file = Workbook(write_only=True), io.BytesIO()
    for page in pages:
        _SheetWriter(book.create_sheet(page.title), page).write()
    book.save(file)
    return file.getvalue()


def fits_a_cell(value: CellValue) -> bool:
    """Whether it can be written whole. Excel counts in UTF-16, and openpyxl counts escapes too."""
    if not isinstance(value, str):
        return True
    return len(_escaped(value).encode("utf-16-le")) <= 2 * MOST_CELL_LENGTH


def _escaped(text: str) -> str:
    """The format reads _xHHHH_ as one character, and has no other way to hold some."""
    return _TO_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def _stored(text: str) -> str:
    """Only a report's sentence can be too long here, and it then shows that it was cut."""
    while not fits_a_cell(text):
        text = text[: min(MOST_CELL_LENGTH, len(text) * 9 // 10)] + "\N{HORIZONTAL ELLIPSIS}"
    return _escaped(text)


class _SheetWriter:
    def __init__(self, sheet: Any, page: Page) -> None:
        self._sheet, self._page = sheet, page
        self._heading_row = len(page.preamble) + bool(page.help) + 1
        self._painted: dict[Painted, Any] = {}  # styling is slow, and a cell can be written again

    def write(self) -> None:
        from openpyxl.styles import Alignment, Font, PatternFill

        sheet, page = self._sheet, self._page
        self._lay_out()
        for row in page.preamble:
            sheet.append([self._cell(value, font=Font(_FONT, 11, italic=True)) for value in row])
        if page.help:
            sheet.append([self._cell(line, **_help_style()) for line in page.help])
        style = {"font": Font(_FONT, 11, bold=True), "fill": PatternFill("solid", "DDE5F0")}
        upright = Alignment("center", text_rotation=90)
        wrapped = Alignment("left", "top", wrap_text=True)
        sheet.append(
            self._cell(value, alignment=upright if isinstance(value, date) else wrapped, **style)
            for value in page.headings
        )
        left = {"alignment": Alignment("left")}  # so that numbers stand under their headings
        last_row = self._heading_row
        for row in page.rows:
            last_row += 1
            sheet.append(self._cell(v, **({} if isinstance(v, str | None) else left)) for v in row)
        if page.colours:
            self._colour_by_formula(page.colours, last_row)
        for column, area in page.choices.items():
            self._offer(column, area, last_row + _ROWS_TO_FILL)

    def _offer(self, column: int, area: str, last_row: int) -> None:
        """Other text may be typed too, such as a number or several of the choices."""
        from openpyxl.utils import get_column_letter
        from openpyxl.worksheet.datavalidation import DataValidation

        letter = get_column_letter(column + 1)
        choices = DataValidation(
            type="list", formula1=area, allow_blank=True, showErrorMessage=False
        )
        choices.add(f"{letter}{self._heading_row + 1}:{letter}{last_row}")
        self._sheet.data_validations.append(choices)

    def _lay_out(self) -> None:
        from openpyxl.utils import get_column_letter
        from openpyxl.worksheet.properties import PageSetupProperties

        sheet, page, top = self._sheet, self._page, self._heading_row
        columns = range(len(page.headings))
        widths = [page.widths[min(index, len(page.widths) - 1)] for index in columns]
        for number, width in enumerate(widths, start=1):
            sheet.column_dimensions[get_column_letter(number)].width = width
        dated = any(isinstance(value, date) for value in page.headings)
        sheet.row_dimensions[top].height = 84 if dated else 32
        if page.help:
            lines = max(len(wrap(t, int(w))) for t, w in zip(page.help, widths, strict=True))
            sheet.row_dimensions[top - 1].height = 12 * lines + 4
        sheet.freeze_panes = f"B{top + 1}"
        sheet.print_title_rows, sheet.print_title_cols = f"1:{top}", "A:A"
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.page_setup.fitToWidth = 1 + int(sum(widths)) // _LETTERS_ON_A_PAGE

    def _colour_by_formula(self, colours: Mapping[str, str], last_row: int) -> None:
        from openpyxl.formatting.rule import Rule
        from openpyxl.styles import PatternFill
        from openpyxl.styles.differential import DifferentialStyle
        from openpyxl.utils import get_column_letter

        corner = f"B{self._heading_row + 1}"
        area = f"{corner}:{get_column_letter(len(self._page.headings))}{last_row}"
        for formula, colour in colours.items():
            look = DifferentialStyle(fill=PatternFill("solid", colour, colour))
            rule = Rule("expression", formula=[_escaped(formula)], dxf=look, stopIfTrue=True)
            self._sheet.conditional_formatting.add(area, rule)

    def _cell(self, value: CellValue | Painted, **style: object) -> Any:
        from openpyxl.cell import WriteOnlyCell

        if isinstance(value, Painted):
            if value not in self._painted:
                self._painted[value] = self._cell(value.value, **_paint(value.colour, value.bold))
            return self._painted[value]
        looks_plain = not isinstance(value, str) or _reads_as_text(value)
        value = _stored(value) if isinstance(value, str) else value
        if looks_plain and not style:
            return value
        cell = WriteOnlyCell(self._sheet)
        cell.value = value
        if not looks_plain:
            cell.data_type, cell.quotePrefix = "s", True  # text now, and after it is edited
        for name, setting in style.items():
            setattr(cell, name, setting)
        return cell


def put_value(cell: Any, value: CellValue) -> None:
    """Sets a cell of a workbook that is being edited. Text stays text."""
    cell.value = value
    if isinstance(value, str) and not _reads_as_text(value):
        cell.data_type, cell.quotePrefix = "s", True


def _reads_as_text(text: str) -> bool:
    """Without an apostrophe before it: not as a formula, an error value or a total's label."""
    return text[:1].isalpha() and not text.startswith("Err:") and not is_total_label(text)


def _help_style() -> dict[str, object]:
    from openpyxl.styles import Alignment, Border, Font, Side

    return {
        "font": Font(_FONT, 9, color="555555"),
        "alignment": Alignment("left", "bottom", wrap_text=True),
        "border": Border(right=Side("thin", "C3C7CD")),
    }


def _paint(colour: str, bold: bool) -> dict[str, object]:
    from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

    side = Side("thin", "C3C7CD")
    style: dict[str, object] = {
        "alignment": Alignment("center"),
        "border": Border(side, side, side, side),
    }
    if colour:
        style["fill"] = PatternFill("solid", colour)
    if bold:
        style["font"] = Font(_FONT, 11, bold=True)
    return style
