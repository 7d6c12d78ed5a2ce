"""Reads the sheet of shifts: their lengths, their times of day, their posts and combinations."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.headed_table import Record
from parallel_roster.formats.common.mistakes import BAD
from parallel_roster.formats.common.names import Names, name_key
from parallel_roster.formats.instances.draft import Draft
from parallel_roster.formats.instances.json.combining import all_cells
from parallel_roster.formats.instances.json.frame import post_name
from parallel_roster.formats.instances.json.selectors import with_posts
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.amounts import minutes_of, time_of_day
from parallel_roster.formats.instances.workbook.combinations import combinations_in
from parallel_roster.formats.instances.workbook.lists import Chooser, Members, items
from parallel_roster.problem import limits
from parallel_roster.problem.clock import is_night, is_standby
from parallel_roster.problem.combinations import ALONE
from parallel_roster.problem.core import DAY_MINUTES
from parallel_roster.problem.instance import OFF, Instance, Shift
from parallel_roster.problem.rules.wording import hour_words

_NOON = 12 * 60


class ShiftRow(NamedTuple):
    """A shift, or one post of it, with the cell that names it."""

    shift: Shift
    name: Field
    record: Record


class ShiftTable:
    """All that can stand in a roster's cell, and the words by which other sheets choose it.

    `frame` is an instance that has those cells, and nothing else. `rows` has the single ones.
    """

    def __init__(self, records: list[Record]) -> None:
        self._spelled: dict[str, str] = {}
        records = records[: limits.MAX_SHIFTS + 1]
        self.rows = [row for record in records for row in self._of(record)]
        del self.rows[limits.MAX_SHIFTS + 1 :]
        cells = all_cells([row.shift for row in self.rows], combinations_in(records))
        self.frame = frame = Instance(1, cells, ())
        self.work = frame.work
        self.nights = frame.holding({n for n in frame.singles if is_night(cells[n])})
        self.with_hours = frame.holding({n for n in frame.singles if not is_standby(cells[n])})
        self.named = {name: frame.holding(posts) for name, posts in self._grouped("base").items()}
        self.named |= {shift.name: frame.holding({n}) for n, shift in enumerate(cells)}
        self.named |= {self._exact(n): frozenset({n}) for n in frame.singles}
        words = dict.fromkeys((*layout.ANY_SHIFT_WORDS[1:], "work"), self.work)
        words |= dict.fromkeys(("off", "day off", "days off"), frozenset({OFF}))
        words[layout.NONE] = frozenset()
        if self.nights and not {"night", "nights"} & {*map(name_key, self.named)}:
            words |= dict.fromkeys(("night", "nights"), self.nights)
        self.cells = Chooser(
            "shift", self.named, words, has_combinations=self.work != self.frame.singles
        )
        self.posts = Chooser("post", self._grouped("post"), {layout.NONE: frozenset()})
        if any(row.shift.post for row in self.rows):
            bases = [record(layout.SHIFT) for record in records]
            Names.declared("shift", bases + [row.name for row in self.rows if row.shift.post])

    @property
    def names(self) -> list[Field]:
        """Of all cells. A combination has the place of its first part."""
        cells = enumerate(self.frame.shifts)
        return [Field(s.name, self.rows[self.frame.parts_of(n)[0]].name.place) for n, s in cells]

    def add_to(self, draft: Draft) -> None:
        """Defines the draft's shifts. What is banned after a shift is so after its combinations."""
        names = Names("shift", self.named)
        banned = [
            [
                c
                for n in _listed(row.record(layout.NOT_FOLLOWED_BY), names)
                if n != BAD
                for c in self.named[names.all[n]]
            ]
            for row in self.rows
        ]
        for cell, shift in enumerate(self.frame.shifts):
            draft.add_shift(
                shift.minutes, (c for p in self.frame.parts_of(cell) for c in banned[p])
            )

    def single(self, text: str, names: Names) -> int | None:
        """The cell of that name, unless the name takes in some combinations too."""
        cell = names.find(text)
        return None if cell is None or len(self.frame.holding({cell})) > 1 else cell

    def chosen(self, shifts: Members, post: Field) -> Members:
        """Those of the shifts that have one of the posts, if the cell names any."""
        if not post.text:
            return shifts
        posts = self.posts.read(post)
        fitting = with_posts(self.frame, shifts, posts)
        if posts and shifts and not fitting - {OFF}:
            post.place.report("none of this row's shifts has such a post")
        return fitting

    def selector(self, cells: Members) -> list[str]:
        """As a JSON instance lists them."""
        return [*map(self._exact, sorted(cells))]

    def spelled(self, cells: Members) -> str:
        """As the name of a rule lists them."""
        if cells == self.work:
            return "work"
        singles = cells & self.frame.singles
        if self.frame.holding(singles) == cells - {OFF}:
            return ", ".join(
                self.frame.shift_name(c) or "off" for c in sorted(singles | cells & {OFF})
            )
        return ", ".join(self.selector(cells))

    def _exact(self, cell: int) -> str:
        name = self.frame.shift_name(cell) or "off"
        return ALONE.format(name) if len(self.frame.holding({cell})) > 1 else name

    def _grouped(self, part: str) -> dict[str, Members]:
        shifts = [*enumerate(row.shift for row in self.rows)]
        names = dict.fromkeys(getattr(shift, part) for _, shift in shifts if shift.post)
        return {x: frozenset(n for n, s in shifts if getattr(s, part) == x) for x in names}

    def _of(self, record: Record) -> Iterator[ShiftRow]:
        name, posts = record(layout.SHIFT), [*items(record(layout.POSTS).text)]
        whole = _shift(record)
        for typed, is_quoted in posts:
            post = typed if is_quoted else self._spelled.setdefault(name_key(typed), typed)
            pair = Field(post_name(name.text, post), record(layout.POSTS).place)
            yield ShiftRow(whole._replace(name=pair.text, base=name.text, post=post), pair, record)
        if not posts:
            yield ShiftRow(whole, name, record)


def _shift(record: Record) -> Shift:
    """One that has a length but no end lasts that long, and keeps its lack of an end."""
    name, start = record(layout.SHIFT).text, record(layout.STARTS)
    has_length = record(layout.HOURS).text or record(layout.MINUTES).text
    if start.text and has_length and not record(layout.ENDS).text:
        return Shift(name, _length(record, None), start=max(time_of_day(start), 0))
    clock = _clock(record)
    shift = Shift(name, _length(record, clock))
    return shift._replace(start=clock.start, end=clock.stop % DAY_MINUTES) if clock else shift


def _clock(record: Record) -> range | None:
    first, last = record(layout.STARTS), record(layout.ENDS)
    if not (first.text or last.text):
        return None
    start, end = time_of_day(first), time_of_day(last)
    if BAD in (start, end):
        return range(0)
    if 60 <= end < start <= _NOON and re.fullmatch(r"[1-9][0-9]?(?:[:.][0-9]{2})?", last.text):
        length = minutes_of(record, layout.HOURS, layout.MINUTES, limits.MAX_SHIFT_MINUTES)
        if length is None or length <= end + _NOON - start:
            last.place.report(
                f"{first} to {last} could be by day or overnight; write an afternoon like 15:00 "
                "or 3pm, and for a shift until the next morning, fill in its 'Hours'"
            )
    return range(start, end + DAY_MINUTES * (end <= start))


def _length(record: Record, clock: range | None) -> int:
    length = minutes_of(record, layout.HOURS, layout.MINUTES, limits.MAX_SHIFT_MINUTES)
    pause = record(layout.BREAK)
    if clock is not None and not clock:
        return BAD
    if clock is None:
        if length is None:
            cause = "the shift needs its 'Hours' or 'Minutes', or when it 'Starts' and 'Ends'"
            return record(layout.HOURS).place.report(cause)
        if pause.text:
            pause.place.warn(
                "has no effect without the shift's start and end; its length counts in full"
            )
        return length
    unpaid = pause.minutes("the break", False, len(clock)) if pause.text else 0
    if 0 < unpaid < 5:
        pause.place.report(f"a break is in minutes; for hours, write '{pause.text} h'")
    if length is None:
        return len(clock) - unpaid
    if length > len(clock) or (pause.text and BAD != length != len(clock) - unpaid):
        timed, stated = hour_words(len(clock) - unpaid), hour_words(length)
        record.row.place.warn(f"the times give {timed}, but the stated {stated} count")
    return length


def _listed(field: Field, shifts: Names) -> Iterator[int]:
    for name, _ in items(field.text):
        if shifts.find(name) is not None or None in map(shifts.find, name.split()):
            if name != "-" or shifts.find(name) is not None:
                yield shifts.index(Field(name, field.place))
        else:
            yield from (shifts.index(Field(word, field.place)) for word in name.split())
