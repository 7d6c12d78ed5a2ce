"""Writes events as iCalendar text, and reads those of an earlier file."""

import os
import re
import warnings
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any
from zoneinfo import ZoneInfo

from parallel_roster.formats.common.files import read_bytes
from parallel_roster.formats.rosters.calendars.entries import Booking, Slot, duty_slots
from parallel_roster.formats.rosters.calendars.revisions import (
    MOST_SEQUENCE,
    Revision,
    wardless_uids,
)
from parallel_roster.formats.rosters.calendars.zones import zone_component
from parallel_roster.problem.errors import InputError, InputWarning
from parallel_roster.problem.instance import Instance

if TYPE_CHECKING:
    from icalendar import Component

_SLOT = "x-parallel-roster-slot"  # so an event is known again after the ward is renamed
_CANCELLED = "Cancelled: "  # for programs that show such an event like any other
# The library takes `\N` for a line break, as in `E\N`, unless a word joiner parts them.
_PARTED = "\\\N{WORD JOINER}N"
_CONTROL = re.compile(r"[\x00-\x1f\x7f]")
_BEGIN, _END = re.compile(rb"(?m)^BEGIN:VEVENT\r?$"), re.compile(rb"(?m)^END:VEVENT\r?$")


def format_events(
    instance: Instance, first: date, person: str, events: Mapping[Slot, Revision]
) -> bytes:
    """The content of one person's file."""
    from icalendar import Calendar

    calendar, ward = Calendar(), instance.ward or instance.name
    calendar.add("prodid", "-//parallel_roster//roster//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", _verbatim(f"{person}: {ward}"))
    years = defaultdict[str, set[int]](set)
    for entry in (event.entry for event in events.values() if event.entry.zone):
        years[entry.zone] |= {entry.begins.year, entry.ends.year}
    if not events:  # a calendar must have a component, and a subscription needs a file
        years[instance.time_zone or "UTC"] = {first.year}
    for zone in sorted(years):
        calendar.add_component(zone_component(zone, years[zone]))
    for slot, event in events.items():
        calendar.add_component(_component(slot, event, f"{person}, {ward}"))
    content: bytes = calendar.to_ical()
    return content


def read_events(path: Path, instance: Instance, person: str) -> dict[Slot, Revision]:
    """Those of the file that is there, if any. Each is read alone, so damage loses few."""
    if not os.path.isfile(path):
        return {}
    content = b""
    with suppress(InputError):
        content = read_bytes(path)
    events: dict[Slot, Revision] = {}
    texts = _BEGIN.split(content)[1:]
    for text in texts:
        with suppress(Exception):  # the library raises many kinds, some only as a value is used
            slot, event = _parsed(text, instance, person)
            events.setdefault(slot, event)
    if len(events) < len(texts) or b"END:VCALENDAR" not in content:
        warnings.warn(
            f"{path}: not all of the old file could be read, and it is replaced; "
            "a duty that only it knew of is not cancelled",
            InputWarning,
            stacklevel=2,
        )
    return events


def _component(slot: Slot, revision: Revision, description: str) -> "Component":
    from icalendar import Event

    event, entry = Event(), revision.entry
    zone = {"TZID": entry.zone} if entry.zone else {}
    event.add("uid", revision.uid)
    event.add("dtstamp", revision.stamp)
    event.add("sequence", revision.sequence)
    event.add("dtstart", entry.begins, zone)
    if entry.ends != entry.begins:  # the format forbids an end that is not later
        event.add("dtend", entry.ends, zone)
    event.add("summary", _CANCELLED * entry.is_cancelled + _verbatim(entry.summary))
    event.add("description", _verbatim(description))
    event.add("status", "CANCELLED" if entry.is_cancelled else "CONFIRMED")
    if entry.is_cancelled:
        event.add("transp", "TRANSPARENT")
    event.add(_SLOT, f"{slot.on} {slot.name}")
    return event


def _verbatim(text: str) -> str:
    return text.replace("\\N", _PARTED)


def _parsed(text: bytes, instance: Instance, person: str) -> tuple[Slot, Revision]:
    """Raises for an event that is damaged, or that this program did not write."""
    from icalendar import Event

    body, _ = _END.split(text)
    with warnings.catch_warnings(action="ignore"):
        event: Any = Event.from_ical(b"BEGIN:VEVENT" + body + b"END:VEVENT\r\n")
    entry, uid, sequence = _entry(event), event["uid"], int(event.get("sequence", 0))
    if not (uid and 0 <= sequence <= MOST_SEQUENCE):
        raise ValueError("no UID or number to keep")
    if _CONTROL.search(uid + entry.summary + event.get(_SLOT, "")):
        raise ValueError("a text that the format forbids")
    if _SLOT in event:
        day, name = event[_SLOT].split()
        slot = Slot(date.fromisoformat(day), name)
    else:
        on = date.fromordinal(entry.begins.toordinal())
        number = wardless_uids(on, person).index(uid)
        slot = Slot(on, duty_slots(instance).get(entry.summary, f"duty{number}"))
    return slot, Revision(entry, str(uid), sequence, event["dtstamp"].dt.astimezone(UTC))


def _entry(event: Any) -> Booking:
    start, is_cancelled = event["dtstart"], event.get("status") == "CANCELLED"
    begins, ends, zone = start.dt, event.get("dtend", start).dt, ""
    if isinstance(begins, datetime):
        zone = ZoneInfo(start.params.get("TZID", "UTC")).key if begins.tzinfo else ""
        begins, ends = begins.replace(tzinfo=None), ends.replace(tzinfo=None)
    if not (begins <= ends and begins.year > date.min.year and ends.year < date.max.year):
        raise ValueError("no times to keep")
    summary = event["summary"].replace(_PARTED, "\\N").removeprefix(_CANCELLED * is_cancelled)
    return Booking(summary, begins, ends, zone, is_cancelled)
