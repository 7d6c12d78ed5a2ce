"""One saved state of a workbook, and the instance that it makes with the page's marks."""

import json
import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from parallel_roster.formats.common.files import read_bytes
from parallel_roster.formats.common.mistakes import Source
from parallel_roster.formats.common.xlsx import parse_xlsx
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.lists import as_item
from parallel_roster.formats.instances.workbook.reader import parse_workbook
from parallel_roster.planner import store
from parallel_roster.planner.store import Shifts, Spot
from parallel_roster.problem.core import Acceptance
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.roster import RosterArray, empty_roster

LEAVE_KINDS = ("Annual leave", layout.STUDY, layout.SICK, "Unavailable")
DAY_OFF = ""  # in a wish, in place of a shift
WISH_COST = layout.COSTS["medium"]


class Book:
    """It raises an InputError if the workbook has mistakes."""

    def __init__(self, path: Path) -> None:
        self._source, self._name = Source(path.name), path.stem
        with warnings.catch_warnings(record=True, action="always") as caught:
            self._sheets = parse_xlsx(read_bytes(path), self._source)
            self.plain = plain = parse_workbook(self._sheets, self._source, self._name)
        self.warnings = [*dict.fromkeys(str(warning.message) for warning in caught or ())]
        self.dates = [plain.day_name(day) for day in range(plain.days)]
        self.day_of = {date: day for day, date in enumerate(self.dates)}
        self.cell_of = {shift.name: cell for cell, shift in enumerate(plain.shifts)}
        self._last: tuple[dict[Spot, str], Instance] = {}, plain

    def misfit(self, spot: Spot, value: str) -> str | None:
        """Why a mark does not apply to this workbook, if there is a reason."""
        if spot.person not in self.plain.index_of and (spot.person or spot.layer != store.ACCEPTED):
            return f"{spot.person} is no longer among the staff"
        if spot.date not in self.day_of:
            return "their dates are outside the period"
        if spot.layer in (store.SHIFT, store.WISH) and value and value not in self.cell_of:
            return f"there is no longer a shift {value}"
        return None

    def instance(self, marks: Mapping[Spot, str]) -> Instance:
        """With the leave, wishes and accepted breaches among marks that apply.

        They are read as further rows of the workbook, and so mean what such rows do.
        """
        added = {s: v for s, v in marks.items() if s.layer not in (store.SHIFT, store.PIN)}
        if added != self._last[0]:
            self._last = added, self._with(dict(sorted(added.items())))
        return self._last[1]

    def roster(self, shifts: Shifts) -> RosterArray:
        """As far as the people, dates and shifts are still known."""
        roster = empty_roster(self.plain)
        for person, own in shifts.items():
            if (index := self.plain.index_of.get(person)) is not None:
                cells = (self.cell_of.get(own.get(date, ""), OFF) for date in self.dates)
                roster[index] = [*cells]
        return roster

    def shifts(self, roster: RosterArray) -> Shifts:
        """The inverse of `roster`."""
        names = [shift.name for shift in self.plain.shifts]
        return {
            employee.name: {self.dates[d]: names[c] for d, c in enumerate(row) if c != OFF}
            for employee, row in zip(self.plain.employees, roster.tolist(), strict=True)
        }

    def _with(self, marks: Mapping[Spot, str]) -> Instance:
        rows: dict[str, list[dict[str, str]]] = {layout.DAYS_OFF: [], layout.REQUESTS: []}
        accepted = []
        for (layer, person, date), value in marks.items():
            row = {layout.NAME: as_item(person)}
            if layer == store.LEAVE:
                rows[layout.DAYS_OFF].append(row | {layout.FROM: date, layout.KIND: value})
            elif layer == store.WISH:
                wish = {layout.WISH: layout.WORK if value else layout.NOT_WORK, layout.DATE: date}
                wish |= {layout.SHIFT: value and as_item(value), layout.WEIGHT: str(WISH_COST)}
                rows[layout.REQUESTS].append(row | wish)
            else:
                place = self.plain.index_of.get(person), self.day_of[date]
                accepted += [Acceptance(rule, *place) for rule in json.loads(value)]
        instance = self.plain
        if any(rows.values()):
            with warnings.catch_warnings(action="ignore"):
                instance = parse_workbook(self._sheets, self._source, self._name, rows)
        return replace(instance, accepted=(*instance.accepted, *accepted)) if accepted else instance
