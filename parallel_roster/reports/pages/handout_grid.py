"""The hand-out's grid, cut into blocks and sized so that each fills one landscape page."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from parallel_roster.formats.rosters.time_away import TimeAway, title_of
from parallel_roster.problem.clock import time_words
from parallel_roster.problem.combinations import JOINT
from parallel_roster.problem.instance import OFF, Instance, Shift
from parallel_roster.reports.pages.abbreviations import ABSENCE_CODES, shift_codes, text_width

# In points. A4 is the lower page and Letter the narrower, and these are within the margins of both.
_WIDTH, _HEIGHT = 744, 545
_ABOVE_AND_BELOW = 56  # the title, the headings and the gaps
_KEY_FONT, _KEY_LINE = 7, 11
_LEAST_FONT, _MOST_FONT = 5.5, 10
_LEAST_ROW, _USUAL_ROW, _MOST_ROW = 8.5, 12, 20
_MOST_FOR_NAMES = 165
_MOST_DAYS, _BLOCK_DAYS = 35, 28
_MOST_SECTIONS = 6


class Member(NamedTuple):
    """What the hand-out tells of one person."""

    name: str
    groups: tuple[str, ...]
    row: list[int]
    employed: range
    away: dict[int, list[TimeAway]]
    was: dict[int, int]  # by changed day, the earlier cell


class Box(NamedTuple):
    """A cell of the grid, or a sample of one in the key."""

    text: str
    look: str  # its classes
    words: str = ""
    font: float | None = None  # if the usual one is too large


class Leaf(NamedTuple):
    """One block of days. Sizes are in points."""

    days: range
    sections: dict[str, list[tuple[Box, list[Box]]]]  # by heading, each name with its cells
    key: list[Box]
    margin: float
    row_height: float
    font: float


def leaves(instance: Instance, members: list[Member]) -> Iterator[Leaf]:
    """The whole period if it has at most five weeks, and else four at a time."""
    length = instance.days if instance.days <= _MOST_DAYS else _BLOCK_DAYS
    longest = max((text_width(member.name) for member in members), default=0)
    margin = min(max(60, 8 * longest + 8), _MOST_FOR_NAMES)
    room = (_WIDTH - margin) / length - 1.5
    codes = shift_codes(instance, room / _LEAST_FONT)
    for first in range(0, instance.days, length):
        days = range(first, min(first + length, instance.days))
        present = [member for member in members if any(day in member.employed for day in days)]
        present += [m for m in members if m not in present and any(m.row[d] != OFF for d in days)]
        sections, key = sections_of(present), [*_key(instance, present, days, codes)]
        height = _row_height(instance, len(present) + sum(map(bool, sections)), key, days)
        font = round(min(0.75 * height, _MOST_FONT), 1)
        rows = {
            heading: [
                (
                    _fitted(Box(member.name, ""), margin - 6, font),
                    [_fitted(_box(instance, member, day, codes), room, font) for day in days],
                )
                for member in section
            ]
            for heading, section in sections.items()
        }
        yield Leaf(days, rows, key, margin, height, font)


def sections_of(members: list[Member]) -> dict[str, list[Member]]:
    """People by all their groups or, if that makes too many headings, by their first."""
    for most in (None, 1):
        sections: dict[str, list[Member]] = {}
        for member in members:
            sections.setdefault(", ".join(sorted(member.groups[:most])), []).append(member)
        if len(sections) <= _MOST_SECTIONS:
            return dict(sorted(sections.items(), key=lambda section: bool(section[0])))
    return {"": members}


def span_words(times: tuple[int, int] | None) -> str:
    """Two times of day with a dash between, or nothing."""
    return "\N{EN DASH}".join(map(time_words, times or ()))


def shift_hours(shift: Shift) -> str:
    """Its times, if it has any."""
    start = shift.start
    return span_words(None if start is None else (start, start + shift.clock_minutes))


def _box(instance: Instance, member: Member, day: int, codes: list[str]) -> Box:
    cell, away = member.row[day], member.away.get(day, [])
    words = [f"{title_of(kind)} {span_words(times)}".strip() for kind, times in away]
    if cell != OFF:
        text, look = codes[cell] + "*" * bool(away), f"s{cell}"
        words.insert(0, instance.shifts[cell].name)
    elif away:
        text, look = ABSENCE_CODES[away[0].kind] + "*" * bool(away[0].times), away[0].kind
    else:
        text, look = ("", "") if day in member.employed else ("\N{EN DASH}", "outside")
    if day in member.was:
        look += " changed"
        words.append(f"was {instance.shift_name(member.was[day]) or 'off'}")
    return Box(text, look, ", ".join(words))


def _fitted(box: Box, room: float, font: float) -> Box:
    fitting = room / max(text_width(box.text), 0.1)
    return box if fitting >= font else box._replace(font=max(_LEAST_FONT, int(10 * fitting) / 10))


def _key(instance: Instance, members: list[Member], days: range, codes: list[str]) -> Iterator[Box]:
    """Only what the block shows. A combination is plain from its parts, unless it has a number."""
    cells = {member.row[day] for member in members for day in days} - {OFF}
    shown = {part for cell in cells for part in instance.parts_of(cell)}
    shown |= {c for c in cells if codes[c] != JOINT.join(codes[p] for p in instance.parts_of(c))}
    for cell in sorted(shown):
        shift = instance.shifts[cell]
        name = "" if codes[cell] == shift.name else shift.name
        yield Box(codes[cell], f"s{cell}", f"{name} {shift_hours(shift)}".strip())
    away = [(m.row[day], m.away[day][0]) for m in members for day in days if day in m.away]
    kinds = {absence.kind for cell, absence in away if cell == OFF}
    for kind, code in ABSENCE_CODES.items():
        if kind in kinds:
            yield Box(code, kind, title_of(kind))
    if any(cell != OFF or absence.times for cell, absence in away):
        yield Box("*", "", "Time away: see the day's list")
    if any(day not in member.employed for member in members for day in days):
        yield Box("\N{EN DASH}", "outside", "Not on the staff")
    if any(day in days for member in members for day in member.was):
        yield Box("", "changed", "Changed")


def _row_height(instance: Instance, rows: int, key: list[Box], days: range) -> float:
    """As much as one page allows. Rows that need several pages anyway are not squeezed."""
    widths = [max(text_width(box.text), 2) + text_width(box.words) + 2.5 for box in key]
    widths += [text_width(name) + 7 for day, name in instance.named_days if day in days]
    lines = math.ceil(1.1 * sum(widths) * _KEY_FONT / _WIDTH)
    height = (_HEIGHT - _ABOVE_AND_BELOW - lines * _KEY_LINE) / max(rows, 1)
    # Browsers round a row to whole pixels, of three quarters of a point.
    return min(height // 0.75 * 0.75, _MOST_ROW) if height >= _LEAST_ROW else _USUAL_ROW
