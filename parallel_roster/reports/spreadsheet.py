"""The roster as a formatted workbook. Its first sheet can be edited, and read back."""

from collections.abc import Iterator
from datetime import timedelta
from fractions import Fraction
from functools import cache

from parallel_roster.formats.common.off_codes import absence_mark
from parallel_roster.formats.common.xlsx_writer import CellValue, Page, Painted, format_xlsx
from parallel_roster.formats.rosters.reading import SHEET_TITLE
from parallel_roster.formats.rosters.time_away import AWAY, time_away
from parallel_roster.formats.rosters.writing import day_headings
from parallel_roster.problem.clock import time_words
from parallel_roster.problem.fairness.balance import counted_in_minutes, next_balances
from parallel_roster.problem.fairness.hours import hour_accounts
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.screening.shortage import impossible_cover
from parallel_roster.reports import style
from parallel_roster.reports.findings import Findings
from parallel_roster.reports.pages.hourly import hourly_charts
from parallel_roster.reports.staffing import Staffing
from parallel_roster.reports.verdict import cost_parts
from parallel_roster.reports.wages import in_cents

_AS_WRITTEN = "For the roster as it was written. After an edit, run `report` or `check`."

_Rows = Iterator[list[CellValue | Painted]]


def format_spreadsheet(findings: Findings) -> bytes:
    """The roster and its findings as a coloured .xlsx workbook."""
    instance, days = findings.instance, style.calendar(findings.instance)
    staff, shifts = (
        [part.name for part in parts] for parts in (instance.employees, instance.shifts)
    )
    margin, width = max(12, *(len(name) + 2 for name in staff)), max(map(len, shifts)) + 2
    weekdays = [None, *(Painted(d.weekday, _ground(d), bold=d.is_weekend) for d in days)]
    absences = _absences(instance)
    marks = sorted({mark for own in absences for mark in own.values()})
    grid = Page(
        SHEET_TITLE,
        [weekdays],
        ["Employee", *day_headings(instance)],
        _roster(findings, days, absences),
        widths=(margin, max(4.5, width, *map(len, marks))),
        colours=_colours(
            shifts + marks, style.shift_colours(instance) + [style.ABSENCE] * len(marks)
        ),
    )
    cover = Page(
        "On duty",
        [[f"People on duty / required. {_AS_WRITTEN}"], weekdays],
        ["Shift", *day_headings(instance)],
        _cover(findings, days),
        widths=(
            max([12, *(len(row.label) + 2 for row in findings.cover)]),
            8 if instance.stated else 6.5,
        ),
    )
    totals = ["Employee", "Hours", "Weekends", *shifts, "Requests met", "Requests"]
    totals += ["Hours of leave"] * _has_leave(findings)
    balances = _balances(findings)
    carried = [*dict.fromkeys(rule for own in balances.values() for rule in own)]
    totals += [f"Next balance: {rule}" for rule in carried]
    people = (
        [*row, *map(balances.get(name, {}).get, carried)]
        for name, row in zip(staff, _totals(findings), strict=True)
    )
    problems = ["Employee", "Day", "Cost", "What"]
    return format_xlsx(
        [
            grid,
            cover,
            Page("Totals", [[_AS_WRITTEN]], totals, people, (margin, max(10, width))),
            *_hourly(findings),
            *_wages(findings, margin),
            Page("Findings", [[_AS_WRITTEN]], problems, _findings(findings), (margin, 12, 10, 60)),
        ]
    )


def _hourly(findings: Findings) -> Iterator[Page]:
    instance, headings = findings.instance, ["Day", "From", "To", "On duty", "Needed", "Who"]
    rows: list[list[CellValue | Painted]] = [
        [
            instance.day_name(day.day),
            *map(time_words, level[:2]),
            Painted(level.people, style.SHORT if level.people < level.least else ""),
            level.least,
            chart.title,
        ]
        for chart in hourly_charts(instance, findings.rows)
        for week in chart.weeks
        for day, levels in week
        for level in levels
        if level.least or level.most is not None
    ]
    if rows:
        yield Page("By the hour", [[_AS_WRITTEN]], headings, rows, (12, 10, 10, 10, 10, 40))


def _wages(findings: Findings, margin: int) -> Iterator[Page]:
    if bill := findings.wages:
        names = [*(employee.name for employee in findings.instance.employees), "Wage bill"]
        rows = zip(names, [*bill.by_person, bill.by_week], strict=True)
        weeks = [f"From {findings.instance.day_name(day)}" for day in bill.weeks]
        money: list[list[str | float]] = [
            [name, *map(in_cents, (*own, sum(own, Fraction(0))))] for name, own in rows
        ]
        yield Page("Wages", [[_AS_WRITTEN]], ["Employee", *weeks, "In all"], money, (margin, 16))


def _colours(shifts: list[str], colours: list[str]) -> dict[str, str]:
    """So that colours follow what is typed, and a cell that is cleared loses its own."""
    case_matters = len({name.casefold() for name in shifts}) < len(shifts)
    test = 'EXACT(B3,"{}")' if case_matters else 'B3&""="{}"'
    quoted = (name.replace('"', '""') for name in shifts)
    by_shift = {test.format(name): colour for name, colour in zip(quoted, colours, strict=True)}
    return by_shift | {'OR(B$1="Sat",B$1="Sun")': style.WEEKEND, "TRUE": "FFFFFF"}


def _ground(day: style.DayHeading) -> str:
    return style.WEEKEND if day.is_weekend else ""


def _absences(instance: Instance) -> list[dict[int, str]]:
    """For each person and day away, what stands in the cell unless a shift does."""
    taken = [*(shift.name for shift in instance.shifts), *(code for code, _ in instance.codes)]
    mark = cache(lambda kind: absence_mark(kind, taken))
    return [
        {
            day: mark(kind)
            for day, absences in time_away(instance, employee).items()
            for kind, _ in absences
            if kind != AWAY
        }
        for employee in instance.employees
    ]


def _roster(
    findings: Findings, days: list[style.DayHeading], absences: list[dict[int, str]]
) -> _Rows:
    instance, colours = findings.instance, style.shift_colours(findings.instance)
    changed = {change[:2] for change in findings.changes}
    for employee, row, away in zip(instance.employees, findings.rows, absences, strict=True):
        cells = (
            Painted(
                instance.shift_name(shift) or away.get(day.day),
                colours[shift]
                if shift != OFF
                else style.ABSENCE
                if day.day in away
                else _ground(day),
                bold=(employee.name, day.day) in changed,
            )
            for day, shift in zip(days, row, strict=True)
        )
        yield [employee.name, *cells]


def _cover(findings: Findings, days: list[style.DayHeading]) -> _Rows:
    def painted(day: style.DayHeading, staffing: Staffing | None) -> Painted:
        if staffing is None:
            return Painted(None, _ground(day))
        short, text = staffing.surplus < 0, f"{staffing.people} / {staffing.required}"
        colour = style.SHORT if short else style.SPARE if staffing.surplus else _ground(day)
        return Painted(text, colour, bold=short)

    for label, _, by_day in findings.cover:
        yield [label, *(painted(day, by_day.get(day.day)) for day in days)]


def _totals(findings: Findings) -> _Rows:
    has_leave = _has_leave(findings)
    for employee, hours, leave, weekends, counts, *wishes in findings.loads:
        of_leave = [round(leave, 2)] * has_leave
        yield [employee.name, round(hours, 2), weekends, *counts, *wishes, *of_leave]


def _balances(findings: Findings) -> dict[str, dict[str, CellValue]]:
    in_minutes = counted_in_minutes(findings.instance)
    balances: dict[str, dict[str, CellValue]] = {
        person: {rule: f"{n} min" if rule in in_minutes else n for rule, n in own.items()}
        for person, own in next_balances(findings.instance, findings.rows).items()
    }
    for person, account in hour_accounts(findings.instance, findings.rows).items():
        balances.setdefault(person, {})[account.rule] = f"{account.balance} min"
    return balances


def _has_leave(findings: Findings) -> bool:
    return any(load.leave_hours for load in findings.loads)


def _findings(findings: Findings) -> _Rows:
    instance, verdict = findings.instance, findings.verdict

    def when(day: int | None) -> CellValue:
        return instance.start + timedelta(day) if instance.start and day is not None else day

    for part, cost in cost_parts(instance, verdict.costs._asdict(), verdict.rule_costs).items():
        yield [None, None, cost, f"in all: {part}"]
    for name, day, _, detail in verdict.violations:
        yield [name or None, when(day), None, f"broken rule: {detail}"]
    for title, found in zip(
        ("broken on the frozen days", "accepted"), findings.standing, strict=True
    ):
        for name, day, _, detail in found:
            yield [name or None, when(day), None, f"{title}: {detail}"]
    for proof in impossible_cover(instance) if verdict.shortfall else ():
        yield [None, None, None, proof]
    for charge in findings.charges:
        if charge.cost and not charge.is_request:
            first, words = min(charge.days, default=None), f"{charge.rule}: {charge.detail}"
            yield [charge.who(instance) or None, when(first), charge.cost, words]
    for name, day, old, new in findings.changes:
        words = f"changed from {old or 'off'} to {new or 'off'}"
        yield [name, when(day), instance.change_penalty, words]
    for wish in findings.refused:
        yield [instance.employees[wish.employee].name, when(wish.day), wish.cost, str(wish)]
