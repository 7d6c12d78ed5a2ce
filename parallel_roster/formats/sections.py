"""Splits the benchmark's text format into sections and fields."""

import csv
import re
from typing import NamedTuple

from parallel_roster.formats.fields import Names, Place
from parallel_roster.problem.errors import InputError

SECTIONS = (
    "SECTION_HORIZON",
    "SECTION_SHIFTS",
    "SECTION_STAFF",
    "SECTION_DAYS_OFF",
    "SECTION_SHIFT_ON_REQUESTS",
    "SECTION_SHIFT_OFF_REQUESTS",
    "SECTION_COVER",
)
_REQUIRED = ("SECTION_HORIZON", "SECTION_SHIFTS", "SECTION_STAFF", "SECTION_COVER")
_HEADING = re.compile(r'"?(SECTION_\w*)[",;\s]*', re.IGNORECASE)
_NO_DATA = re.compile(r'"?\s*#.*|[",;\s]*')


class Line(NamedTuple):
    place: Place
    fields: list[str]

    def expect(self, *names: str, optional: int = 0) -> list[str]:
        """The fields, padded to the number of `names`, of which the last `optional` may lack."""
        if not len(names) - optional <= len(self.fields) <= len(names):
            raise self.place.error(
                f"expected {len(names)} field{'s' * (len(names) > 1)} ({', '.join(names)}), "
                f"found {len(self.fields)}"
            )
        return self.fields + [""] * (len(names) - len(self.fields))


def split_sections(text: str, source: str) -> dict[str, list[Line]]:
    """The data lines of each section. Whatever stands above the first section is a title."""
    known = Names("section", SECTIONS)
    found: dict[str, list[tuple[Place, str]]] = {}
    current = None
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        if heading := _HEADING.fullmatch(line):
            name = SECTIONS[known.index(heading[1], Place(source, number))]
            current = found.setdefault(name, [])
        elif current is not None and not _NO_DATA.fullmatch(line):
            current.append((Place(source, number), line))
    if not found:
        raise InputError(f"{source}: not an instance in the text format: no SECTION_HORIZON line")
    for name in _REQUIRED:
        if not found.get(name):
            raise InputError(f"{source}: {name} is missing or empty; is the file cut short?")
    # Cover lines hold four separators and little else, so they show which one the file uses.
    separator = max(",;\t", key=found["SECTION_COVER"][0][1].count)
    return {
        name: [_split(place, line, separator) for place, line in found.get(name, [])]
        for name in SECTIONS
    }


def _split(place: Place, line: str, separator: str) -> Line:
    cells = line.split(separator)
    if '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error as error:
            raise place.error(str(error)) from None
    fields = [cell.strip() for cell in cells]
    while len(fields) > 1 and not fields[-1]:
        fields.pop()
    return Line(place, fields)
