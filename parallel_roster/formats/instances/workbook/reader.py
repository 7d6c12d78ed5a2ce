"""Reads an instance from the sheets of a planner's workbook."""

from dataclasses import replace

from parallel_roster.formats.common.cells import Sheet
from parallel_roster.formats.common.dates import Horizon
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.mistakes import Source
from parallel_roster.formats.common.zones import in_zone
from parallel_roster.formats.instances.draft import Draft
from parallel_roster.formats.instances.json.frame import with_ward
from parallel_roster.formats.instances.json.reader import with_entries
from parallel_roster.formats.instances.json.selectors import RESERVED
from parallel_roster.formats.instances.json.structure import require_structure
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.amounts import is_ticked
from parallel_roster.formats.instances.workbook.codes import declared_codes
from parallel_roster.formats.instances.workbook.cover import add_cover
from parallel_roster.formats.instances.workbook.days import Calendar
from parallel_roster.formats.instances.workbook.entries import Entries
from parallel_roster.formats.instances.workbook.leave.reader import add_days_off
from parallel_roster.formats.instances.workbook.leave.times import AwayTimes
from parallel_roster.formats.instances.workbook.lists import Members
from parallel_roster.formats.instances.workbook.requests import add_request
from parallel_roster.formats.instances.workbook.rules.carried import add_accepted, add_carried
from parallel_roster.formats.instances.workbook.rules.reach import with_hours_in_reach
from parallel_roster.formats.instances.workbook.rules.reader import add_rules
from parallel_roster.formats.instances.workbook.scope import SheetScope
from parallel_roster.formats.instances.workbook.shifts import ShiftTable
from parallel_roster.formats.instances.workbook.staff import (
    Workforce,
    add_staff,
    employed_days,
    hourly_rates,
)
from parallel_roster.formats.instances.workbook.tables import (
    FoundTables,
    MoreRows,
    find_tables,
    with_rows,
)
from parallel_roster.problem.implied import with_implied_rules
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.terms import terms_of, with_terms


def parse_workbook(
    all_sheets: list[Sheet], source: Source, name: str, more: MoreRows | None = None
) -> Instance:
    """Reads an instance from the sheets of a ward's workbook, as if they had `more` rows."""
    tables = with_rows(find_tables(all_sheets, source), more or {}, source)
    staff, horizon = tables.records(layout.STAFF), _horizon(tables)
    shifts, calendar = (
        ShiftTable(tables.records(layout.SHIFTS)),
        Calendar(horizon, tables.is_first_layout),
    )
    draft = Draft(source, horizon, shifts.names, (r(layout.NAME) for r in staff))
    shifts.add_to(draft)
    for record in tables.records(layout.NAMED_DAYS):
        calendar.name_days(record, draft.staff)
    workforce = Workforce(tables, draft)
    period = tables.records(layout.PERIOD)[0]
    scope = SheetScope(
        draft,
        Entries(source),
        calendar,
        shifts,
        workforce.chooser(),
        workforce.weekly_minutes,
        hourly_rates=hourly_rates(staff),
        friday=_friday(period(layout.FRIDAY_NIGHT), shifts),
        employed=employed_days(staff, horizon),
        away=AwayTimes(shifts.frame, horizon.days),
    )
    leave_minutes = add_days_off(scope, tables.records(layout.DAYS_OFF), staff)
    add_staff(scope, tables.tables[layout.STAFF], leave_minutes)
    for record in tables.records(layout.REQUESTS):
        add_request(scope, record)
    add_cover(scope, tables.records(layout.COVER))
    add_rules(scope, tables.records(layout.RULES), tables.sheets[layout.STAFF].place)
    if carried := tables.tables.get(layout.CARRIED):
        add_carried(scope, carried)
    add_accepted(scope, tables.records(layout.ACCEPTED))
    codes = declared_codes(tables.sheets.get(layout.CODES), draft.shifts)
    plain = _labelled(draft.finish(name), scope, workforce)
    plain = with_ward(in_zone(plain, period(layout.TIME_ZONE)), period(layout.WARD))
    source.raise_mistakes()
    absences = ((draft.staff.all[who], day, kind) for (who, day), kind in scope.absences.items())
    return replace(
        with_hours_in_reach(_with_entries(plain, scope), scope.firm_hours),
        codes=codes,
        named_days=tuple(calendar.single_days),
        absences=tuple(absences),
    )


def _friday(cell: Field, shifts: ShiftTable) -> Members:
    if not is_ticked(cell):
        return frozenset()
    if not shifts.nights:
        cell.place.report("no shift is known to be a night")
    return shifts.nights


def _horizon(tables: FoundTables) -> Horizon:
    if len(rows := tables.records(layout.PERIOD)) != 1:
        place = tables.sheets[layout.PERIOD].place
        raise place.error("expected one row of dates below the headings")
    return Horizon.between(rows[0](layout.FIRST_DAY), rows[0](layout.LAST_DAY))


def _labelled(plain: Instance, scope: SheetScope, workforce: Workforce) -> Instance:
    """With its posts and groups, and the cells of everyone's own limits."""
    staff = zip(plain.employees, workforce.groups, strict=True)
    bans = (row.record(layout.NOT_FOLLOWED_BY) for row in scope.shifts.rows)
    places = {key: tuple(cells) for key, cells in scope.places.items()}
    places["", "succession"] = tuple(dict.fromkeys(ban.place.address for ban in bans if ban.text))
    labelled = replace(
        plain,
        shifts=scope.shifts.frame.shifts,
        employees=tuple(employee._replace(groups=groups) for employee, groups in staff),
        rules=tuple(scope.sick_leave),
        places=places,
    )
    return with_terms(labelled, terms_of(plain))  # a cap of 0 may now stand for a post


def _with_entries(plain: Instance, scope: SheetScope) -> Instance:
    content = scope.entries.content
    if content.keys() == {"staff"} and all(len(person) == 1 for person in content["staff"]):
        return with_implied_rules(plain, ())
    for row in scope.shifts.rows:
        if (row.shift.base or row.name.text) in RESERVED:
            cause = "beside rules, a shift cannot be called 'work', 'off' or 'any'"
            row.record(layout.SHIFT).place.report(cause)
    shifts = [{"name": shift.name, "minutes": shift.minutes} for shift in plain.shifts]
    require_structure(scope.entries, content | {"days": plain.days, "shifts": shifts})
    return with_entries(scope.entries, content, plain)
