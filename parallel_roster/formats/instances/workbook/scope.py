"""What the rows of every sheet may speak of, and where their meaning is put."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.mistakes import Place
from parallel_roster.formats.instances.draft import Draft
from parallel_roster.formats.instances.workbook.days import Calendar, ChosenDays
from parallel_roster.formats.instances.workbook.entries import Entries
from parallel_roster.formats.instances.workbook.leave.times import AwayTimes
from parallel_roster.formats.instances.workbook.lists import Chooser, Members
from parallel_roster.formats.instances.workbook.shifts import ShiftTable
from parallel_roster.problem.rule_keys import Json
from parallel_roster.problem.rules.sick import SickLeave


@dataclass
class SheetScope:
    """A workbook while it is being read.

    What the benchmark's model can say goes into the `draft`, and the rest into the `entries`.
    """

    draft: Draft
    entries: Entries
    calendar: Calendar
    shifts: ShiftTable
    people: Chooser
    weekly_minutes: dict[int, float]  # of each person whose contract has hours
    hourly_rates: dict[int, float]  # of each person who has one
    friday: Members  # the cells that are work at the weekend when they begin on a Friday
    employed: dict[int, range]  # for each person who joins or leaves
    away: AwayTimes
    days_off: defaultdict[int, list[list[int]]] = field(default_factory=lambda: defaultdict(list))
    absences: dict[tuple[int, int], str] = field(default_factory=dict)  # by person and day
    # By address, the rows that make contracted hours over the period a must.
    firm_hours: dict[str, Place] = field(default_factory=dict)
    # By person and label, the limits under Staff that are stated as totals, and so go by that.
    restated: set[tuple[int | None, str]] = field(default_factory=set)
    sick_leave: list[SickLeave] = field(default_factory=list)
    places: defaultdict[tuple[str, str], list[str]] = field(
        default_factory=lambda: defaultdict(list)
    )

    @property
    def everyone(self) -> Members:
        """All the staff."""
        return frozenset(range(len(self.draft.staff.all)))

    def who(self, cell: Field) -> Members:
        """The people whom a cell names. An empty one names everyone."""
        return self.people.read(cell) if cell.text else self.everyone

    def names(self, people: Members) -> list[str]:
        """As a JSON instance lists them."""
        return [self.draft.staff.all[person] for person in sorted(people)]

    def staff_key(self, people: Members) -> Json:
        """The key `staff` of an entry, which is left out for everyone."""
        return {} if len(people) == len(self.draft.staff.all) else {"staff": self.names(people)}

    def weekend_keys(self, chosen: Members | None = None) -> Json:
        """The keys of an entry that counts weekends. Standby counts only if it is `chosen`."""
        shifts = self.shifts
        cells = shifts.with_hours if chosen is None else chosen
        is_usual = chosen is None and cells == shifts.work
        keys = {} if is_usual else {"shifts": shifts.selector(cells)}
        friday = self.friday & cells
        return keys | ({"friday": shifts.selector(friday)} if friday else {})

    def while_employed(self, person: int, days: list[int]) -> list[int]:
        """Those of the days on which someone is on the staff."""
        employed = self.employed.get(person)
        return days if employed is None else [day for day in days if day in employed]

    def never(self, person: int, days: list[int], cells: Members) -> Json:
        """The keys of one person's request not to have these cells."""
        staff, shifts = self.names(frozenset({person})), self.shifts.selector(cells)
        return {"staff": staff, "days": days, "shifts": shifts, "wanted": False}

    def but_for_days_off(
        self, entry: Json, people: Members, chosen: ChosenDays, cells: Members
    ) -> Iterator[Json]:
        """A fixed pattern of `cells` gives way to absences, so whoever has some is set apart."""
        days, plain = self.calendar.days(chosen), set(people)
        for person in sorted(people):
            away = {*self.calendar.closed}.union(*self.days_off.get(person, ()))
            left = [
                day
                for day in self.while_employed(person, days)
                if day not in away and not (cells and cells <= self.away.barred(person, day))
            ]
            if left != days:
                plain.remove(person)
                yield entry | {"staff": self.names(frozenset({person})), "days": left}
        if plain or not people:
            yield entry | (self.staff_key(frozenset(plain)) if plain != people else {})

    def locate(self, person: int, label: str, place: Place) -> None:
        """Notes a cell that states one of a person's own limits, for messages on conflicts."""
        self.places[self.draft.staff.all[person], label].append(place.address)
