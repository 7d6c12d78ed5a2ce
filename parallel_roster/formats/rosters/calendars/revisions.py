"""Gives events the UIDs and numbers by which a program follows them from one plan to the next."""

import json
import time
import uuid
from collections.abc import Mapping
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple

from parallel_roster.formats.rosters.calendars.entries import (
    Booking,
    Slot,
    absence_entries,
    duty_entries,
)
from parallel_roster.problem.instance import Employee, Instance

MOST_SEQUENCE = 2**31 - 1  # the format's largest integer
# Calendars that people have imported depend on both: an event is replaced only if its UID is kept,
# and only by one with a higher number.
_UID_SPACE = uuid.UUID("6f0c1d52-8b1e-4a57-9c55-3f6a2e7d4b90")
_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)  # the seconds since then fit until 2093

_last_second = 0


class Revision(NamedTuple):
    """An event as it is published."""

    entry: Booking
    uid: str
    sequence: int
    stamp: datetime


def fresh_stamp() -> datetime:
    """The time, in a second that no earlier call had, so that the numbers from it rise."""
    global _last_second
    if int(now := time.time()) == _last_second:
        time.sleep(1 - now % 1)
        now += 1
    _last_second = int(now)
    return datetime.fromtimestamp(_last_second, UTC)


def wardless_uids(on: date, person: str) -> list[str]:
    """Those of a day's duties in files that name no slots, as release 0.2.0 wrote them."""
    return [str(uuid.uuid5(_UID_SPACE, f"{on}{n} {person}")) for n in ("", "+1", "+2", "+3")]


def revised(
    instance: Instance,
    first: date,
    employee: Employee,
    row: list[int],
    old: Mapping[Slot, Revision],
    now: datetime,
) -> dict[Slot, Revision]:
    """All events of someone's new file. Old ones of other periods stay as they are."""
    gone = duty_entries(instance, first, employee.planned)
    gone |= {slot: was.entry for slot, was in old.items() if 0 <= (slot.on - first).days < len(row)}
    entries = {slot: entry._replace(is_cancelled=True) for slot, entry in gone.items()}
    entries |= duty_entries(instance, first, row) | absence_entries(instance, first, employee)

    # By the time, a number also rises above that in a file which is not at hand.
    events, by_time = dict(old), max(0, (now - _EPOCH) // timedelta(seconds=1))
    for slot, entry in entries.items():
        if (was := old.get(slot)) is None:
            key = json.dumps([instance.ward or instance.name, employee.name, *map(str, slot)])
            events[slot] = Revision(entry, str(uuid.uuid5(_UID_SPACE, key)), by_time, now)
        elif was.entry != entry:
            sequence = min(max(by_time, was.sequence + 1), MOST_SEQUENCE)
            events[slot] = Revision(entry, was.uid, sequence, now)
    return dict(sorted(events.items()))
