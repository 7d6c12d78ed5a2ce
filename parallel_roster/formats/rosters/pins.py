"""Reads pins: a list of cells, or a roster in which only the pinned cells are filled in."""

from collections.abc import Iterable
from datetime import timedelta
from pathlib import Path

import numpy as np

from parallel_roster.formats.common.cells import TITLE_ROWS, Sheet
from parallel_roster.formats.common.dates import Horizon
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.files import read_bytes
from parallel_roster.formats.common.headed_table import by_key, read_table
from parallel_roster.formats.common.mistakes import BAD, Place, Source
from parallel_roster.formats.common.total_rows import is_total_label
from parallel_roster.formats.common.unknown_rules import key
from parallel_roster.formats.common.xml_tree import Element
from parallel_roster.formats.instances.workbook.layout import DATE, NAME, REQUEST_HEADINGS, SHIFT
from parallel_roster.formats.rosters.headings import Style
from parallel_roster.formats.rosters.layouts.by_date import days_down
from parallel_roster.formats.rosters.matching import match_roster
from parallel_roster.formats.rosters.reading import open_roster, table_of
from parallel_roster.formats.rosters.table import Hints
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.roster import FREE, RosterArray

_HEADINGS = {heading: REQUEST_HEADINGS[heading] for heading in (NAME, DATE, SHIFT)}


def read_pins(path: Path, instance: Instance) -> RosterArray:
    """A grid that holds FREE in every cell without a pin."""
    hints = Hints.of(instance)
    document = open_roster(read_bytes(path), str(path), hints)
    pins = _parse_pins(document, instance, hints)
    if (pins == FREE).all():
        Place(document.place.source).warn("holds no pins")
    return pins


def _parse_pins(document: Element | Sheet, instance: Instance, hints: Hints) -> RosterArray:
    if isinstance(document, Element) or (listed := _listed(document, instance)) is None:
        return match_roster(table_of(document, hints), instance, hints, blank=FREE)
    listed = [
        p
        for p in listed
        if hints.staff.find(p[0].text) is not None or not is_total_label(p[0].text)
    ]
    horizon = Horizon(instance.days, instance.start)
    pins = ((name, horizon.either(day), shift) for name, day, shift in listed)
    grid = pin_grid(pins, instance, document.place.source)
    _warn_of_days_of_month([day for _, day, _ in listed], instance)
    return grid


def pin_grid(
    pins: Iterable[tuple[Field, int, Field]], instance: Instance, source: Source
) -> RosterArray:
    """From each pin's employee, day and shift."""
    staff, codes, _ = Hints.of(instance)
    grid = np.full((len(staff.all), instance.days), FREE, np.int16)
    for name, day, given in pins:
        if not given.text:
            given.place.report("the shift is missing; write 'off' for a day off")
        employee, shift = staff.index(name), codes.read(given)
        if BAD not in (employee, day) and shift is not None:
            if grid[employee, day] not in (FREE, shift):
                given.place.report(f"{name} has two different pins on {instance.day_name(day)}")
            grid[employee, day] = shift
    source.raise_mistakes()
    return grid


def _warn_of_days_of_month(days: list[Field], instance: Instance) -> None:
    """Bare numbers count from 0, but may all have been meant as days of the month."""
    if (start := instance.start) and (bare := [day for day in days if day.text.isdecimal()]):
        in_period = {(start + timedelta(day)).day for day in range(instance.days)}
        numbers = [int(day.text) for day in bare]
        meant = start + timedelta(min(numbers[0], instance.days))
        if in_period.issuperset(numbers) and meant.day != numbers[0]:
            bare[0].place.warn(
                f"days are counted from 0, so {bare[0]} is {meant}, not a day of the month. "
                f"To be sure, write a date, or 'day {numbers[0]}'."
            )


def _listed(sheet: Sheet, instance: Instance) -> list[tuple[Field, Field, Field]] | None:
    """None if the sheet is a grid. A list has its headings, or too few columns to be one."""
    known, rows = by_key(_HEADINGS), sheet.filled_rows
    if not rows:
        raise sheet.place.error("holds no pins; expected the headings Name, Date and Shift")
    if any(len({known.get(key(t)) for t in row.texts} - {None}) > 1 for row in rows[:TITLE_ROWS]):
        table = read_table(sheet, _HEADINGS, required=_HEADINGS)
        return [(cell(NAME), cell(DATE), cell(SHIFT)) for cell in (table.records if table else ())]
    staff = Hints.of(instance).staff
    has_days_down = any(d.column == 0 and d.style == Style.DATES for d in days_down(rows, least=2))
    if has_days_down and all(staff.find(row.text(0)) is None for row in rows):
        return None
    if all(len(row.texts) < instance.days and not any(row.texts[3:]) for row in rows):
        titles = next((index for index, row in enumerate(rows) if any(row.texts[1:])), 0)
        return [(row.field(0), row.field(1), row.field(2)) for row in rows[titles:]]
    return None
