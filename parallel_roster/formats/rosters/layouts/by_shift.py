"""Reads a grid whose lines are shifts and whose cells hold names into each person's cells."""

import re
from collections.abc import Iterator

from parallel_roster.formats.common.cells import SheetRow
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.names import name_key
from parallel_roster.formats.common.total_rows import is_total_label
from parallel_roster.formats.rosters.blocks import FIGURE, Block
from parallel_roster.formats.rosters.headings import days_of
from parallel_roster.formats.rosters.layouts.name_lists import NameLists
from parallel_roster.formats.rosters.table import Hints, People, StaffRow, TableDays
from parallel_roster.problem.combinations import JOINT
from parallel_roster.problem.instance import OFF

_NOTES = re.compile(r"(?:note|comment|remark|remarque|nota)s?|(?:bemerkung|notiz)(?:en)?", re.I)
# What may follow a shift's name: the number of a place on it, or its times.
_ADDITION = re.compile(r"\s*\(.*\)$|[\s._#-]+[0-9][0-9\s:.\u2013-]*$")


def shift_in(label: str, hints: Hints) -> str | None:
    """The shift or code that heads a line, also if it is written as "Night 2"."""
    texts = (text for text in (label, _ADDITION.sub("", label[:250])) if text)
    return next((text for text in texts if hints.codes.find(text) is not None), None)


def is_aside(label: str) -> bool:
    """Whether a line of this label holds notes or totals."""
    return bool(_NOTES.fullmatch(label)) or is_total_label(label)


def parts_by_shift(
    blocks: list[Block], column: int, hints: Hints
) -> list[tuple[TableDays, People]]:
    """Each stretch of days with those who are named in it. `column` holds the shifts."""
    reader = _NameReader(blocks, column, hints)
    parts: list[tuple[TableDays, People]] = []
    for block in blocks:
        days = days_of(block.headings)
        # Undated headings that are repeated stand for the next week, and dated ones for a team.
        same = (people for other, people in parts if days.dates and days.dates == other.dates)
        if (people := next(same, None)) is None:
            parts.append((days, people := {}))
        reader.read(block, people)
    return parts


def _cells(block: Block, row: SheetRow) -> Iterator[tuple[int, Field]]:
    top = block.main_heading
    days = range(top.length)
    return ((day, row.field(top.first + day)) for day in days if row.text(top.first + day))


class _NameReader:
    def __init__(self, blocks: list[Block], column: int, hints: Hints) -> None:
        self._column, self._hints = column, hints
        self._lists = NameLists(hints.staff)
        if not hints.staff.all:
            rows = ((b, row) for b in blocks for row in b.rows if not is_aside(row.text(column)))
            texts = (cell.text for block, row in rows for _, cell in _cells(block, row))
            self._lists = NameLists.among(text for text in texts if not FIGURE.fullmatch(text))
        self._warned: set[str] = set()

    def read(self, block: Block, people: People) -> None:
        before = None
        for row in block.rows:
            cells, label = [*_cells(block, row)], row.field(self._column)
            has_staff = any(self._lists.has_staff(cell.text) for _, cell in cells)
            if cells and not has_staff and all(FIGURE.fullmatch(cell.text) for _, cell in cells):
                shift = before = None  # a tally, which may well be headed by its shift
            elif label.text:
                shift = before = self._shift(label, has_staff)
            elif shift := before if has_staff else None:
                self._warn(label, f"these names have no heading, and are taken to be on {shift}")
            elif has_staff:
                label.place.report("these names have no shift as their heading")
            if shift is None:
                continue
            for day, cell in cells:
                for name in self._names(cell):
                    self._add(people, name, day, shift)

    def _shift(self, label: Field, has_staff: bool) -> Field | None:
        """One that is not known is kept if it has staff, and so is a mistake where it is read."""
        if (text := shift_in(label.text, self._hints)) is None:
            return label if has_staff and not is_aside(label.text) else None
        if text != label.text:
            self._warn(label, f"{label} is taken for {text!r}")
        if (shift := self._hints.codes.find(text)) is not None and shift != OFF:
            text = self._hints.codes.shifts.all[shift]
        return label._replace(text=text)

    def _names(self, cell: Field) -> Iterator[Field]:
        first, *others = self._lists.readings(cell.text) or [[]]
        if others:
            cell.place.report(f"{cell} could be {first} or {others[0]}; put commas between names")
        for name in self._lists.names(cell.text):
            if (index := self._lists.staff.find(name)) is not None:
                yield Field(self._lists.staff.all[index], cell.place)
            elif self._hints.staff.all and not self._hints.period:  # they may have left since
                stranger = Field(name, cell.place)
                self._warn(stranger, f"{stranger} is not of the staff, and is left out")
            else:
                yield Field(name, cell.place)

    def _add(self, people: People, name: Field, day: int, shift: Field) -> None:
        codes = self._hints.codes
        key = name.text if self._hints.staff.all else name_key(name.text)
        cells = people.setdefault(key, StaffRow(name, {})).cells
        if (old := cells.get(day)) is None:
            cells[day] = shift
        elif shift.text in (old.text, *old.text.split(JOINT)):
            name.place.warn(f"{name} is named twice for {shift} on one day, and counts once")
        elif codes.shifts.all and not (codes.can_read(old.text) or JOINT in old.text):
            return  # the unknown shift stays, to be reported
        elif codes.shifts.all and not codes.can_read(shift.text):
            cells[day] = shift
        elif any(is_off := [self._is_off(cell.text) for cell in (old, shift)]):
            if not all(is_off):
                name.place.report(f"{name} is under both {old} and {shift} on one day")
        else:  # whether these may be combined is seen when the cell is read
            cells[day] = Field(f"{old.text}{JOINT}{shift.text}", name.place)

    def _is_off(self, text: str) -> bool:
        return self._hints.codes.find(text) == OFF

    def _warn(self, field: Field, cause: str) -> None:
        if cause not in self._warned:
            self._warned.add(cause)
            field.place.warn(cause)
