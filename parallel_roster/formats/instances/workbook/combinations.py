"""Reads which shifts one person may work on the same day."""

from collections.abc import Iterator

from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.headed_table import Record
from parallel_roster.formats.common.mistakes import Place
from parallel_roster.formats.common.names import Names
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.lists import items
from parallel_roster.problem.combinations import JOINT


def combinations_in(records: list[Record]) -> Iterator[tuple[Place, list[Field]]]:
    """Each shift that a row lists makes a pair with the row's own. "B+C" makes one of three."""
    names = Names("shift", (record(layout.SHIFT).text for record in records))
    for record in records:
        own, cell = record(layout.SHIFT), record(layout.COMBINED_WITH)
        for item, is_quoted in items(cell.text):
            is_one = is_quoted or names.find(item) is not None
            others = [item] if is_one else [part.strip() for part in item.split(JOINT)]
            if is_one or item not in ("-", layout.NONE):
                yield cell.place, [own, *(Field(other, cell.place) for other in others)]
