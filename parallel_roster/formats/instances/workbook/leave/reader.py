"""Reads the sheets on what people cannot or would rather not work: days off, and requests."""

from collections import Counter, defaultdict

from parallel_roster.formats.common.headed_table import Record, by_key
from parallel_roster.formats.common.mistakes import BAD, Place
from parallel_roster.formats.common.unknown_rules import key
from parallel_roster.formats.instances.json.leave import LEAVE, STUDY
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.amounts import (
    cost_of,
    minutes_of,
    time_of_day,
    times_of,
)
from parallel_roster.formats.instances.workbook.days import ChosenDays
from parallel_roster.formats.instances.workbook.lists import Members
from parallel_roster.formats.instances.workbook.scope import SheetScope
from parallel_roster.problem import core, limits
from parallel_roster.problem.core import DAY_MINUTES, OFF
from parallel_roster.problem.days import WEEK, Days
from parallel_roster.problem.implied import passes_midnight
from parallel_roster.problem.rule_keys import Json
from parallel_roster.problem.rules.sick import SickLeave
from parallel_roster.problem.terms import Request

_WORKING_DAYS = 5  # so many days of leave make up a week's hours
_PAID, _UNPAID = by_key(layout.PAID_LEAVE), by_key(layout.UNPAID_LEAVE)
_WISHES = by_key(layout.WISHES) | by_key({layout.NOT_WORK: ("day off", "not working")})


def add_days_off(scope: SheetScope, records: list[Record], staff: list[Record]) -> Counter[int]:
    """Returns the minutes that each person's leave is worth in all."""
    worth = defaultdict[int, dict[int, int | None]](dict)  # None: as their contract has it
    kinds = defaultdict[int, dict[int, str]](dict)  # of the days that are more than days off
    taken_before = defaultdict[int, set[int]](set)  # paid days of the first week, before the period
    places: dict[int, Place] = {}
    left, totals = limits.MAX_REQUESTS, Counter[int]()
    for record in records:
        people = scope.people.read(record(layout.NAME))
        ends = record(layout.FROM), record(layout.TO)
        chosen = ChosenDays() if scope.calendar.is_past(*ends) else scope.calendar.between(*ends)
        days, minutes = scope.calendar.days(chosen), _minutes_a_day(record)
        kind = _kind(scope, record, minutes)
        if times := times_of(record, layout.STARTS, layout.ENDS):
            totals += _add_part_of_day(scope, record, people, chosen, times)
            continue
        if _PAID.get(key(record(layout.KIND).text)) == layout.SICK:
            _add_sick_leave(scope, record, people, chosen)
            continue
        for person in people if minutes not in (0, BAD) else ():
            taken_before[person].update(scope.calendar.lead_days(*ends))
        shown = _shown_as(record, minutes)
        is_span = bool(days) and days[-1] - days[0] == len(days) - 1
        if (minutes != 0 or kind or shown or not is_span) and (
            left := left - len(people) * len(days)
        ) < 0:
            raise record.row.place.error(f"more than {limits.MAX_REQUESTS:,} days of leave")
        for person in people if days else ():
            for first, last in [(days[0], days[-1])] if is_span else zip(days, days, strict=True):
                scope.draft.add_days_off(person, first, last)
            scope.days_off[person].append(days)
            scope.locate(person, "day_off", record(layout.NAME).place)
            own = (
                [day for day in days if day in scope.employed[person]]
                if person in scope.employed
                else days
            )
            if shown:
                scope.absences.update({(person, day): shown for day in own})
            if kind:
                kinds[person].update(dict.fromkeys(own, kind))
                places.setdefault(person, record.row.place)
            if minutes not in (0, BAD):
                worth[person].update(dict.fromkeys(own, minutes))
                places[person] = record.row.place
    for person in places:
        by_day = worth[person]
        weekly = scope.weekly_minutes.get(person, _weekly_by_limits(scope, staff[person]))
        if weekly is None and None in by_day.values():
            places[person].warn(
                f"the leave of {scope.draft.staff.all[person]!r} counts as no hours, as they have "
                f"no contracted hours; fill in {layout.DAILY_HOURS!r}"
            )
        used = len(taken_before[person] - scope.calendar.closed_before)
        counted = {
            d: n for n, days in _by_worth(scope, by_day, weekly or 0, used).items() for d in days
        }
        alike = defaultdict[tuple[int, str], list[int]](list)
        for day in sorted(counted.keys() | kinds[person].keys()):
            alike[counted.get(day, 0), kinds[person].get(day, LEAVE)].append(day)
        for (minutes, kind), days in alike.items():
            entry = {"staff": scope.names(frozenset({person})), "days": days, "minutes": minutes}
            scope.entries.append("leave", entry | _kind_key(kind), places[person])
        totals[person] += sum(counted.values())
    return totals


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
    if minutes is None:
        minutes = (time_of_day(record(layout.ENDS)) - time_of_day(starts) - 1) % DAY_MINUTES + 1
    entry = scope.staff_key(people) | times | _kind_key(_kind(scope, record, minutes))
    entry |= {"days": scope.calendar.selector(chosen), "minutes": minutes}
    scope.entries.append("leave", entry, starts.place)
    return Counter(dict.fromkeys(people, minutes * len(scope.calendar.days(chosen))))


def _add_sick_leave(scope: SheetScope, record: Record, people: Members, chosen: ChosenDays) -> None:
    """Unlike other leave, it may come after the planning, so rules excuse what it spoils."""
    first_weekday = scope.draft.horizon.start.weekday() if scope.draft.horizon.start else 0
    days = Days(frozenset(scope.calendar.days(chosen)))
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


def _by_worth(
    scope: SheetScope, worth: dict[int, int | None], weekly: float, used: int
) -> dict[int, list[int]]:
    """The days that count, by their minutes. A week of leave is worth a week's hours, no more.

    So many days of the first week were `used` in the period before.
    """
    start, taken = scope.draft.horizon.start, Counter({0: used})
    days = defaultdict[int, list[int]](list)
    for day, minutes in sorted(worth.items()):
        week = (day + (start.weekday() if start else 0)) // WEEK
        if minutes is not None:
            days[minutes].append(day)
        elif taken[week] < _WORKING_DAYS and day not in scope.calendar.closed and weekly > 0:
            days[round(weekly / _WORKING_DAYS)].append(day)
        else:
            continue
        taken[week] += 1
    return days


def add_request(scope: SheetScope, record: Record) -> None:
    """Reads a wish to work, or not to."""
    draft, place = scope.draft, record.row.place
    people, wish = scope.people.read(record(layout.NAME)), record(layout.WISH)
    if not (kind := _WISHES.get(key(wish.text))):
        wish.place.report(f"the wish must be {layout.WORK!r} or {layout.NOT_WORK!r}, not {wish}")
    price, name, post = record(layout.WEIGHT), record(layout.SHIFT), record(layout.POST)
    cost = cost_of(price, "the cost") if price.text else layout.DEFAULT_WEIGHTS[layout.WEIGHT]
    wanted, shift, label = (
        kind == layout.WORK,
        scope.shifts.single(name.text, draft.shifts),
        record(layout.RULE_NAME),
    )
    is_any = draft.shifts.find(name.text) is None and name.text.lower() in layout.ANY_SHIFT_WORDS
    chosen = scope.calendar.between(record(layout.DATE), record(layout.TO))
    is_simple = len(people) == 1 and (is_any or shift is not None)
    if is_simple and cost is not None and not (post.text or label.text):
        for day in scope.calendar.days(chosen):
            if shift is None:
                draft.add_day_request(place, wanted, min(people), day, cost)
            else:
                draft.add_request(place, wanted, Request(min(people), day, shift, cost))
        return
    cells = scope.shifts.chosen(
        scope.shifts.work if is_any else scope.shifts.cells.read(name), post
    )
    entry = scope.staff_key(people) | {"wanted": wanted, "cost": cost}
    entry |= {"days": scope.calendar.selector(chosen), "shifts": scope.shifts.selector(cells)}
    if label.text != layout.NO_NAME and (label.text or cost is None):
        entry["name"] = label.text or "request"  # a name keeps it apart, and so keeps its cell
    is_pattern = wanted and cost is None and chosen.weekdays and OFF not in cells
    for own in scope.but_for_days_off(entry, people, chosen) if is_pattern else [entry]:
        scope.entries.append("requests", own, record(layout.NAME).place)
