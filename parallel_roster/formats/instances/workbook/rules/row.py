"""One row of the sheet of rules, whose cells are read as its phrase asks for them."""

import re
import warnings

from parallel_roster.formats.common.dates import day_from
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.headed_table import Record
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.days import ChosenDays
from parallel_roster.formats.instances.workbook.lists import Members
from parallel_roster.formats.instances.workbook.scope import SheetScope
from parallel_roster.problem.days import WEEK
from parallel_roster.problem.limits import MAX_NUMBER
from parallel_roster.problem.rule_keys import Json

THEN = re.compile(r"\bthen\b|-?>|\u2192", re.IGNORECASE)  # between the days of a pattern

_OPTIONAL = (layout.HOW_MUCH, layout.SHIFTS, layout.DAYS, layout.WITH)
_RANGE = re.compile(r"(?:from |between )?(.{1,30}?) ?(?:to|and|[-\u2013]) ?([^-]{1,30})", re.I)
_UNIT = re.compile(r"(?<=[0-9]) ?(day|night|shift|weekend)s?(?: off)?$", re.IGNORECASE)


class RuleRow:
    """Remembers which cells were asked for, so that none is filled in and has no effect."""

    def __init__(self, scope: SheetScope, record: Record) -> None:
        self.scope, self.record = scope, record
        self.staff = scope.who(record(layout.WHO))
        self.subject = ""  # the shifts that were read, in their standard spelling
        self._unread = [heading for heading in _OPTIONAL if record(heading).text not in ("", "-")]

    def cell(self, heading: str) -> Field:
        """The cell under a heading, which thereby counts as read. A dash is an empty cell."""
        self._unread = [other for other in self._unread if other != heading]
        cell = self.record(heading)
        is_dash = cell.text == "-" and self.scope.shifts.cells.find("-") is None
        return cell._replace(text="") if is_dash else cell

    def report_unread(self) -> None:
        """Reports the cells that the phrase has no use for."""
        for heading in self._unread:
            rule = self.record(layout.RULE)
            self.record(heading).place.report(
                f"the rule {rule} takes no {heading!r}; empty the cell"
            )

    def amount(self, in_hours: bool = False, most: int = MAX_NUMBER, least: int = 0) -> int:
        """How much: a count, or minutes."""
        return self._amount(self.cell(layout.HOW_MUCH), in_hours, most, least)

    def limits(self, bound: str, in_hours: bool = False) -> Json:
        """The key `bound`, or without one both `min` and `max`, from a range such as "2 to 4"."""
        if bound:
            return {bound: self.amount(in_hours)}
        cell = self.cell(layout.HOW_MUCH)
        if not (ends := _RANGE.fullmatch(cell.text)) or re.match("[0-9]{4}-[0-9]+-", cell.text):
            cell.place.report(
                f"expected a range, such as '2 to 4', not {cell}; for one limit, begin the rule "
                "with 'Most' or 'Least'"
            )
            return {}
        least, most = (self._amount(cell._replace(text=end), in_hours) for end in ends.groups())
        if least > most >= 0:
            cell.place.report(f"the range {cell} must begin with the smaller number")
        return {"min": least, "max": most}

    def cells(self, nights: bool = False) -> Members | None:
        """The shifts. If the cell is empty they are the nights, or None for any shift."""
        cell, shifts = self.cell(layout.SHIFTS), self.scope.shifts
        if cell.text in shifts.named or cell.text.lower() not in layout.ANY_SHIFT_WORDS:
            cells = shifts.cells.read(cell)
            self.subject = shifts.spelled(cells)
            return cells
        if nights and not shifts.nights:
            cell.place.report(f"no shift is known to be a night; name it under {layout.SHIFTS!r}")
        return shifts.nights if nights else None

    def shifts_key(self, nights: bool = False) -> Json:
        """The key `shifts`, unless it is any shift."""
        cells = self.cells(nights)
        return {} if cells is None else {"shifts": self.scope.shifts.selector(cells)}

    def days_key(self) -> Json:
        """The key `days`, unless the cell is empty."""
        cell, calendar = self.cell(layout.DAYS), self.scope.calendar
        return {"days": calendar.selector(calendar.read(cell))} if cell.text else {}

    def chosen_days(self) -> ChosenDays:
        """The days once more, after `days_key` has warned of them. An empty cell is every day."""
        if not (cell := self.cell(layout.DAYS)).text:
            return ChosenDays(weekdays=frozenset(range(WEEK)))
        with warnings.catch_warnings(action="ignore"):
            return self.scope.calendar.read(cell)

    def weekend_keys(self) -> Json:
        """The keys `shifts` and `friday` of a rule that counts weekends."""
        return self.scope.weekend_keys(self.cells())

    def first_day(self) -> int:
        """The one date of a rule that begins on it, which may be before the period."""
        return day_from(self.scope.draft.horizon, self.cell(layout.DAYS))

    def studies_ahead(self) -> list[tuple[int, tuple[int, int]]]:
        """Those of its people who study soon after the period, each with the day and the time."""
        return sorted(pair for pair in self.scope.away.next_study.items() if pair[0] in self.staff)

    def has_times(self) -> bool:
        """Whether all shifts have. If not, it reports that."""
        for shift in (row.shift for row in self.scope.shifts.rows if row.shift.start is None):
            needs = f"{layout.STARTS!r} and {layout.ENDS!r}"
            cause = f"this rule needs {needs} for the shift {shift.base or shift.name!r}"
            self.record(layout.RULE).place.report(cause)
            return False
        return True

    def _amount(self, cell: Field, in_hours: bool, most: int = MAX_NUMBER, least: int = 0) -> int:
        what = repr(layout.HOW_MUCH)
        if in_hours:
            return cell.minutes(what, True, most)
        unit = _UNIT.search(cell.text)
        if unit and unit[1].lower() in self.record(layout.RULE).text.lower():
            cell = cell._replace(text=cell.text[: unit.start()])
        return cell.number(what, most, least)
