"""What the phrases on rest, pay and repeating rotas mean, as entries of a JSON instance."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import TypeVar

from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.amounts import money, percentage
from parallel_roster.formats.instances.workbook.leave.times import LONGEST_REST_DAYS
from parallel_roster.formats.instances.workbook.rules.row import THEN, RuleRow
from parallel_roster.problem.clock import clock_of
from parallel_roster.problem.core import DAY_MINUTES, OFF, SATURDAY
from parallel_roster.problem.days import WEEK
from parallel_roster.problem.limits import MAX_ROTA_DAYS
from parallel_roster.problem.rule_keys import Json

Value = TypeVar("Value")

_AFTER = re.compile(r"\s(?:after|beyond|over|above)\s", re.IGNORECASE)
_A_WEEK = re.compile(r"\s*(?:(?:a|per|each|in a)\s+|/\s*)week$", re.IGNORECASE)
_STRETCH = r"([0-9]{1,3})\s*(?:days?\s+)?(on|off)\b"
_ON_AND_OFF = re.compile(rf"(?:{_STRETCH}(?:[\s,/-]|and\b|then\b)*+)++", re.IGNORECASE)
_TIMES = re.compile(r"([0-9]{1,3})\s*[x\u00d7]?\s+(.+)", re.IGNORECASE)
_NUMBERS = ("one", "two", "three", "four", "five", "six", "seven")


def rest(row: RuleRow) -> Iterator[Json]:
    """So many hours from the end of one of the shifts to the start of the next that is worked."""
    least = row.amount(in_hours=True, most=LONGEST_REST_DAYS * DAY_MINUTES)
    if row.has_times():
        yield {"kind": "rest", "minutes": least} | row.shifts_key() | row.days_key()
        yield from _rest_before_study(row, least)


def _rest_before_study(row: RuleRow, least: int) -> Iterator[Json]:
    """Keeps the period's last duties far enough from study that comes after it."""
    frame, chosen = row.scope.shifts.frame, row.cells() or row.scope.shifts.work
    lasts = {cell: clock_of(frame).on_wall[cell][-1] for cell in chosen - {OFF}}
    ends = {c: duty.end for c, duty in lasts.items() if duty.shift in frame.chosen_parts(c, chosen)}
    for person, (study, start) in row.studies_ahead():
        for day in row.scope.calendar.days(row.chosen_days()):
            latest = (study - day) * DAY_MINUTES + start - least
            if late := frozenset(cell for cell, end in ends.items() if end > latest):
                yield {"kind": "requests"} | row.scope.never(person, [day], late)


def extra_pay(row: RuleRow) -> Iterator[Json]:
    """So much more for each hour on the shifts and days."""
    entry = {"kind": "pay"} | row.shifts_key() | row.days_key()
    for rate, people in _grouped(_rates(row, row.cell(layout.HOW_MUCH))).items():
        yield entry | {"rate": rate} | row.scope.staff_key(people)


def overtime(row: RuleRow) -> Iterator[Json]:
    """So much more for each started hour of a week beyond some hours, or beyond the contract's."""
    cell, scope = row.cell(layout.HOW_MUCH), row.scope
    rate, *hours = (cell._replace(text=part.strip()) for part in _AFTER.split(cell.text, 1))
    after = {person: round(minutes) for person, minutes in scope.weekly_minutes.items()}
    if hours:
        limit = hours[0]._replace(text=_A_WEEK.sub("", hours[0].text))
        after = dict.fromkeys(
            row.staff, limit.minutes("the hours of a week", True, 7 * DAY_MINUTES)
        )
    elif lacking := row.staff - after.keys():
        cell.place.report(
            f"{scope.names(lacking)[0]!r} has no contracted hours; say after how many a week "
            "overtime begins, as in '8 after 38'"
        )
    entry = {"kind": "pay", "per": "week"} | row.shifts_key() | row.days_key()
    terms = {
        person: (n, after[person]) for person, n in _rates(row, rate).items() if person in after
    }
    for (amount, minutes), people in _grouped(terms).items():
        yield entry | {"rate": amount, "after": minutes} | scope.staff_key(people)


def _rates(row: RuleRow, cell: Field) -> dict[int, float]:
    """By person, from an amount of money or a percentage of their hourly rate."""
    if "%" not in cell.text:
        return dict.fromkeys(row.staff, money(cell, repr(layout.HOW_MUCH)))
    share, rates = percentage(cell._replace(text=cell.text.lstrip("+"))), row.scope.hourly_rates
    if lacking := row.staff - rates.keys():
        name = row.scope.names(lacking)[0]
        cell.place.report(f"a percentage needs an {layout.HOURLY_RATE!r}, and {name!r} has none")
    return {person: round(rates[person] * share, 4) for person in row.staff & rates.keys()}


def _grouped(values: dict[int, Value]) -> dict[Value, frozenset[int]]:
    people = defaultdict[Value, set[int]](set)
    for person, value in sorted(values.items(), key=lambda pair: pair[0]):
        people[value].add(person)
    return {value: frozenset(alike) for value, alike in people.items()}


def same_all_week(row: RuleRow) -> Iterator[Json]:
    """One kind of shift in each week, of those that are chosen."""
    yield {"kind": "same_all_week"} | row.shifts_key()


def alternate_weekends(row: RuleRow) -> Iterator[Json]:
    """Every second weekend off, after the one of a date. Standby or a Friday makes it a rota."""
    scope, first, worked = row.scope, row.first_day(), row.cells()
    shifts, weekday = scope.shifts, scope.calendar.weekday(first)
    anything, counted = shifts.work | {OFF}, shifts.with_hours | (worked or frozenset()) - {OFF}
    if counted == shifts.work and not scope.friday:
        yield {"kind": "alternate_weekends", "from": first} | row.shifts_key()
        return
    on = [*[anything] * SATURDAY, *[worked or anything] * 2]
    off = [*[anything] * (SATURDAY - 1), anything - scope.friday, *[anything - counted] * 2]
    cycle = (on + off + on)[weekday : weekday + 2 * WEEK]
    yield {"kind": "repeats", "from": first, "cells": [*map(shifts.selector, cycle)]}


def repeats(row: RuleRow) -> Iterator[Json]:
    """A rota such as "4 on 4 off", or "2 Day then 2 Night then 4 off", from a date."""
    amount, shifts = row.cell(layout.HOW_MUCH), row.scope.shifts
    if amount.text:
        on = shifts.selector(row.cells() or shifts.work)
        steps = [(times, on if is_on else ["off"]) for times, is_on in _stretches(amount)]
    else:
        steps = [*_steps(row, row.cell(layout.SHIFTS))]
    if (days := sum(times for times, _ in steps)) > MAX_ROTA_DAYS:
        cause = f"a rota of {days:,} days is above the limit of {MAX_ROTA_DAYS}"
        row.record(layout.RULE).place.report(cause)
    cells = [cell for times, cell in steps if days <= MAX_ROTA_DAYS for _ in range(times)]
    yield {"kind": "repeats", "from": row.first_day(), "cells": cells}


def _stretches(cell: Field) -> list[tuple[int, bool]]:
    text = cell.text[:500].lower()
    for number, word in enumerate(_NUMBERS, start=1):
        text = re.sub(rf"\b{word}\b", str(number), text)
    if not _ON_AND_OFF.fullmatch(text):
        cell.place.report(f"expected days on and off, such as '4 on 4 off', not {cell}")
    return [(int(times), word == "on") for times, word in re.findall(_STRETCH, text)]


def _steps(row: RuleRow, cell: Field) -> Iterator[tuple[int, list[str]]]:
    shifts = row.scope.shifts
    if len(steps := [step.strip(" ,") for step in THEN.split(cell.text)]) < 2:
        cell.place.report(
            f"give the rota under {layout.HOW_MUCH!r}, as in '4 on 4 off', or under "
            f"{layout.SHIFTS!r}, as in '2 Day then 2 Night then 4 off'"
        )
        return
    for step in steps:
        counted = _TIMES.fullmatch(step) if shifts.cells.find(step) is None else None
        cells = shifts.cells.read(cell._replace(text=counted[2] if counted else step))
        yield int(counted[1]) if counted else 1, shifts.selector(cells)
