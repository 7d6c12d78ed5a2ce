"""What a roster's file says, whatever its format, before it is matched to an instance."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple, Self

from parallel_roster.formats.common.dates import Horizon
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.mistakes import Place
from parallel_roster.formats.common.names import Names, names_of
from parallel_roster.formats.rosters.codes import Codes
from parallel_roster.problem.instance import Instance

ANY_WEEKDAY = frozenset(range(7))


class TableDays(NamedTuple):
    """How many days a file holds, and all that its headings say about which they are."""

    length: int
    place: Place | None = None  # of the headings, if there are any
    start: date | None = None
    dates: Sequence[str] = ()  # as written, so perhaps without a year
    numbers: Sequence[int] = ()
    only_count: bool = False  # the numbers are surely no days of the month
    weekdays: frozenset[int] = ANY_WEEKDAY  # those that the first day could be
    months: frozenset[int] = frozenset()  # those that a title names
    length_is_guess: bool = False  # the file is then taken to end with its last shift


class StaffRow(NamedTuple):
    """One person's cells. Days count from the file's first, and empty cells are left out."""

    name: Field
    cells: dict[int, Field]
    gaps: tuple[range, ...] = ()  # the days of each block in which the person has no row


People = dict[object, StaffRow]  # by whatever tells one person from another


class RosterTable(NamedTuple):
    """A roster as text. Every name and cell knows its place in the file, for messages."""

    place: Place
    days: TableDays
    rows: list[StaffRow]
    named: bool = True  # if not, the names are row numbers
    lists_shifts: bool = False  # as XML does: every row is a person, and one left out has no shifts
    unread_headings: Place | None = None  # a row above the staff that could not be read as days

    @property
    def horizon(self) -> Horizon:
        """The period that the table itself covers."""
        return Horizon(self.days.length, self.days.start)

    def is_empty(self, days: range) -> bool:
        """Whether nothing is written on any of these days."""
        return not any(day in days for row in self.rows for day in row.cells)


class Hints(NamedTuple):
    """What a file is likely to hold, which helps to tell its headings, names and totals apart."""

    staff: Names
    codes: Codes
    period: Horizon | None = None

    @classmethod
    def none(cls) -> Self:
        """For a file that is read without its instance."""
        return cls(Names("employee", ()), Codes(Names("shift", ())))

    @classmethod
    def of(cls, instance: Instance, same_period: bool = True) -> Self:
        """For a file about the instance's staff, in its period or in another."""
        staff, shifts = names_of(instance)
        period = Horizon(instance.days, instance.start) if same_period else None
        return cls(staff, Codes(shifts, instance.codes), period)
