"""Writes any instance as a planner's workbook."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from itertools import groupby

from parallel_roster.formats.common.dates import WEEKDAYS
from parallel_roster.formats.instances.json.leave import DAY_OFF, STUDY, free_days
from parallel_roster.formats.instances.json.plain_rules import successions
from parallel_roster.formats.instances.long_cells import overlong_cells, with_short_rules
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.cover import QUARTERS
from parallel_roster.formats.instances.workbook.pages import Cells, format_tables
from parallel_roster.formats.instances.workbook.rules.writer import RuleWriter
from parallel_roster.formats.instances.workbook.spelling import (
    CellSpeller,
    hours,
    importance,
    listed,
)
from parallel_roster.problem.clock import has_standby, time_words
from parallel_roster.problem.combinations import ALONE, JOINT
from parallel_roster.problem.instance import Employee, Instance
from parallel_roster.problem.limits import MAX_WEIGHT
from parallel_roster.problem.rules.absence import Absence
from parallel_roster.problem.rules.base import Rule
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.between.timed_cover import TimedCover
from parallel_roster.problem.rules.employment import employment_of
from parallel_roster.problem.rules.sick import SickLeave
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.problem.terms import (
    ANY_SHIFT,
    NO_RUN_LIMIT,
    Contract,
    Cover,
    lacking_posts,
    terms_of,
    without_limits,
)

_Rows = Iterator[Cells]
_COVER_KEYS = {"min", "max", "under", "over", "from", "to"}
_KINDS = {STUDY: layout.STUDY, DAY_OFF: layout.DAY_OFF}


def format_workbook(instance: Instance) -> bytes:
    """The instance as an .xlsx workbook."""
    return format_tables(_WorkbookWriter(with_short_rules(instance)).tables())


def workbook_obstacles(instance: Instance) -> Iterator[str]:
    """What a workbook cannot hold."""
    return overlong_cells(_WorkbookWriter(with_short_rules(instance)).tables())


class _WorkbookWriter:
    """Each method yields the rows of one sheet."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._speller, self._rule_writer = CellSpeller(instance), RuleWriter(instance)
        # The cells whose bare name would take in their combinations too.
        self._combined = {part for shift in instance.shifts for part in shift.parts}
        self._shifts = [
            ALONE.format(shift.name) if cell in self._combined else shift.name
            for cell, shift in enumerate(instance.shifts)
        ]
        self._dates = [self._speller.date(day) for day in range(instance.days)]
        self._terms = terms_of(instance)
        self._shares_rows = any(shift.post or shift.parts for shift in instance.shifts)

    def tables(self) -> dict[str, list[Cells]]:
        instance = self._instance
        # Successions may differ between the cells that share a shift's row.
        patterns = successions(instance) if self._shares_rows else ()
        tables: dict[str, list[Cells]] = {
            layout.PERIOD: [
                {
                    layout.FIRST_DAY: self._dates[0],
                    layout.LAST_DAY: self._dates[-1],
                    layout.WARD: instance.ward or None,
                    layout.TIME_ZONE: instance.time_zone or None,
                }
            ],
            layout.SHIFTS: [*self._shift_types()],
            layout.STAFF: [*map(self._person, instance.employees, self._terms.contracts)],
            layout.DAYS_OFF: [*self._days_off()],
            layout.REQUESTS: [*self._requests()],
            layout.COVER: [*self._cover()],
            layout.RULES: [
                *map(self._rule_writer.row, (*patterns, *self._limits_without_a_column()))
            ],
            layout.CARRIED: [*self._carried()],
            layout.ACCEPTED: [
                {
                    layout.NAME: None if who is None else instance.employees[who].name,
                    layout.RULE_NAME: rule,
                    layout.DATE: None if day is None else self._dates[day],
                }
                for rule, who, day in instance.accepted
            ],
            layout.CODES: [
                {layout.CODE: code, layout.MEANS: instance.shift_name(shift)}
                for code, shift in instance.codes
            ],
        }
        covered = defaultdict[object, set[int]](set)
        for cover in self._terms.cover:
            covered[instance.everyone, frozenset({cover.shift}), None].add(cover.day)
        for rule in (rule for rule in instance.stated if not rule.is_implied):
            title, rows = self._stated(rule, covered)
            tables[title] += rows
        return tables

    def _shift_types(self) -> _Rows:
        for cells in self._instance.by_shift(self._instance.singles):
            shifts = [self._instance.shifts[cell] for cell in sorted(cells)]
            first = shifts[0]
            banned = () if self._shares_rows else self._terms.not_followed_by[min(cells)]
            yield {
                layout.SHIFT: first.base or first.name,
                layout.STARTS: _clock(first.start),
                layout.ENDS: _clock(first.end),
                layout.HOURS: hours(first.minutes),
                layout.POSTS: listed(shift.post for shift in shifts if shift.post) or None,
                layout.NOT_FOLLOWED_BY: listed(self._shifts[cell] for cell in banned) or None,
                layout.COMBINED_WITH: listed(self._partners(cells)) or None,
            }

    def _partners(self, cells: frozenset[int]) -> Iterable[str]:
        """The rest of each combination that begins with this shift, whatever their posts."""
        shifts = self._instance.shifts
        rests = (shift.parts[1:] for shift in shifts if shift.parts and shift.parts[0] in cells)
        return dict.fromkeys(JOINT.join(shifts[p].base or shifts[p].name for p in r) for r in rests)

    def _limits_without_a_column(self) -> Iterator[Total]:
        """The parts of contracts that the staff's columns would be read otherwise for."""
        for rule in self._instance.rules:
            if isinstance(rule, Total) and (
                (rule.clause == "cap" and not self._combined.isdisjoint(rule.shifts or ()))
                or (rule.clause == "max_weekends" and has_standby(self._instance))
            ):
                yield replace(rule, clause="")

    def _person(self, employee: Employee, contract: Contract) -> Cells:
        instance, rules = self._instance, self._limits(contract)
        lacking = lacking_posts(instance, contract)
        able = dict.fromkeys(s.post for s in instance.shifts if s.post and s.post not in lacking)
        leave = sum(minutes for _, minutes in employee.leave_minutes)  # which the reader takes off
        return {
            layout.NAME: employee.name,
            **self._employment(employee),
            layout.SKILLS: listed(employee.groups) or None,
            layout.POSTS: (listed(able) or layout.NONE) if lacking else None,
            **{
                heading: hours(rules[rule] + leave * (rules[rule] > 0 or rule == "max_minutes"))
                for rule, (heading, _) in layout.TIME_RULES.items()
                if rule in rules
            },
            **{heading: rules.get(rule) for rule, heading in layout.COUNT_RULES.items()},
            **{
                layout.CAP_HEADING.format(shift.name): cap
                for cell, (shift, cap) in enumerate(
                    zip(instance.shifts, contract.caps, strict=True)
                )
                if cap != instance.days and shift.post not in lacking and cell not in self._combined
            },
            layout.HISTORY: listed(instance.shift_name(c) or "off" for c in employee.history)
            or None,
        }

    def _employment(self, employee: Employee) -> Cells:
        if (rule := employment_of(self._instance, employee)) is None:
            return {}
        return {
            layout.START_DATE: self._speller.date(rule.first) if rule.first >= 0 else None,
            layout.END_DATE: self._speller.date(rule.last)
            if rule.last < self._instance.days
            else None,
        }

    def _limits(self, contract: Contract) -> dict[str, int]:
        """Without those that are no limit: as numbers, they would bite in a longer period."""
        free = without_limits(self._instance)._replace(
            max_minutes=max(self._instance.most_minutes, contract.min_minutes),
            max_run=max(NO_RUN_LIMIT, contract.min_run),
        )
        if has_standby(self._instance):
            free = free._replace(max_weekends=contract.max_weekends)
        return {rule: n for rule, n in contract._asdict().items() if n != getattr(free, rule)}

    def _carried(self) -> _Rows:
        counts = {rule.label: vars(rule).get("count") for rule in self._instance.stated}
        for employee in self._instance.employees:
            for name, amount in employee.carried:
                shown = f"{amount} min" if counts.get(name) == "minutes" else amount
                yield {layout.NAME: employee.name, layout.RULE_NAME: name, layout.AMOUNT: shown}

    def _days_off(self) -> _Rows:
        for employee, free in zip(self._instance.employees, free_days(self._instance), strict=True):
            by_day = {day: what for what, days in free.items() for day in days}
            for (kind, minutes), days in groupby(sorted(by_day), key=by_day.__getitem__):
                daily = hours(minutes) if minutes or kind == STUDY else None
                cells = {layout.KIND: _KINDS.get(kind), layout.DAILY_HOURS: daily}
                for span in self._spans(days):
                    yield {layout.NAME: employee.name, **cells, **span}

    def _spans(self, days: Iterable[int]) -> Iterator[dict[str, date | None]]:
        for _, run in groupby(enumerate(days), key=lambda pair: pair[1] - pair[0]):
            first, *rest = (self._dates[day] for _, day in run)
            yield {layout.FROM: first, layout.TO: rest[-1] if rest else None}

    def _requests(self) -> _Rows:
        wishes = [(request, layout.WORK) for request in self._terms.on_requests]
        wishes += ((request, layout.NOT_WORK) for request in self._terms.off_requests)
        for (who, day, shift, weight), wish in sorted(wishes):
            yield {
                layout.NAME: self._instance.employees[who].name,
                layout.DATE: self._dates[day],
                layout.SHIFT: None if shift == ANY_SHIFT else self._shifts[shift],
                layout.WISH: wish,
                layout.WEIGHT: weight,
            }

    def _cover(self) -> _Rows:
        """A weekday gets its most usual cover, unless one of its dates has none at all."""
        headings = [*layout.COVER_HEADINGS]
        weekly: defaultdict[tuple[int, int], list[Cover]] = defaultdict(list)
        for cover in self._terms.cover:
            weekly[self._dates[cover.day].weekday(), cover.shift].append(cover)
        occurrences, exceptions = Counter(day.weekday() for day in self._dates), []
        for (weekday, shift), covers in sorted(weekly.items()):
            if len(covers) == occurrences[weekday]:
                ((usual, _),) = Counter(cover[2:] for cover in covers).most_common(1)
                covers = [cover for cover in covers if cover[2:] != usual]
                cells = WEEKDAYS[weekday], self._shifts[shift], *usual
                yield dict(zip(headings, cells, strict=True))
            exceptions += covers
        for day, shift, *numbers in sorted(exceptions):
            yield dict(
                zip(headings, (self._dates[day], self._shifts[shift], *numbers), strict=True)
            )

    def _stated(self, rule: Rule, covered: dict[object, set[int]]) -> tuple[str, list[Cells]]:
        """A rule's sheet and rows. On the sheet of cover, it must not override another row."""
        speller, keys = self._speller, self._rule_writer.keys(rule).keys()
        keys_left = keys - {"name", "staff", "days", "shifts"}
        if isinstance(rule, SickLeave) and keys <= {"staff", "days", "minutes"}:
            sick: Cells = {layout.NAME: speller.staff(rule.staff), layout.KIND: layout.SICK}
            days = {layout.FROM: speller.days(rule.days), layout.DAILY_HOURS: hours(rule.minutes)}
            return layout.DAYS_OFF, [{**sick, **days}]
        if isinstance(rule, Absence):
            return layout.DAYS_OFF, [self._part_of_day(rule)]
        if isinstance(rule, Wish) and keys_left <= {"wanted", "cost"}:
            return layout.REQUESTS, [self._wish(rule)]
        if isinstance(rule, CoverLine | TimedCover) and keys_left <= _COVER_KEYS:
            times = rule.quarters if isinstance(rule, TimedCover) else None
            taken = covered[rule.staff, rule.shifts, times and (times.start, times.stop)]
            on, dearest = (
                rule.days.within(self._instance.days),
                max(rule.under or 0, rule.over or 0),
            )
            if taken.isdisjoint(on) and (not times or QUARTERS * dearest <= MAX_WEIGHT):
                taken.update(on)
                return layout.COVER, [self._line(rule)]
        return layout.RULES, [self._rule_writer.row(rule)]

    def _wish(self, wish: Wish) -> Cells:
        return {
            layout.NAME: self._speller.staff(wish.staff),
            layout.DATE: self._speller.days(wish.days),
            layout.SHIFT: self._speller.cells(wish.shifts),
            layout.WISH: layout.WORK if wish.wanted else layout.NOT_WORK,
            layout.WEIGHT: importance(wish.cost),
            layout.RULE_NAME: wish.name or (layout.NO_NAME if wish.cost is None else None),
        }

    def _part_of_day(self, absence: Absence) -> Cells:
        return {
            layout.NAME: self._speller.staff(absence.staff),
            layout.FROM: self._speller.days(absence.days),
            layout.KIND: layout.STUDY if absence.study else None,
            layout.STARTS: _clock(absence.start),
            layout.ENDS: _clock(absence.end),
            layout.DAILY_HOURS: hours(absence.minutes),
        }

    def _line(self, line: CoverLine | TimedCover) -> Cells:
        times, factor = {}, 1
        if isinstance(line, TimedCover):
            times, factor = {layout.FROM: _clock(line.start), layout.TO: _clock(line.end)}, QUARTERS
        is_wanted = line.min == line.max and None not in (line.under, line.over)
        is_for_all = len(line.staff) == len(self._instance.employees)
        return {
            layout.DAY: self._speller.days(line.days),
            layout.SHIFT: self._speller.cells(line.shifts),
            layout.WHO: None if is_for_all else self._speller.staff(line.staff),
            **({layout.PEOPLE: line.min} if is_wanted else {}),
            **({} if is_wanted else {layout.LEAST: line.min, layout.MOST: line.max}),
            **times,
            layout.UNDER: line.under and factor * line.under,
            layout.OVER: line.over and factor * line.over,
            layout.RULE_NAME: line.name or None,
        }


def _clock(minutes: int | None) -> str | None:
    return None if minutes is None else time_words(minutes)
