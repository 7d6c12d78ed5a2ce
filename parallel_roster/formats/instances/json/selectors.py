"""The lists by which every part of a JSON instance chooses people, days and cells."""

import re
from collections.abc import Iterable
from datetime import timedelta
from functools import cache

from parallel_roster.formats.common.dates import WEEKDAYS, Horizon, day_from, weekday_of
from parallel_roster.formats.common.mistakes import BAD
from parallel_roster.formats.common.names import Names, ShiftNames
from parallel_roster.formats.instances.json.document import Document
from parallel_roster.problem.clock import time_words
from parallel_roster.problem.combinations import ALONE
from parallel_roster.problem.core import DAY_MINUTES
from parallel_roster.problem.days import WEEK, Days
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.rule_keys import Cells, KeyPath, Staff

RESERVED = ("work", "off", "any")


def implied_by_absence(instance: Instance) -> dict[object, object]:
    """What a rule means that names no people, or no shifts: everyone, and any shift."""
    return {Staff: instance.everyone, Cells: instance.work}


def cells_by_name(instance: Instance) -> dict[str, Cells]:
    """The wider choices come first. A shift's name takes in its posts and its combinations."""
    named = {"any": instance.work | {OFF}, "work": instance.work, "off": frozenset({OFF})}
    for cells in instance.by_shift(instance.singles):
        shift = instance.shifts[min(cells)]
        named[shift.base or shift.name] = instance.holding(cells)
    named |= {shift.name: instance.holding({index}) for index, shift in enumerate(instance.shifts)}
    alone = {
        ALONE.format(shift.name): n
        for n, shift in enumerate(instance.shifts)
        if len(named[shift.name]) > 1
    }
    return named | {name: frozenset({index}) for name, index in alone.items()}


def with_posts(instance: Instance, shifts: Cells, posts: Cells) -> Cells:
    """Those of the cells in which one of the shifts is worked on one of the posts."""
    fitting = (
        c for c in shifts if c == OFF or not posts.isdisjoint(instance.chosen_parts(c, shifts))
    )
    return frozenset(fitting)


def read_time(document: Document, text: str, path: KeyPath) -> int:
    """The minutes after midnight. Reports a mistake."""
    if found := re.fullmatch(r"([01]?[0-9]|2[0-3]|24(?=:00)):([0-5][0-9])", text.strip()):
        return (int(found[1]) * 60 + int(found[2])) % DAY_MINUTES
    field = document.field(text, path)
    field.place.report(f"{field} is no time of day: write one such as '07:30'")
    return 0


class SelectorParser:
    """Reads the lists of a file whose shifts and staff are those of `frame`. Reports mistakes."""

    def __init__(self, document: Document, frame: Instance) -> None:
        self._document, self._frame = document, frame
        self._horizon = Horizon(frame.days, frame.start)
        people = {employee.name: (index,) for index, employee in enumerate(frame.employees)}
        self._people, self._cells = people | frame.groups, cells_by_name(frame)
        self._people_names = Names("person or group", self._people)
        self._cell_names = ShiftNames("shift", self._cells)
        self._posts = Names("post", dict.fromkeys(s.post for s in frame.shifts if s.post))
        self._dates: dict[str, int] = {}

    def staff(self, given: list[str], path: KeyPath) -> Staff:
        """The people who are named, or in a group that is."""
        names = self._known(self._people_names, given, path)
        return tuple(sorted({index for name in names for index in self._people[name]}))

    def cells(self, given: list[str], path: KeyPath) -> Cells:
        """The shifts that are named, each with all its posts, and perhaps OFF."""
        names = self._known(self._cell_names, given, path)
        return frozenset().union(*(self._cells[name] for name in names))

    def posts(self, given: list[str], path: KeyPath) -> Cells:
        """Every shift's cells for the posts that are named."""
        names = self._known(self._posts, given, path)
        return frozenset(i for i, shift in enumerate(self._frame.shifts) if shift.post in names)

    def cell(self, given: str | None, path: KeyPath) -> int:
        """What somebody did on one day."""
        if not given:
            return OFF
        field = self._document.field(given, path)
        if (index := self._cell_names.index(field)) == BAD:
            return OFF
        cells = self._cells[self._cell_names.all[index]]
        first, *others = sorted(cells & self._frame.singles or cells, reverse=True)
        others += [OFF] * (OFF in cells and first != OFF)
        if others:
            example = self._frame.shifts[first].name
            field.place.report(f"{field} could be several things; name one, such as {example!r}")
        return first

    def days(self, given: list[int | str], path: KeyPath) -> Days:
        """From numbers, dates and weekdays."""
        single, weekly = set(), set()
        for index, day in enumerate(given):
            if isinstance(day, int) and 0 <= day < self._frame.days:
                single.add(day)
            elif isinstance(day, int):
                last = self._frame.days - 1
                cause = f"day {day} is outside the period, whose days are 0 to {last}"
                self._document.at((*path, index)).report(cause)
            elif day not in self._dates and (weekday := weekday_of(day.strip())) is not None:
                weekly.add((weekday - self._frame.first_weekday) % WEEK)
            else:
                single.add(self._date(day, (*path, index)))
        return Days(frozenset(single - {BAD}), frozenset(weekly))

    def day(self, given: int | str, path: KeyPath) -> int:
        """From a number or a date, which may lie outside the period."""
        if isinstance(given, int):
            return given
        return day_from(self._horizon, self._document.field(given.strip(), path))

    def time(self, given: str, path: KeyPath) -> int:
        """From such as "07:30"."""
        return read_time(self._document, given, path)

    def _date(self, text: str, path: KeyPath) -> int:
        if self._dates.get(text, BAD) == BAD:
            field = self._document.field(text.strip(), path)
            if not any(map(str.isdigit, text)):
                return field.place.report(
                    f"{field} is no day: write Mon to Sun, a date or a number"
                )
            self._dates[text] = self._horizon.either(field)
        return self._dates[text]

    def _known(self, names: Names, given: list[str], path: KeyPath) -> set[str]:
        found = set()
        for index, name in enumerate(given):
            if (known := names.find(name)) is None:
                names.index(self._document.field(name, (*path, index)))
            else:
                found.add(names.all[known])
        return found


class SelectorSpeller:
    """Writes the lists, naming groups, whole shifts and weekdays where they fit."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        groups = sorted(instance.groups.items(), key=lambda group: -len(group[1]))
        self._groups = {name: frozenset(members) for name, members in groups}
        self._cells = cells_by_name(instance)
        if len(instance.shifts) == 1:  # its own name stays right when a second shift is added
            del self._cells["work"]
        self._staff_names = cache(self._name_staff)

    def staff(self, chosen: Staff) -> list[str]:
        """Groups that lie wholly among them, and then the others by name."""
        return self._staff_names(chosen)

    def cells(self, chosen: Cells) -> list[str]:
        """The fewest names that make up these cells."""
        return _covering(chosen, self._cells.items())[0]

    def days(self, chosen: Days) -> list[int | str]:
        """Weekdays, and then dates, or numbers if the instance has no dates."""
        start, weekdays = self._instance.start, sorted(map(self._instance.weekday, chosen.weekly))
        single = [f"{start + timedelta(day)}" if start else day for day in sorted(chosen.single)]
        return [*(WEEKDAYS[weekday][:3] for weekday in weekdays), *single]

    def day(self, chosen: int) -> int | str:
        """A date, or a number if the instance has no dates."""
        return self._instance.day_name(chosen) if self._instance.start else chosen

    def time(self, chosen: int) -> str:
        """Such as "07:30"."""
        return time_words(chosen)

    def _name_staff(self, chosen: Staff) -> list[str]:
        groups, left = _covering(frozenset(chosen), self._groups.items() if chosen[1:] else ())
        return groups + [self._instance.employees[index].name for index in sorted(left)]


def _covering(
    chosen: frozenset[int], parts: Iterable[tuple[str, frozenset[int]]]
) -> tuple[list[str], frozenset[int]]:
    """The names of parts that lie within `chosen` and each add to it, and what they leave."""
    names, left = [], chosen
    for name, members in parts:
        if members <= chosen and members & left:
            names.append(name)
            left -= members
    return names, left
