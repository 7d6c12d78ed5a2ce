"""Reads the name of a time zone."""

import difflib
from dataclasses import replace
from zoneinfo import ZoneInfo, available_timezones

from parallel_roster.formats.common.fields import Field
from parallel_roster.problem.clock import clock_changes
from parallel_roster.problem.instance import Instance


def in_zone(instance: Instance, field: Field) -> Instance:
    """The instance with that zone and its changes of the clocks, unless it reports a mistake."""
    if not field.text:
        return instance
    known = {name.casefold(): name for name in available_timezones() - {"localtime"}}
    typed = field.text.casefold().replace(" ", "_")
    if typed not in known:
        # Only places are proposed: Etc/GMT+1 lies west of Greenwich, and has no summer time.
        places = [name for name in known if "/" in name and not name.startswith("etc/")]
        cities = (name for name in places if name.endswith(f"/{typed}"))
        near = sorted(cities) or difflib.get_close_matches(typed[:80], places, 1, 0.75)
        hint = f"did you mean {known[near[0]]!r}?" if near else "write one like 'Europe/London'"
        field.place.report(f"unknown time zone {field}; {hint}")
    elif instance.start is None:
        field.place.report("a time zone needs the date of the first day")
    else:
        changes = clock_changes(ZoneInfo(known[typed]), instance.start, instance.days)
        return replace(instance, time_zone=known[typed], clock_changes=changes)
    return instance
