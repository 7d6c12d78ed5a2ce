"""Reads the sheets on people: their skills, contracts and limits."""

from collections.abc import Mapping
from datetime import timedelta

from parallel_roster.formats.common.dates import Horizon, day_from, readings
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.headed_table import Record, Table
from parallel_roster.formats.common.mistakes import BAD
from parallel_roster.formats.common.names import Names, few_of, name_key
from parallel_roster.formats.common.off_codes import is_usual_code
from parallel_roster.formats.common.slips import meant_by
from parallel_roster.formats.instances.draft import Draft
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.amounts import (
    MOST_FRACTION,
    minutes_of,
    money,
    percentage,
)
from parallel_roster.formats.instances.workbook.lists import Chooser, items
from parallel_roster.formats.instances.workbook.scope import SheetScope
from parallel_roster.formats.instances.workbook.tables import FoundTables
from parallel_roster.problem.core import DAY_MINUTES
from parallel_roster.problem.days import WEEK
from parallel_roster.problem.limits import MAX_DAYS, MAX_NUMBER
from parallel_roster.problem.rule_keys import Json

_EVERYONE = (layout.EVERYONE, "everybody", "all", "all staff", "anyone", "any", "*")
_MOST_SKILLS_COMPARED = 200
_DATES = {"start": layout.START_DATE, "end": layout.END_DATE}


class Workforce:
    """Each person's groups, which are their skills and their contract, and their hours."""

    def __init__(self, tables: FoundTables, draft: Draft) -> None:
        self._draft, rows = draft, tables.records(layout.CONTRACTS)
        self._contracts = Names.declared("contract", [row(layout.CONTRACT) for row in rows])
        self._contract_minutes = [self._stated_minutes(row) for row in rows]
        full_time = tables.records(layout.PERIOD)[0](layout.FULL_TIME)
        self._full_time = _weekly(full_time) if full_time.text else None
        self._people = {*draft.staff.all}
        self._spelled = {name_key(name): name for name in self._contracts.all}
        records = tables.records(layout.STAFF)
        self.groups = [self._groups(record) for record in records]
        hours = enumerate(map(self._minutes, records))
        self.weekly_minutes = {person: minutes for person, minutes in hours if minutes is not None}

    def chooser(self) -> Chooser:
        """Reads the cells that name people and groups."""
        members: dict[str, set[int]] = {name: set() for name in self._contracts.all}
        for person, groups in enumerate(self.groups):
            for group in groups:
                members.setdefault(group, set()).add(person)
        staff = self._draft.staff.all
        named = {name: frozenset({person}) for person, name in enumerate(staff)}
        named |= {group: frozenset(people) for group, people in members.items()}
        words = dict.fromkeys(_EVERYONE, frozenset(range(len(staff))))
        words[layout.NOBODY] = frozenset()
        kind = "person, skill or contract" if members else "employee"
        return Chooser(kind, named, words, people=frozenset(staff))

    def _groups(self, record: Record) -> tuple[str, ...]:
        skills, contract = record(layout.SKILLS), record(layout.CONTRACT)
        listed = [(Field(text, skills.place), quoted) for text, quoted in items(skills.text)]
        if contract.text and (not self._contracts.all or name_key(contract.text) in self._spelled):
            listed.append((contract, False))
        groups = [
            field.text if quoted else self._spelling(field)
            for field, quoted in listed
            if quoted or field.text != "-"
        ]
        for group in groups:
            Names.declared("skill", [Field(group, skills.place)])
            if group in self._people:
                record.row.place.report(f"the skill or contract {group!r} is a person's name")
        return tuple(dict.fromkeys(groups))

    def _spelling(self, group: Field) -> str:
        """Its first spelling. A slip would make a group of one, whom the rules then miss."""
        typed = name_key(group.text)
        if typed not in self._spelled and len(self._spelled) < _MOST_SKILLS_COMPARED:
            near = meant_by(typed, self._spelled)
            if near and near.removesuffix("s") == typed.removesuffix("s"):
                return self._spelled[near]
            if near and len(typed.split()[-1]) > 1 and not any(map(str.isdigit, typed)):
                group.place.warn(f"{group} is read as another group than {self._spelled[near]!r}")
        return self._spelled.setdefault(typed, group.text)

    def _minutes(self, record: Record) -> float | None:
        contract, share = record(layout.CONTRACT), record(layout.PERCENTAGE)
        weekly = record(layout.WEEKLY_HOURS)
        agreed = None
        if contract.text not in ("", "-") and self._contracts.all:
            name = self._spelled.get(name_key(contract.text), contract.text)
            if (index := self._contracts.index(Field(name, contract.place))) != BAD:
                agreed = self._contract_minutes[index]
        if "%" in weekly.text and not share.text:
            share, own = weekly, None
        else:
            own = self._stated_minutes(record)
        if not share.text:
            return agreed if own is None else own
        whole, part = self._full_time if agreed is None else agreed, percentage(share)
        if part == BAD or (own is not None and whole is None and part == 1):
            return own
        if own is not None and (whole is None or abs(own - whole * part) > 15):
            cause = "the hours and the percentage may each be meant; keep one of them"
            return share.place.report(cause)
        if whole is None:
            return share.place.report(
                f"a percentage of what? Give the person a contract with hours, or fill in "
                f"{layout.FULL_TIME!r} on the sheet {layout.PERIOD!r}"
            )
        return whole * part if own is None else own

    def _stated_minutes(self, record: Record) -> float | None:
        weekly, total = record(layout.WEEKLY_HOURS), record(layout.PERIOD_HOURS)
        days = self._draft.horizon.days
        if not total.text:
            return _weekly(weekly) if weekly.text else None
        minutes = total.minutes(repr(layout.PERIOD_HOURS), True, days * DAY_MINUTES) * WEEK / days
        if weekly.text and abs(_weekly(weekly) - minutes) > 15:
            total.place.report(f"{layout.WEEKLY_HOURS!r} and {layout.PERIOD_HOURS!r} disagree")
        return minutes


def _weekly(field: Field) -> int:
    minutes = field.minutes("the hours of a week", True, WEEK * DAY_MINUTES)
    if 0 < minutes <= 60 * MOST_FRACTION:
        field.place.report(f"{field} is too few hours; is it meant for {layout.PERCENTAGE!r}?")
    return minutes


def add_staff(scope: SheetScope, table: Table, leave_minutes: Mapping[int, int]) -> None:
    """Defines everyone, with the limits in their row. Their leave counts towards their hours."""
    draft, columns = scope.draft, dict[int, int]()
    for column, name in table.extra.items():
        if (shift := draft.shifts.find(name.text)) is None:
            shifts = few_of(draft.shifts.all)
            name.place.report(f"unknown shift {name}; this column can cap one of {shifts}")
        elif columns.setdefault(shift, column) != column:
            name.place.report(f"this is a second column for shift {name}")
    for person, record in enumerate(table.records):
        cells = {shift: record.row.field(column) for shift, column in columns.items()}
        caps = _caps(scope, person, cells)
        stated = [("cap", cell) for cell in cells.values()]
        if (posts := record(layout.POSTS)).text:
            able, rows = scope.shifts.posts.read(posts), enumerate(scope.shifts.rows)
            barred = {cell for cell, row in rows if row.shift.post and cell not in able}
            caps |= dict.fromkeys(scope.shifts.frame.holding(barred), 0)
        rules = {}
        for rule, heading in layout.COUNT_RULES.items():
            if record(heading).text:
                rules[rule] = record(heading).number(repr(heading))
            stated.append((rule, record(heading)))
        if "max_weekends" in rules and (keys := scope.weekend_keys()):
            limit = {"count": "weekends", "max": rules.pop("max_weekends")} | keys
            _add_total(
                scope, person, limit, record(layout.COUNT_RULES["max_weekends"]), "max_weekends"
            )
        rules |= _hours(scope, person, record, leave_minutes.get(person, 0))
        stated += [(rule, record(h)) for rule, both in layout.TIME_RULES.items() for h in both]
        for label, cell in (*stated, ("post", posts)):
            if cell.text:
                scope.locate(person, label, cell.place)
        draft.add_employee(record.row.place, caps, rules)
        _add_entry(scope, record)
    for rate in dict.fromkeys(scope.hourly_rates.values()):
        people = frozenset(person for person, own in scope.hourly_rates.items() if own == rate)
        entry = {"name": "Wages", "kind": "pay", "rate": rate} | scope.staff_key(people)
        scope.entries.append("rules", entry, table.records[min(people)](layout.HOURLY_RATE).place)


def employed_days(records: list[Record], horizon: Horizon) -> dict[int, range]:
    """For each person who has a start or an end date. They may reach outside the period."""
    found = {}
    for person, record in enumerate(records):
        if days := _dates(record, horizon):
            found[person] = range(days.get("start", -MAX_DAYS), days.get("end", 2 * MAX_DAYS) + 1)
    return found


def _dates(record: Record, horizon: Horizon) -> dict[str, int]:
    """By their keys. A start such as 01/02/2019 is long ago, whichever way it is read."""
    assert horizon.start, "a workbook has dates"
    days = {}
    for name, heading in _DATES.items():
        cell = record(heading)
        either = [(day - horizon.start).days for day in readings(cell.text)]
        if either and max(either) < -WEEK:
            days[name] = either[0 if name == "start" else -1]
        elif cell.text not in ("", "-"):
            days[name] = day_from(horizon, cell)
    return days


def hourly_rates(records: list[Record]) -> dict[int, float]:
    """Of each person whose row has one."""
    cells = enumerate(record(layout.HOURLY_RATE) for record in records)
    return {
        person: money(c, repr(layout.HOURLY_RATE)) for person, c in cells if c.text not in ("", "-")
    }


def _caps(scope: SheetScope, person: int, cells: Mapping[int, Field]) -> dict[int, int]:
    """A contract caps one cell, so the cap of a shift that has combinations becomes a rule."""
    caps = {}
    for shift, cell in (pair for pair in cells.items() if pair[1].text):
        most, held = cell.number("the most shifts"), scope.shifts.frame.holding({shift})
        if len(held) == 1:
            caps[shift] = most
        else:
            limit = {"count": "shifts", "shifts": scope.shifts.selector(held), "max": most}
            _add_total(scope, person, limit, cell, "cap")
    return caps


def _hours(scope: SheetScope, person: int, record: Record, leave: int) -> dict[str, int]:
    """A contract's limits, less leave. A joiner's or leaver's become one rule, which shrinks."""
    found = {rule: minutes_of(record, *headings) for rule, headings in layout.TIME_RULES.items()}
    given = {rule: minutes for rule, minutes in found.items() if minutes is not None}
    period = [*range(scope.draft.horizon.days)]
    is_range = 0 < given.get("min_minutes", 0) <= given.get("max_minutes", MAX_NUMBER)
    if is_range and scope.while_employed(person, period) != period:
        limits = {rule.removesuffix("_minutes"): minutes for rule, minutes in given.items()}
        cell = next(record(h) for h in layout.TIME_RULES["min_minutes"] if record(h).text)
        _add_total(scope, person, {"count": "minutes"} | limits, cell, *given)
        return {}
    return {rule: max(minutes - leave, min(minutes, 0)) for rule, minutes in given.items()}


def _add_total(scope: SheetScope, person: int, limit: Json, cell: Field, *labels: str) -> None:
    scope.restated.update((person, label) for label in labels)
    entry = {"kind": "total", "staff": scope.names(frozenset({person}))} | limit
    scope.entries.append("rules", entry, cell.place)


def _add_entry(scope: SheetScope, record: Record) -> None:
    name, past, known = record(layout.NAME), record(layout.HISTORY), scope.draft.shifts
    entry: Json = {"name": name.text}
    if past.text:
        days = (text for text, _ in items(past.text))
        entry["history"] = [
            "off" if known.find(d) is None and is_usual_code(d) else d for d in days
        ]
    start = scope.draft.horizon.start
    assert start, "a workbook has dates"
    entry |= {
        key: str(start + timedelta(n)) for key, n in _dates(record, scope.draft.horizon).items()
    }
    places = {key: record(h).place for key, h in _DATES.items()} | {"history": past.place}
    scope.entries.append("staff", entry, name.place, places)
