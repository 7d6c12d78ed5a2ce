"""A study's tables: as CSV that survives a spreadsheet, and as Markdown."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from parallel_roster.formats.common.decoding import decode
from parallel_roster.formats.common.delimited import format_delimited, parse_delimited
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.files import read_bytes, write_file
from parallel_roster.formats.common.mistakes import Place, Source


class TableRecord(NamedTuple):
    """One line of a study's CSV file, by column, with its place for messages."""

    place: Place
    cells: dict[str, str]

    def whole(self, column: str, least: int = 0) -> int:
        """Reads a column as a whole number."""
        return Field(self.cells[column], self.place).number(column, 2**63, least)

    def real(self, column: str) -> float:
        """Reads a column as a finite number, not negative, with a decimal point or comma."""
        try:
            number = float(self.cells[column].replace(",", "."))
        except ValueError:
            number = math.nan
        if not 0 <= number < math.inf:
            raise self.place.error(f"{column} must be a number, not {self.cells[column][:40]!r}")
        return number


def read_csv(
    path: Path, columns: Sequence[str], optional: Sequence[str] = ()
) -> Iterator[TableRecord]:
    """No rows if there is no file yet. An `optional` column that it lacks reads as empty."""
    if not path.exists():
        return
    source = Source(str(path), most_mistakes=1)
    rows = parse_delimited(decode(read_bytes(path), source), source).filled_rows
    headings = [text.lower() for text in rows[0].texts] if rows else []
    if not set(columns) <= set(headings):
        raise Place(source, 1).error(f"expected the columns {', '.join(columns)}")
    places = {name: headings.index(name) for name in (*columns, *optional) if name in headings}
    for row in rows[1:]:
        cells = {name: row.text(place) for name, place in places.items()}
        yield TableRecord(row.place, dict.fromkeys(optional, "") | cells)


def write_csv(path: Path, columns: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    """Writes a line of headings, then the rows."""
    write_file(path, format_delimited([columns, *rows]).encode(errors="replace"))


def markdown_table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table whose columns, after the first, are aligned to the right."""
    rule = ["---", *["---:"] * (len(headings) - 1)]
    return "\n".join(f"| {' | '.join(map(as_text, row))} |" for row in (headings, rule, *rows))


def as_text(text: str) -> str:
    """Escapes what Markdown would take for markup."""
    return re.sub(r"[\\|<>&*`\[\]]", r"\\\g<0>", text)


def measured_on(machines: Iterable[str]) -> list[str]:
    """A sentence for each machine on which results were measured."""
    return [f"Measured on: {as_text(machine)}." for machine in sorted(set(machines))]
