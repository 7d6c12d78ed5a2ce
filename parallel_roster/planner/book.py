"""One saved state of a workbook, and the instance that it makes with the page's leave."""

import warnings
from collections.abc import Mapping
from pathlib import Path

from parallel_roster.formats.common.mistakes import Source
from parallel_roster.formats.common.xlsx import parse_xlsx
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.lists import as_item
from parallel_roster.formats.instances.workbook.reader import parse_workbook
from parallel_roster.formats.instances.workbook.tables import find_tables
from parallel_roster.planner import store
from parallel_roster.planner.store import Shifts, Spot
from parallel_roster.problem.days import Days
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.roster import RosterArray, empty_roster
from parallel_roster.problem.rules.wish import Wish

LEAVE_KINDS = (layout.SICK, "Annual leave", layout.STUDY, "Unavailable")
DAY_OFF = ""  # in a mark, in place of a shift's name
WISH_COST = layout.COSTS["medium"]


class Book:
    """`plain` is what the workbook alone says. If that has mistakes, it raises an InputError."""

    def __init__(self, path: Path, content: bytes) -> None:
        self._path, source = path, Source(path.name)
        with warnings.catch_warnings(record=True, action="always") as caught:
            self._sheets = parse_xlsx(content, source)
            self.plain = plain = parse_workbook(self._sheets, source, path.stem)
        self.warnings = [*dict.fromkeys(str(warning.message) for warning in caught or ())]
        self.dates = [plain.day_name(day) for day in range(plain.days)]
        self.day_of = {date: day for day, date in enumerate(self.dates)}
        self.cell_of = {shift.name: n for n, shift in enumerate(plain.shifts)} | {DAY_OFF: OFF}
        self._last: tuple[Mapping[Spot, str], Instance] = {}, plain

    @property
    def is_first_layout(self) -> bool:
        """Whether it holds the benchmark's rules alone, and so keeps no balances."""
        with warnings.catch_warnings(action="ignore"):
            return find_tables(self._sheets, Source(self._path.name)).is_first_layout

    def spot(self, layer: str, person: int, day: int) -> Spot:
        """Where the store keeps a mark of that cell."""
        return Spot(layer, self.plain.employees[person].name, self.dates[day])

    def place(self, spot: Spot) -> tuple[int, int]:
        """The person and the day of a spot that the workbook has."""
        return self.plain.index_of[spot.person], self.day_of[spot.date]

    def roster(self, shifts: Shifts) -> RosterArray:
        """As far as the people, dates and shifts are still known."""
        roster = empty_roster(self.plain)
        for person, own in shifts.items():
            if (index := self.plain.index_of.get(person)) is not None:
                roster[index] = [self.cell_of.get(own.get(d, DAY_OFF), OFF) for d in self.dates]
        return roster

    def shifts(self, roster: RosterArray) -> Shifts:
        """The inverse of `roster`."""
        names = [shift.name for shift in self.plain.shifts]
        return {
            employee.name: {self.dates[d]: names[c] for d, c in enumerate(row) if c != OFF}
            for employee, row in zip(self.plain.employees, roster.tolist(), strict=True)
        }

    def with_leave(self, marks: Mapping[Spot, str]) -> Instance:
        """With the leave among marks that apply.

        It is read as further rows of the workbook, and so counts towards hours as such rows do.
        """
        leave = {spot: kind for spot, kind in marks.items() if spot.layer == store.LEAVE}
        if leave != self._last[0]:
            self._last = leave, self._read_with(leave) if leave else self.plain
        return self._last[1]

    def wish(self, spot: Spot, value: str) -> Wish:
        """The rule of a wish's mark. Any combination that holds the shift grants it."""
        person, day = self.place(spot)
        cells = self.plain.work if value == DAY_OFF else self.plain.holding({self.cell_of[value]})
        days = Days(frozenset({day}))
        return Wish(
            staff=(person,), days=days, shifts=cells, wanted=value != DAY_OFF, cost=WISH_COST
        )

    def _read_with(self, leave: Mapping[Spot, str]) -> Instance:
        rows = [
            {layout.NAME: as_item(person), layout.FROM: date, layout.KIND: kind}
            for (_, person, date), kind in sorted(leave.items())
        ]
        source = Source(self._path.name)
        with warnings.catch_warnings(action="ignore"):
            return parse_workbook(self._sheets, source, self._path.stem, {layout.DAYS_OFF: rows})
