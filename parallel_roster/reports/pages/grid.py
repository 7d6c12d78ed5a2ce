"""The report's grid: each cell with its marks, in blocks that fit the width of a page."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from parallel_roster.problem.combinations import JOINT
from parallel_roster.problem.instance import Shift
from parallel_roster.problem.roster import OFF
from parallel_roster.problem.rules.absence import Absence
from parallel_roster.problem.rules.employment import employed_days
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.sick import sick_days
from parallel_roster.problem.terms import contract_of
from parallel_roster.reports.findings import Findings
from parallel_roster.reports.staffing import Staffing
from parallel_roster.reports.style import DayHeading, calendar

BLOCK_DAYS = 28
BLOCK_DAYS_WITH_POSTS = 14  # whose names need wider cells
MOST_DAYS_IN_ONE_BLOCK = 35  # so that a month is not split


@dataclass
class Cell:
    """Each style has a sign or a pattern, so that none needs colour."""

    text: str
    styles: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    post: str = ""  # in small print, under the text

    def mark(self, style: str, note: str) -> None:
        """Highlights the cell with a CSS class, and adds a note that says why."""
        self.styles += [style] * (style not in self.styles)
        self.notes.append(note)


class GridLine(NamedTuple):
    """One line of the HTML grid: its label, then a cell for each day."""

    head: Cell
    cells: list[Cell]


class GridBlock(NamedTuple):
    """A stretch of days that is shown as one table: staff above, cover below."""

    title: str
    days: list[DayHeading]
    staff: list[GridLine]
    cover: list[GridLine]


def blocks(findings: Findings) -> Iterator[GridBlock]:
    """The roster as the tables of the HTML report."""
    instance = findings.instance
    days, staff, cover = calendar(instance), _staff_lines(findings), _cover_lines(findings)
    for line in (*staff, *cover):
        for day, cell in zip(days, line.cells, strict=True):
            cell.styles += ["weekend"] * day.is_weekend
            cell.styles += [day.weekday] * (day.weekday in ("Sat", "Mon"))
    step = BLOCK_DAYS if len(days) > MOST_DAYS_IN_ONE_BLOCK else len(days)
    if any(shift.post for shift in instance.shifts):
        step = BLOCK_DAYS_WITH_POSTS
    for first in range(0, len(days), step):
        part = slice(first, first + step)
        last = days[part][-1].day
        yield GridBlock(
            f"{instance.day_name(first)} to {instance.day_name(last) if instance.start else last}",
            days[part],
            *([GridLine(head, cells[part]) for head, cells in lines] for lines in (staff, cover)),
        )


def _staff_lines(findings: Findings) -> list[GridLine]:
    instance, lines = findings.instance, {}
    for employee, row in zip(instance.employees, findings.rows, strict=True):
        cells = [Cell("") if s == OFF else _shift_cell(instance.shifts[s], s) for s in row]
        for day in contract_of(instance, employee).days_off:
            cells[day].mark("away", "may not work")
        for day in sick_days(instance, employee):
            cells[day].mark("away", "sick leave")
        for day in {*range(instance.days)}.difference(employed_days(instance, employee)):
            cells[day].mark("away", "not employed")
        for rule in rules_of(instance, employee):
            if isinstance(rule, Absence) and (rule.study or not rule.is_implied):
                for day in rule.days.within(instance.days):
                    cells[day].mark("away", f"{rule.title.removeprefix('the ')}{rule.when}")
        for day, _ in instance.fixed_cells(employee):
            cells[day].mark("fixed", "frozen" if day < instance.frozen_days else "pinned")
        lines[employee.name] = GridLine(Cell(employee.name), cells)
    for charge in findings.charges:
        for index in () if charge.is_request else charge.staff:
            head, cells = lines[instance.employees[index].name]
            marked = [cells[day] for day in charge.days] or [head]
            if charge.cost is None:
                marked[0].mark("broken", charge.detail)
            for cell in marked if charge.cost else ():
                cell.mark("charged", f"{charge.rule}: {charge.detail} (cost {charge.cost:,})")
    for wish in findings.refused:
        cell = lines[instance.employees[wish.employee].name].cells[wish.day]
        cell.mark("refused", f"{wish} (cost {wish.cost:,})")
    for name, day, old, _ in findings.changes:
        lines[name].cells[day].mark("changed", f"was {old or 'off'}")
    return [*lines.values()]


def _shift_cell(shift: Shift, index: int) -> Cell:
    if shift.parts:
        first, *others = shift.name.split(JOINT)
        return Cell(first, [f"s{index}"], post=JOINT + JOINT.join(others))
    if shift.base and shift.post:
        return Cell(shift.base, [f"s{index}"], post=shift.post)
    return Cell(shift.name, [f"s{index}"])


def _cover_lines(findings: Findings) -> list[GridLine]:
    return [
        GridLine(
            Cell(label, [] if shift is None else [f"s{shift}"]),
            [_cover_cell(by_day.get(day)) for day in range(findings.instance.days)],
        )
        for label, shift, by_day in findings.cover
    ]


def _cover_cell(staffing: Staffing | None) -> Cell:
    if staffing is None:
        return Cell("")
    cell = Cell(f"{staffing.people}/{staffing.required}")
    if staffing.surplus:
        style, words = ("short", "too few") if staffing.surplus < 0 else ("spare", "too many")
        cost = "" if staffing.is_broken and not staffing.cost else f" (cost {staffing.cost:,})"
        cell.mark(style, f"{abs(staffing.surplus):,} {words}{cost}")
    if staffing.is_broken:
        cell.mark("broken", "breaks a hard rule")
    return cell
