"""Describes a time zone to a calendar program."""

from collections.abc import Collection, Iterator
from datetime import datetime, timedelta, timezone
from functools import cache
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo

from parallel_roster.problem.clock import clock_changes

if TYPE_CHECKING:
    from icalendar import Component


def zone_component(name: str, years: Collection[int]) -> "Component":
    """A VTIMEZONE that holds from the beginning to the end of each of these years."""
    from icalendar import Timezone, TimezoneDaylight, TimezoneStandard

    component = Timezone()
    component.add("tzid", name)
    for year in sorted(years):
        spells = _spells(name, year)
        winter = min(_offset(after) for _, after in spells)
        for begins, after in spells[year - 1 in years :]:
            part = TimezoneDaylight() if _offset(after) > winter else TimezoneStandard()
            part.add("dtstart", begins.replace(tzinfo=None))
            part.add("tzoffsetfrom", _offset(begins))
            part.add("tzoffsetto", _offset(after))
            part.add("tzname", after.tzname())
            component.add_component(part)
    return component


@cache
def _spells(name: str, year: int) -> list[tuple[datetime, datetime]]:
    """New Year, and each change: when it comes by the old clocks, and a time by the new ones."""
    new_year = datetime(year, 1, 1, tzinfo=ZoneInfo(name))
    return [(new_year, new_year), *_changes(ZoneInfo(name), new_year)]


def _changes(zone: ZoneInfo, new_year: datetime) -> Iterator[tuple[datetime, datetime]]:
    for at, minutes in clock_changes(zone, new_year.date(), 366):
        if at >= 0 and (after := new_year + timedelta(minutes=at)).year == new_year.year:
            old_clocks = timezone(_offset(after) - timedelta(minutes=minutes))
            yield (after - timedelta(minutes=max(minutes, 0))).replace(tzinfo=old_clocks), after


def _offset(moment: datetime) -> timedelta:
    return moment.utcoffset() or timedelta()
