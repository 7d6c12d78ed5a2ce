"""Each person's duties, study and leave as an iCalendar file (RFC 5545).

It may import what `formats/rosters/` may.
"""

from parallel_roster.formats.rosters.calendars.files import (
    CALENDAR,
    calendar_paths,
    format_calendars,
    is_calendar,
)

__all__ = ["CALENDAR", "calendar_paths", "format_calendars", "is_calendar"]
