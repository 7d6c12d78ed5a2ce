"""Reads the sheet of days off: leave, study, sickness and parts of days."""

from collections import Counter, defaultdict

from parallel_roster.formats.common.headed_table import Record, by_key
from parallel_roster.formats.common.mistakes import BAD, Place
from parallel_roster.formats.common.unknown_rules import key
from parallel_roster.formats.instances.json.leave import LEAVE, STUDY
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.amounts import (
    minutes_of,
    time_of_day,
    times_of,
)
from parallel_roster.formats.instances.workbook.days import ChosenDays
from parallel_roster.formats.instances.workbook.leave.hours import counted_minutes, days_of_rest
from parallel_roster.formats.instances.workbook.leave.times import LONGEST_REST_DAYS, WHOLE_DAY
from parallel_roster.formats.instances.workbook.lists import Members
from parallel_roster.formats.instances.workbook.scope import SheetScope
from parallel_roster.problem import core, limits
from parallel_roster.problem.core import DAY_MINUTES
from parallel_roster.problem.days import WEEK, Days
from parallel_roster.problem.implied import passes_midnight
from parallel_roster.problem.rule_keys import Json
from parallel_roster.problem.rules.absence import USUAL_STUDY
from parallel_roster.problem.rules.sick import SickLeave

_PAID, _UNPAID = by_key(layout.PAID_LEAVE), by_key(layout.UNPAID_LEAVE)


def add_days_off(scope: SheetScope, records: list[Record], staff: list[Record]) -> Counter[int]:
    """Returns the minutes that each person's leave is worth in all."""
    leave = _LeaveReader(scope)
    for record in records:
        leave.read(record)
    for person in leave.places:
        leave.state(person, staff[person])
    for person, place in leave.later_places.items():
        for day, cells in scope.away.barred_at_the_end(person):
            entry = {"name": "absence after the period"} | scope.never(person, [day], cells)
            scope.entries.append("requests", entry, place)
    return leave.totals


class _LeaveReader:
    """Gathers each person's days, since what one is worth depends on the others of its week."""

    def __init__(self, scope: SheetScope) -> None:
        self._scope, self._days = scope, scope.draft.horizon.days
        # With the part of the first week that lies before the period. None: as the contract has it.
        self._worth = defaultdict[int, dict[int, int | None]](dict)
        self._kinds = defaultdict[int, dict[int, str]](dict)  # of those that are more than days off
        self._lead = range(-scope.calendar.weekday(0), 0)
        self._left = limits.MAX_REQUESTS
        self.places: dict[int, Place] = {}
        self.later_places: dict[int, Place] = {}  # of absences just after the period
        self.totals = Counter[int]()

    def read(self, record: Record) -> None:
        scope, ends = self._scope, (record(layout.FROM), record(layout.TO))
        people, minutes = scope.people.read(record(layout.NAME)), _minutes_a_day(record)
        kind, spans = _kind(scope, record, minutes), scope.calendar.whole_spans(*ends)
        is_sick = _PAID.get(key(record(layout.KIND).text)) == layout.SICK
        # A row outside the period gets a warning, unless it is near enough to have an effect.
        sight = 0 if is_sick or not kind else LONGEST_REST_DAYS if kind == STUDY else 1
        is_near = len(spans) == 1 and (
            spans[0][-1] in self._lead or spans[0][0] in range(self._days, self._days + sight)
        )
        chosen = ChosenDays() if is_near else scope.calendar.between(*ends)
        times = times_of(record, layout.STARTS, layout.ENDS)
        if times:
            self.totals += _add_part_of_day(scope, record, people, chosen, times)
        elif is_sick:
            _add_sick_leave(scope, record, people, chosen)
        else:
            self._add_whole_days(record, people, scope.calendar.days(chosen), spans, minutes, kind)
        if not is_sick and (kind or times):
            self._note_times(record, people, chosen, spans, kind)

    def state(self, person: int, record: Record) -> None:
        """Makes the entries of someone's leave. `record` is their row under Staff."""
        scope, worth, kinds = self._scope, self._worth[person], self._kinds[person]
        weekly = scope.weekly_minutes.get(person, _weekly_by_limits(scope, record))
        if weekly is None and any(day >= 0 and n is None for day, n in worth.items()):
            self.places[person].warn(
                f"the leave of {scope.draft.staff.all[person]!r} counts as no hours, as they have "
                f"no contracted hours; fill in {layout.DAILY_HOURS!r}"
            )
        counted = counted_minutes(scope.calendar, worth, weekly or 0)
        alike = defaultdict[tuple[int, str], list[int]](list)
        for day in sorted(counted.keys() | kinds.keys()):
            alike[counted.get(day, 0), kinds.get(day, LEAVE)].append(day)
        for (minutes, kind), days in alike.items():
            entry = {"staff": scope.names(frozenset({person})), "days": days, "minutes": minutes}
            scope.entries.append("leave", entry | _kind_key(kind), self.places[person])
        self.totals[person] += sum(counted.values())

    def _add_whole_days(
        self,
        record: Record,
        people: Members,
        days: list[int],
        spans: list[range],
        minutes: int | None,
        kind: str | None,
    ) -> None:
        scope, shown = self._scope, _shown_as(record, minutes)
        is_span = bool(days) and days[-1] - days[0] == len(days) - 1
        if minutes != 0 or kind or shown or not is_span:
            self._spend(len(people) * len(days), record)
        paid: list[int] = []
        if minutes not in (0, BAD):
            near = range(self._lead.start, self._days if minutes is None else self._lead.start)
            rest = {day for span in spans for day in days_of_rest(scope.calendar, span, near)}
            before = (day for day in self._lead if any(day in span for span in spans))
            paid = [day for day in (*before, *days) if day not in rest]
        for person in people:
            self._worth[person].update(dict.fromkeys(scope.while_employed(person, paid), minutes))
        for person in people if days else ():
            for first, last in [(days[0], days[-1])] if is_span else zip(days, days, strict=True):
                scope.draft.add_days_off(person, first, last)
            scope.days_off[person].append(days)
            scope.locate(person, "day_off", record(layout.NAME).place)
            if shown:
                scope.absences.update(
                    {(person, d): shown for d in scope.while_employed(person, days)}
                )
            if kind:
                self._kinds[person].update(dict.fromkeys(scope.while_employed(person, days), kind))
                self.places.setdefault(person, record.row.place)
            if minutes not in (0, BAD):
                self.places[person] = record.row.place

    def _note_times(
        self,
        record: Record,
        people: Members,
        chosen: ChosenDays,
        spans: list[range],
        kind: str | None,
    ) -> None:
        scope, times = self._scope, _times(record)
        later = [
            day
            for day in range(self._days, self._days + LONGEST_REST_DAYS)
            if scope.calendar.weekday(day) in chosen.weekdays or any(day in s for s in spans)
        ]
        for person in people:
            own = scope.while_employed(person, [*scope.calendar.days(chosen), *later])
            self._spend(len(own) * bool(times), record)
            scope.away.add(person, own, times or WHOLE_DAY)
            if kind == STUDY:
                scope.away.add_study(person, own, (times or USUAL_STUDY)[0])
            if later:
                self.later_places.setdefault(person, record.row.place)

    def _spend(self, days: int, record: Record) -> None:
        self._left -= days
        if self._left < 0:
            raise record.row.place.error(f"more than {limits.MAX_REQUESTS:,} days of leave")


def _times(record: Record) -> tuple[int, int] | None:
    """Those of a part of a day, from its midnight."""
    if not (record(layout.STARTS).text or record(layout.ENDS).text):
        return None
    start, end = time_of_day(record(layout.STARTS)), time_of_day(record(layout.ENDS))
    return start, end + DAY_MINUTES * (end <= start)


def _kind(scope: SheetScope, record: Record, minutes: int | None) -> str | None:
    """What the shifts' times make of a row's days, or None if they make nothing of them."""
    word, frame = key(record(layout.KIND).text), scope.shifts.frame
    if _PAID.get(word) == layout.STUDY and any(s.start is not None for s in frame.shifts):
        return STUDY
    is_day_off = _UNPAID.get(word) == layout.DAY_OFF and not minutes
    return LEAVE if passes_midnight(frame) and not is_day_off else None


def _shown_as(record: Record, minutes: int | None) -> str | None:
    """What colleagues are told of a row's days, unless they are plain days off."""
    word = key(record(layout.KIND).text)
    if _PAID.get(word) == layout.STUDY:
        return core.STUDY_DAY
    return (
        core.LEAVE if minutes != 0 or word in _PAID or _UNPAID.get(word) == layout.UNPAID else None
    )


def _kind_key(kind: str | None) -> Json:
    return {"kind": STUDY} if kind == STUDY else {}


def _add_part_of_day(
    scope: SheetScope, record: Record, people: Members, chosen: ChosenDays, times: Json
) -> Counter[int]:
    """Returns the minutes that it is worth to each. Paid leave is worth its length, by default."""
    minutes, starts = _minutes_a_day(record), record(layout.STARTS)
    if _PAID.get(key(record(layout.KIND).text)) == layout.SICK:
        starts.place.report("sick leave is for whole days; for a part of one, choose 'Other paid'")
    start, end = _times(record) or WHOLE_DAY
    if end > DAY_MINUTES and record(layout.TO).text and len(scope.calendar.days(chosen)) > 1:
        starts.place.warn(
            "these times hold on each of the days, until the next morning; for one stretch over "
            "several days, give its first and its last day rows of their own"
        )
    minutes = end - start if minutes is None else minutes
    entry = scope.staff_key(people) | times | _kind_key(_kind(scope, record, minutes))
    entry |= {"days": scope.calendar.selector(chosen), "minutes": minutes}
    scope.entries.append("leave", entry, starts.place)
    days = scope.calendar.days(chosen)
    return Counter({person: minutes * len(scope.while_employed(person, days)) for person in people})


def _add_sick_leave(scope: SheetScope, record: Record, people: Members, chosen: ChosenDays) -> None:
    """Unlike other leave, it may come after the planning, so rules excuse what it spoils."""
    first_weekday, days = scope.calendar.weekday(0), Days(frozenset(scope.calendar.days(chosen)))
    for person in people:
        scope.days_off[person].append(scope.calendar.days(chosen))
    if not chosen.excepted:
        weekly = frozenset((weekday - first_weekday) % WEEK for weekday in chosen.weekdays)
        days = Days(chosen.dated | chosen.spanned, weekly)
    if days.single or days.weekly:
        minutes, place = _minutes_a_day(record) or 0, record(layout.NAME).place.address
        sick = SickLeave(staff=tuple(sorted(people)), days=days, minutes=minutes, place=place)
        scope.sick_leave.append(sick)


def _minutes_a_day(record: Record) -> int | None:
    kind, hours = record(layout.KIND), record(layout.DAILY_HOURS)
    if hours.text:
        return hours.minutes(repr(layout.DAILY_HOURS), True, limits.MAX_SHIFT_MINUTES)
    if key(kind.text) in _PAID:
        return None
    if kind.text and key(kind.text) not in _UNPAID:
        known = ", ".join(map(repr, (*layout.PAID_LEAVE, *layout.UNPAID_LEAVE)))
        cause = f"unknown kind of leave {kind}; choose {known}, or fill in {layout.DAILY_HOURS!r}"
        kind.place.report(cause)
    return 0


def _weekly_by_limits(scope: SheetScope, record: Record) -> float | None:
    """Halfway between a person's least and most hours."""
    least, most = (minutes_of(record, *headings) for headings in layout.TIME_RULES.values())
    return (least + (most or least)) / 2 * WEEK / scope.draft.horizon.days if least else None
