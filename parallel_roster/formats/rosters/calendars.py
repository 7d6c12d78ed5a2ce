"""Each person's shifts as an iCalendar file."""

import hashlib
import re
import unicodedata
import uuid
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path

from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Instance, Shift
from parallel_roster.problem.roster import RosterArray

CALENDAR = ".ics"
_LONGEST_NAME = 30  # characters, of up to four bytes each
# Calendars that people have imported depend on it: an event is replaced only if its UID is kept.
_UID_SPACE = uuid.UUID("6f0c1d52-8b1e-4a57-9c55-3f6a2e7d4b90")


def is_calendar(path: Path) -> bool:
    """Whether an output stands for everyone's calendars."""
    return path.suffix.lower() == CALENDAR


def calendar_paths(path: Path, instance: Instance) -> list[Path]:
    """For `march.ics`, such as `march-Ann.ics`, in the order of the staff."""
    _first_day(path, instance)
    names = [employee.name for employee in instance.employees]
    plain = [re.sub(r"[^\w-]+", "_", unicodedata.normalize("NFC", name)) for name in names]
    plain = [name[:_LONGEST_NAME] for name in plain]
    uses = Counter(name.casefold() for name in plain)  # many file systems ignore case
    endings = (
        short + f".{hashlib.sha256(name.encode()).hexdigest()[:8]}" * (uses[short.casefold()] > 1)
        for name, short in zip(names, plain, strict=True)
    )
    return [path.with_name(f"{path.stem}-{ending}{path.suffix}") for ending in endings]


def format_calendars(path: Path, instance: Instance, roster: RosterArray) -> dict[Path, bytes]:
    """The content of each person's file. Someone with no shifts gets an empty calendar."""
    first = _first_day(path, instance)
    people = zip(calendar_paths(path, instance), instance.employees, roster.tolist(), strict=True)
    return {file: _calendar(instance, first, person.name, row) for file, person, row in people}


def _first_day(path: Path, instance: Instance) -> date:
    if instance.start is None:
        raise InputError(
            f"{path}: cannot be written: a calendar needs dates, and {instance.name} has none; "
            "convert it to .xlsx or .json, and set its first day there"
        )
    if (date.max - instance.start).days < instance.days + 7:
        raise InputError(f"{path}: cannot be written: its shifts could end after the year 9999")
    return instance.start


def _calendar(instance: Instance, first: date, person: str, row: Sequence[int]) -> bytes:
    from icalendar import Calendar, Event

    calendar, now = Calendar(), datetime.now(UTC)
    calendar.add("prodid", "-//parallel_roster//roster//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", f"{person}: {instance.name}")
    for day, cell in enumerate(row):
        for number, part in enumerate(instance.parts_of(cell)):
            event, on, shift = Event(), first + timedelta(day), instance.shifts[part]
            begins, ends = _times(shift, on)
            later = f"+{number}" * bool(number)  # so a day's first duty replaces an earlier one
            event.add("uid", str(uuid.uuid5(_UID_SPACE, f"{on}{later} {person}")))
            event.add("dtstamp", now)
            event.add("dtstart", begins)
            if ends != begins:  # the format forbids an end that is not later
                event.add("dtend", ends)
            event.add("summary", _verbatim(shift.name))
            event.add("description", _verbatim(f"{person}, {instance.name}"))
            calendar.add_component(event)
    content: bytes = calendar.to_ical()
    return content


def _verbatim(text: str) -> str:
    r"""The library takes `\N` for a line break, as in `E\N`, unless a word joiner parts them."""
    return text.replace("\\N", "\\\N{WORD JOINER}N")


def _times(shift: Shift, on: date) -> tuple[date, date]:
    """By the clock on the wall, with no time zone. A shift without times takes the whole day."""
    if shift.start is None:
        return on, on + timedelta(1)
    begins = datetime.combine(on, time()) + timedelta(minutes=shift.start)
    return begins, begins + timedelta(minutes=shift.clock_minutes)
