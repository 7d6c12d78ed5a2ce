"""CSV and its kin, written so that a spreadsheet takes users' text for text."""

import csv
import io
import re
from collections.abc import Iterable

from parallel_roster.formats.common.cells import Sheet, SheetRow
from parallel_roster.formats.common.mistakes import Place, Source
from parallel_roster.problem.limits import MAX_TABLE_CELLS, MAX_TABLE_ROWS

_SEPARATORS = ",;\t|"
# A spreadsheet would run a cell that begins with one of these. An apostrophe keeps it text.
_FORMULA_STARTS = ("=", "+", "-", "@", "'")


def parse_delimited(text: str, source: Source) -> Sheet:
    """Reads CSV or TSV, whatever its separator."""
    separator = _separator(text[:1_000_000])
    if text.count(separator) > MAX_TABLE_CELLS or text.count("\n") > MAX_TABLE_ROWS:
        raise source.error(
            f"more than the limit of {MAX_TABLE_ROWS:,} rows or {MAX_TABLE_CELLS:,} cells"
        )
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        rows = [
            SheetRow(Place(source, reader.line_num), list(map(_plain, cells))) for cells in reader
        ]
    except csv.Error as error:
        raise Place(source, reader.line_num).error(str(error)) from None
    # Editors may trim empty cells from the ends of lines, but then from all of them.
    *others, last = rows or [SheetRow(Place(source), [])]
    widths = {len(row.texts) for row in others[-3:] if row.texts}
    untrimmed = len(widths) == 1 and any(row.texts[-1:] == [""] for row in others)
    if untrimmed and not text.endswith("\n") and 1 < len(last.texts) < min(widths):
        last.place.report("the last line is shorter than those above it; is the file cut short?")
    return Sheet(Place(source), rows)


def _separator(text: str) -> str:
    """The most common one outside quotes, unless that only parts the names within cells."""
    common = max(_SEPARATORS, key=re.sub(r'"[^"\n]*"', "", text).count)
    lines = re.sub(r'"[^"]*"', "", text).split("\n")
    lines = [line for line in lines if any(sign in line for sign in _SEPARATORS)]
    if len(lines) < 3 or common in lines[0]:
        return common
    even = (s for s in _SEPARATORS if s in lines[0] and len({n.count(s) for n in lines}) == 1)
    return next(even, common)


def format_delimited(rows: Iterable[Iterable[object]], separator: str = ",") -> str:
    """Writes rows as CSV or TSV, so that a spreadsheet takes no text for a formula."""
    return "".join((separator.join(map(_guarded, row)) or '""') + "\n" for row in rows)


def _guarded(cell: object) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else str(cell)
    text = f"'{cell}" if cell.startswith(_FORMULA_STARTS) else cell
    # Any of the separators is quoted, since a spreadsheet may split on another than ours.
    return '"' + text.replace('"', '""') + '"' if re.search('[,;\t|"\r\n]', text) else text


def _plain(cell: str) -> str:
    text = cell.strip()
    return text[1:] if text[:1] == "'" and text[1:].startswith(_FORMULA_STARTS) else text
