"""What each phrase of the sheet of rules means, as entries of a JSON instance."""

from collections import defaultdict
from collections.abc import Iterator

from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.leave.times import LONGEST_REST_DAYS
from parallel_roster.formats.instances.workbook.lists import Members
from parallel_roster.formats.instances.workbook.rules.row import THEN, RuleRow
from parallel_roster.formats.instances.workbook.scope import SheetScope
from parallel_roster.problem.days import WEEK
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.rule_keys import Json


def _counted(row: RuleRow, what: str) -> Json:
    if what == "weekends":
        return row.weekend_keys()
    if what == "weekend shifts":
        return {key: cells for key, cells in row.weekend_keys().items() if key == "shifts"}
    return {"shifts": ["off"]} if what == "days off" else row.shifts_key(what == "nights")


def in_a_row(row: RuleRow, bound: str, what: str) -> Iterator[Json]:
    """A limit on days, nights or days off in a row."""
    yield {"kind": "run"} | _counted(row, what) | row.limits(bound)


def total(row: RuleRow, bound: str, what: str, per: str | int) -> Iterator[Json]:
    """A limit on hours, shifts, nights, days off or weekends in a span."""
    count = {"hours": "minutes", "weekends": "weekends"}.get(what, "shifts")
    limits = row.limits(bound, in_hours=what == "hours")
    yield (
        {"kind": "total", "count": count, "per": per}
        | _counted(row, what)
        | row.days_key()
        | limits
    )


def fair(row: RuleRow, what: str) -> Iterator[Json]:
    """Everyone's share of hours, shifts, nights, weekends or the shifts at weekends."""
    count = {"hours": "minutes", "weekends": "weekends"}.get(what, "shifts")
    days = {"days": ["Sat", "Sun"]} if what == "weekend shifts" else row.days_key()
    yield {"kind": "fair", "count": count} | _counted(row, what) | days


def weekends_in_a_row(row: RuleRow) -> Iterator[Json]:
    """A limit on weekends worked one after another."""
    yield {"kind": "weekends_in_a_row", "max": row.amount()} | row.weekend_keys()


def whole_weekends(row: RuleRow) -> Iterator[Json]:
    """Both days of a weekend on the shifts, or neither."""
    shifts = row.scope.shifts
    on = row.cells() or shifts.with_hours
    pair = [shifts.selector(on), shifts.selector((shifts.work | {OFF}) - on)]
    yield from ({"kind": "pattern", "days": ["Sat"], "cells": c} for c in (pair, pair[::-1]))


def free_weekends(row: RuleRow) -> Iterator[Json]:
    """So many weekends with both days off."""
    scope, anything = row.scope, row.scope.shifts.work | {OFF}
    free, eve = (
        scope.shifts.selector(anything - c) for c in (scope.shifts.with_hours, scope.friday)
    )
    patterns: list[Json] = [{"days": ["Sat"], "cells": [free, free]}]
    if scope.friday:
        patterns = [{"days": ["Fri"], "cells": [eve, free, free]}]
        if scope.draft.weekends[:1] == [range(2)]:  # its Friday is not in the period
            patterns.append({"days": [0], "cells": [free, free]})
    yield {"kind": "occurrences", "patterns": patterns, "min": row.amount()}


def days_off_after(row: RuleRow, nights: bool) -> Iterator[Json]:
    """Days off after the last of some nights in a row, or else after each of the shifts."""
    shifts = row.scope.shifts
    after = row.cells(nights)
    after = shifts.work if after is None else after
    for gap in range(free := row.amount(most=LONGEST_REST_DAYS, least=1)):
        if banned := shifts.work - after if nights and not gap else shifts.work:
            cells = [shifts.selector(after), *[["off"]] * gap, shifts.selector(banned)]
            yield {"kind": "pattern", "cells": cells}
    for person, (study, _) in row.studies_ahead():
        if days := [*range(max(study - free, 0), row.scope.draft.horizon.days)]:
            yield {"kind": "requests"} | row.scope.never(person, days, after)


def never_in_order(row: RuleRow) -> Iterator[Json]:
    """Days in a row that must not occur, such as "N then off then any"."""
    cell, shifts = row.cell(layout.SHIFTS), row.scope.shifts
    steps = [cell._replace(text=step.strip(" ,")) for step in THEN.split(cell.text)]
    if len(steps) < 2:
        cell.place.report("expected shifts with 'then' between the days, as in 'Late then Early'")
        return
    days = [shifts.cells.read(step) for step in steps]
    row.subject = " then ".join(map(shifts.spelled, days))
    yield {"kind": "pattern", "cells": [*map(shifts.selector, days)]} | row.days_key()


def works(row: RuleRow, wanted: bool) -> Iterator[Json]:
    """Always, or never, on the shifts and days."""
    _require_shifts_or_days(row)
    entry = {"kind": "requests", "wanted": wanted} | row.shifts_key() | row.days_key()
    if not wanted or OFF in (cells := row.cells() or row.scope.shifts.work):
        yield entry
        return
    yield from row.scope.but_for_days_off(entry, row.staff, row.chosen_days(), cells)


def works_only(row: RuleRow) -> Iterator[Json]:
    """On no other shifts, and on no other days."""
    _require_shifts_or_days(row)
    scope, never = row.scope, {"kind": "requests", "wanted": False}
    if (cells := row.cells()) is not None:
        frame = scope.shifts.frame  # a combination is allowed only if all its parts are
        whole = {cell for cell in cells if frame.chosen_parts(cell, cells) == frame.parts_of(cell)}
        yield never | {"shifts": scope.shifts.selector(scope.shifts.work - whole)}
    if (days := row.cell(layout.DAYS)).text:
        allowed = scope.calendar.days(scope.calendar.read(days))
        yield never | {"days": sorted({*range(scope.draft.horizon.days)}.difference(allowed))}


def _require_shifts_or_days(row: RuleRow) -> None:
    if not (row.cell(layout.SHIFTS).text or row.cell(layout.DAYS).text):
        row.cell(layout.SHIFTS).place.report("this rule needs its 'Shifts', its 'Days' or both")


def never_together(row: RuleRow) -> Iterator[Json]:
    """No two of the people on one shift, or with a second list, no pair from the two."""
    entry = {"kind": "apart"} | _meeting(row)
    who, others = row.record(layout.WHO), row.cell(layout.WITH)
    if not who.text or (len(row.staff) == 1 and not others.text):
        who.place.report("name the people who are to be kept apart")
    elif others.text:
        second = row.scope.who(others)
        if len(row.staff) * len(second) > 10_000:
            raise others.place.error("that makes more than the limit of 10,000 pairs")
        pairs = {(min(a, b), max(a, b)) for a in row.staff for b in second if a != b}
        yield from (entry | {"staff": row.scope.names(frozenset(pair))} for pair in sorted(pairs))
    else:
        yield entry


def only_with(row: RuleRow) -> Iterator[Json]:
    """On a shift only beside one of some others."""
    if not (others := row.cell(layout.WITH)).text:
        others.place.report(f"say under {layout.WITH!r} whom they must work with")
    mates = row.scope.names(row.scope.who(others))
    yield {"kind": "together", "with": mates} | _meeting(row)


def _meeting(row: RuleRow) -> Json:
    """People meet by the clock if all shifts have times. Standby is then left out, unless named."""
    shifts, keys = row.scope.shifts, row.shifts_key() | row.days_key()
    if shifts.frame.lack_of_times:
        return keys
    usual = (
        {} if shifts.with_hours == shifts.work else {"shifts": shifts.selector(shifts.with_hours)}
    )
    return usual | keys | {"by": "time"}


def contracted_hours(row: RuleRow, per: str) -> Iterator[Json]:
    """The hours of each person's contract, give or take so many."""
    if row.staff and row.staff.isdisjoint(row.scope.weekly_minutes):
        cause = f"none of these people has {layout.WEEKLY_HOURS!r}, or a contract with hours"
        row.record(layout.RULE).place.report(cause)
    leeway = row.amount(in_hours=True) if row.cell(layout.HOW_MUCH).text else None
    yield from hours_entries(row.scope, row.staff, per, leeway)


def hours_entries(
    scope: SheetScope, staff: Members, per: str, leeway: int | None
) -> Iterator[Json]:
    """One for each number of hours. The usual leeway is one that whole shifts can always meet."""
    if leeway is None:
        leeway = -(-max(row.shift.minutes for row in scope.shifts.rows) // 2)
    weeks, alike = scope.draft.horizon.days / WEEK, defaultdict[int, set[int]](set)
    for person in sorted(staff.intersection(scope.weekly_minutes)):
        alike[round(scope.weekly_minutes[person] * (1 if per == "week" else weeks))].add(person)
    for minutes, people in alike.items():
        entry = {"kind": "total", "count": "minutes", "per": per}
        limits = {"min": max(0, minutes - leeway), "max": minutes + leeway}
        limits |= {"target": minutes} if minutes < leeway else {}
        yield entry | limits | {"staff": scope.names(frozenset(people))}


def general(row: RuleRow) -> Iterator[Json]:
    """Any kind of rule, whose keys stand under 'Details'."""
    others = row.cell(layout.WITH)
    mates = {"with": row.scope.names(row.scope.who(others))} if others.text else {}
    yield row.shifts_key() | row.days_key() | mates
