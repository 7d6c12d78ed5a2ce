"""The colours and day headings that the page, the spreadsheet and the terminal share."""

import colorsys
from datetime import timedelta
from typing import NamedTuple

from parallel_roster.formats.common.dates import WEEKDAYS
from parallel_roster.problem.instance import SATURDAY, Instance

WEEKEND, SHORT, SPARE = "E4E6EA", "F6B8B0", "D7E6F7"
ABSENCE = "CFD3D9"

# Pale, so that black text reads on them. The first few also differ for the colour-blind.
_FIRST_COLOURS = ("FDE9A0", "AEDBF5", "C9B8E8", "B5E3C4", "F8CDA8", "F3C4DA")
_GOLDEN_TURN = 0.618  # of the colour wheel, which keeps later hues far apart


class DayHeading(NamedTuple):
    """What stands above one day's column in a grid."""

    day: int
    weekday: str  # three letters
    number: int  # of the month or, without dates, of the horizon
    is_weekend: bool


def shift_colour(shift: int) -> str:
    """A pale background for a shift, as RRGGBB. It is the same in every report."""
    if shift < len(_FIRST_COLOURS):
        return _FIRST_COLOURS[shift]
    parts = colorsys.hls_to_rgb(shift * _GOLDEN_TURN % 1, (0.86, 0.78)[shift % 2], 0.6)
    return "".join(f"{round(255 * part):02X}" for part in parts)


def shift_colours(instance: Instance) -> list[str]:
    """One for each shift. The posts of a shift share its colour."""
    bases = [shift.base or shift.name for shift in instance.shifts]
    places = {base: place for place, base in enumerate(dict.fromkeys(bases))}
    return [shift_colour(places[base]) for base in bases]


def calendar(instance: Instance) -> list[DayHeading]:
    """The headings of all days of the period."""
    start, days = instance.start, []
    for index in range(instance.days):
        weekday = (instance.first_weekday + index) % 7
        number = (start + timedelta(index)).day if start else index
        days.append(DayHeading(index, WEEKDAYS[weekday][:3], number, weekday >= SATURDAY))
    return days
