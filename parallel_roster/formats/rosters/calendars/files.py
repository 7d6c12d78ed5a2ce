"""Names each person's calendar, and makes its content."""

import hashlib
import re
import unicodedata
from collections import Counter
from datetime import date
from pathlib import Path

from parallel_roster.formats.rosters.calendars.ical import format_events, read_events
from parallel_roster.formats.rosters.calendars.revisions import fresh_stamp, revised
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import RosterArray

CALENDAR = ".ics"
_LONGEST_NAME = 30  # characters, of up to four bytes each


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
    """The content of each person's file, which carries on from the one that is there."""
    first, now, files = _first_day(path, instance), fresh_stamp(), {}
    people = zip(calendar_paths(path, instance), instance.employees, roster.tolist(), strict=True)
    for file, person, row in people:
        old = read_events(file, instance, person.name)
        events = revised(instance, first, person, row, old, now)
        files[file] = format_events(instance, first, person.name, events)
    return files


def _first_day(path: Path, instance: Instance) -> date:
    if instance.start is None:
        raise InputError(
            f"{path}: cannot be written: a calendar needs dates, and {instance.name} has none; "
            "convert it to .xlsx or .json, and set its first day there"
        )
    if (date.max - instance.start).days < instance.days + 7:
        raise InputError(f"{path}: cannot be written: its shifts could end after the year 9999")
    return instance.start
