"""Reads the sheet of shifts: their lengths, their times of day and their posts."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.headed_table import Record
from parallel_roster.formats.common.mistakes import BAD
from parallel_roster.formats.common.names import Names, name_key
from parallel_roster.formats.instances.draft import Draft
from parallel_roster.formats.instances.json.frame import post_name
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.amounts import DAY_MINUTES, minutes_of, time_of_day
from parallel_roster.formats.instances.workbook.lists import Chooser, Members, items
from parallel_roster.problem import limits
from parallel_roster.problem.instance import OFF, Shift

_DEAD_OF_NIGHT = 3 * 60  # a shift that is under way then is a night
_NIGHT_NAME = re.compile(r"n[0-9]?|(?:.* )?nights?(?: .*)?")
_NOON = 12 * 60


class ShiftRow(NamedTuple):
    """A shift, or one post of it. `clock` holds the minutes from midnight of its day."""

    name: Field
    base: str
    post: str
    minutes: int
    clock: range | None
    record: Record

    def labelled(self, shift: Shift) -> Shift:
        """The shift, with this row's post and times."""
        if self.clock:
            shift = shift._replace(start=self.clock.start, end=self.clock.stop % DAY_MINUTES)
        return shift._replace(base=self.base, post=self.post)


class ShiftTable:
    """All that can stand in a roster's cell, and the words by which other sheets choose it."""

    def __init__(self, records: list[Record]) -> None:
        self._spelled: dict[str, str] = {}
        self.rows = [row for record in records[: limits.MAX_SHIFTS + 1] for row in self._of(record)]
        del self.rows[limits.MAX_SHIFTS + 1 :]
        self.work = frozenset(range(len(self.rows)))
        self.nights = frozenset(n for n in self.work if _is_night(self.rows[n]))
        self.named = self._grouped("base") | {r.name.text: frozenset({n}) for n, r in self._each()}
        words = dict.fromkeys((*layout.ANY_SHIFT_WORDS[1:], "work"), self.work)
        words |= dict.fromkeys(("off", "day off", "days off"), frozenset({OFF}))
        words[layout.NONE] = frozenset()
        if self.nights and not {"night", "nights"} & {*map(name_key, self.named)}:
            words |= dict.fromkeys(("night", "nights"), self.nights)
        self.cells = Chooser("shift", self.named, words)
        self.posts = Chooser("post", self._grouped("post"), {layout.NONE: frozenset()})
        if any(row.post for row in self.rows):
            bases = [record(layout.SHIFT) for record in records]
            Names.declared("shift", bases + [row.name for row in self.rows if row.post])

    def add_to(self, draft: Draft) -> None:
        """Defines the draft's shifts."""
        names = Names("shift", self.named)
        for row in self.rows:
            banned = _listed(row.record(layout.NOT_FOLLOWED_BY), names)
            cells = (cell for n in banned if n != BAD for cell in self.named[names.all[n]])
            draft.add_shift(row.minutes, cells)

    def chosen(self, shifts: Members, post: Field) -> Members:
        """Those of the shifts that have one of the posts, if the cell names any."""
        if not post.text:
            return shifts
        posts = self.posts.read(post)
        if posts and shifts and not posts & shifts:
            post.place.report("none of this row's shifts has such a post")
        return shifts & (posts | {OFF})

    def selector(self, cells: Members) -> list[str]:
        """As a JSON instance lists them."""
        return ["off" if cell == OFF else self.rows[cell].name.text for cell in sorted(cells)]

    def spelled(self, cells: Members) -> str:
        """As the name of a rule lists them."""
        return "work" if cells == self.work else ", ".join(self.selector(cells))

    def _each(self) -> Iterator[tuple[int, ShiftRow]]:
        return enumerate(self.rows)

    def _grouped(self, part: str) -> dict[str, Members]:
        names = dict.fromkeys(getattr(row, part) for row in self.rows if row.post)
        return {x: frozenset(n for n, r in self._each() if getattr(r, part) == x) for x in names}

    def _of(self, record: Record) -> Iterator[ShiftRow]:
        name, clock = record(layout.SHIFT), _clock(record)
        minutes, posts = _length(record, clock), [*items(record(layout.POSTS).text)]
        for typed, is_quoted in posts:
            post = typed if is_quoted else self._spelled.setdefault(name_key(typed), typed)
            pair = Field(post_name(name.text, post), record(layout.POSTS).place)
            yield ShiftRow(pair, name.text, post, minutes, clock, record)
        if not posts:
            yield ShiftRow(name, "", "", minutes, clock, record)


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
            pause.place.warn("has no effect without the shift's times; its length counts in full")
        return length
    unpaid = pause.minutes("the break", False, len(clock)) if pause.text else 0
    if 0 < unpaid < 5:
        pause.place.report(f"a break is in minutes; for hours, write '{pause.text} h'")
    if length is None:
        return len(clock) - unpaid
    if length > len(clock) or (pause.text and BAD != length != len(clock) - unpaid):
        cause = f"the times give {len(clock) - unpaid} minutes, but the stated {length} count"
        record.row.place.warn(cause)
    return length


def _is_night(row: ShiftRow) -> bool:
    if row.clock:
        return _DEAD_OF_NIGHT in row.clock or _DEAD_OF_NIGHT + DAY_MINUTES in row.clock
    return bool(_NIGHT_NAME.fullmatch(name_key(row.base or row.name.text)))


def _listed(field: Field, shifts: Names) -> Iterator[int]:
    for name, _ in items(field.text):
        if shifts.find(name) is not None or None in map(shifts.find, name.split()):
            if name != "-" or shifts.find(name) is not None:
                yield shifts.index(Field(name, field.place))
        else:
            yield from (shifts.index(Field(word, field.place)) for word in name.split())
