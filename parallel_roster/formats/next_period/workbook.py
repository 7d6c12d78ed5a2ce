"""The next period's workbook: new dates, the roster's last days, and everyone's balances."""

import calendar
import os
import warnings
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

from parallel_roster.formats.common.dates import Horizon
from parallel_roster.formats.common.files import read_bytes, write_file
from parallel_roster.formats.common.mistakes import Place, Source
from parallel_roster.formats.common.names import few_of
from parallel_roster.formats.common.xlsx import is_spreadsheet
from parallel_roster.formats.common.xlsx_writer import CellValue
from parallel_roster.formats.instances.reading import parse_instance
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.spelling import listed
from parallel_roster.formats.next_period.editor import WorkbookEditor
from parallel_roster.formats.next_period.expiry import drop_expired
from parallel_roster.formats.rosters.history import without_short_starts
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.fairness.balance import counted_in_minutes, next_balances
from parallel_roster.problem.fairness.hours import hour_accounts
from parallel_roster.problem.instance import Employee, Instance
from parallel_roster.problem.limits import MAX_DAYS
from parallel_roster.problem.mending.replanning import with_history
from parallel_roster.problem.roster import RosterArray
from parallel_roster.problem.rules.day_off import days_off
from parallel_roster.problem.rules.employment import employed_days
from parallel_roster.problem.rules.futures import Futures
from parallel_roster.problem.rules.own import rules_of
from parallel_roster.problem.rules.wording import hour_words

LEAST_DAYS_BEFORE = 14  # so that a rule that is added later still has a past to look at

_Balance = tuple[str, str, CellValue]  # a person, a rule's name, and an amount
_OF_THE_PERIOD = (layout.PERIOD_HOURS, *(h for pair in layout.TIME_RULES.values() for h in pair))


def write_next_workbook(
    source: Path, instance: Instance, roster: RosterArray, target: Path, until: date | None = None
) -> Instance:
    """`instance` is what `source` holds. It returns what `target` holds, which must be new."""
    if target.suffix.lower() != ".xlsx":
        raise InputError(f"{target}: the next workbook needs the ending .xlsx")
    if os.path.lexists(target):
        raise InputError(f"{target}: exists already, and is never replaced; choose another name")
    if not is_spreadsheet(content := read_bytes(source)):
        raise InputError(f"{source}: is no workbook; `convert` makes one of it")
    place, period = Place(Source(str(target))), following(instance, until)
    content = _with_rules_sheet(content, source, instance)
    content = _with_dates(content, source, Horizon(instance.days, instance.start), period, place)
    with warnings.catch_warnings(action="ignore"):  # they are given once, for the finished file
        later = parse_instance(content, f"{target} (not written)", target.stem)
    editor = WorkbookEditor(content, place.source)
    for record, days in zip(
        editor.found.records(layout.STAFF), _pasts(instance, roster, later, place), strict=True
    ):
        editor.put(layout.STAFF, record, layout.HISTORY, days)
    if balances := [[*balance] for balance in _balances(instance, roster, later, place)]:
        editor.rewrite(layout.CARRIED, [layout.NAME, layout.RULE_NAME, layout.AMOUNT], balances)
    written = parse_instance(content := editor.content(), str(target), target.stem)
    write_file(target, content)
    return written


def following(instance: Instance, until: date | None = None) -> Horizon:
    """As many calendar months again, if it is whole months, and else as many days."""
    assert instance.start is not None
    first = instance.start + timedelta(instance.days)
    if until is None and instance.start.day == first.day == 1:
        months = 12 * (first.year - instance.start.year) + first.month - instance.start.month
        years, month = divmod(first.month + months - 2, 12)
        year = first.year + years
        until = date(year, month + 1, calendar.monthrange(year, month + 1)[1])
    days = instance.days if until is None else (until - first).days + 1
    if not 0 < days <= MAX_DAYS:
        raise InputError(f"the next period begins on {first}, and cannot end on {until}")
    return Horizon(days, first)


def _with_rules_sheet(content: bytes, source: Path, instance: Instance) -> bytes:
    """Without one, the column of the days before would be taken for a note."""
    editor = WorkbookEditor(content, Source(str(source)))
    if editor.formulas:
        Place(Source(str(source))).warn(
            f"its {editor.formulas:,} formulas are replaced by their values in the next workbook"
        )
    if not editor.found.is_first_layout:
        return content
    editor.rewrite(layout.RULES, [layout.RULE, layout.HOW_MUCH, layout.IMPORTANCE], [])
    with warnings.catch_warnings(action="ignore"):
        if parse_instance(content := editor.content(), str(source), "") != instance:
            raise InputError(
                f"{source}: some of its columns are ignored now, and would be read in the next "
                "workbook; `info` lists them. Begin their headings with '#', or add a sheet 'Rules'"
            )
    return content


def _with_dates(content: bytes, source: Path, old: Horizon, new: Horizon, place: Place) -> bytes:
    assert new.start is not None
    editor = WorkbookEditor(content, Source(str(source)))
    found = editor.found
    (period,) = found.records(layout.PERIOD)
    editor.put(layout.PERIOD, period, layout.FIRST_DAY, new.start)
    editor.put(layout.PERIOD, period, layout.LAST_DAY, new.start + timedelta(new.days - 1))
    drop_expired(editor, old, new.start)
    editor.remove(layout.CARRIED, found.records(layout.CARRIED))
    records = [*found.records(layout.STAFF), *found.records(layout.CONTRACTS)]
    if new.days != old.days and (
        kept := [h for h in _OF_THE_PERIOD if any(r(h).text for r in records)]
    ):
        place.warn(
            f"has {new.days} days in place of {old.days}, but {few_of(kept)} are as they were"
        )
    return editor.content()


def _pasts(old: Instance, roster: RosterArray, new: Instance, place: Place) -> Iterator[str | None]:
    """Each person's last days, as their cell lists them."""
    rows = [
        [
            *(employee.history if (days := employed_days(old, employee)).start == 0 else ()),
            *row[days.start :],
        ]
        for employee, row in zip(old.employees, roster.tolist(), strict=True)
    ]
    needed = (len(employee.history) for employee in with_history(new, rows).employees)
    runs = [row[-max(n, LEAST_DAYS_BEFORE) :] for row, n in zip(rows, needed, strict=True)]
    runs = [
        run if employed_days(new, who) else [] for run, who in zip(runs, new.employees, strict=True)
    ]
    for employee, run in zip(new.employees, without_short_starts(new, runs, place), strict=True):
        kept = _without_dead_end(new, employee, run, place)
        yield listed(old.shift_name(cell) or "off" for cell in kept) or None


def _without_dead_end(new: Instance, employee: Employee, run: list[int], place: Place) -> list[int]:
    """As many of the last days as can be followed, such as by leave. No shift may overlap them."""

    def has_future(days: list[int]) -> bool:
        person = employee._replace(history=tuple(days))
        hard = (rule for rule in rules_of(new, person) if rule.cost is None)
        forms = [form for rule in hard for form in rule.forms(new, person)]
        return Futures(new, person, (), 0, forms).exist()

    if has_future(run):
        return run
    shorter = (run[cut:] for cut in range(1, len(run) + (0 in days_off(new, employee))))
    if (kept := next(filter(has_future, shorter), None)) is None:
        place.warn(f"{employee.name!r} cannot keep their rules after their last days; see `info`")
        return run
    place.warn(
        f"{employee.name!r} cannot keep their rules after their last days, which is let pass: "
        f"only {len(kept)} of those are under {layout.HISTORY!r}"
    )
    return kept


def _balances(
    old: Instance, roster: RosterArray, new: Instance, place: Place
) -> Iterator[_Balance]:
    rows, in_minutes = roster.tolist(), counted_in_minutes(old)
    shares, hours = next_balances(old, rows), hour_accounts(old, rows)
    for before, employee in zip(old.employees, new.employees, strict=True):
        name, account = employee.name, hours.get(employee.name)
        own = shares.get(name, {}) | ({account.rule: account.balance} if account else {})
        if lost := [rule for rule, _ in before.carried if rule not in own]:
            place.warn(f"what {name!r} carried into {few_of(lost)} is no balance, and is left out")
        if employed_days(old, before) and not employed_days(new, employee):
            owed = f", with a balance of {hour_words(account.balance)}" if account else ""
            place.warn(f"{name!r} has left{owed}; their row can go once no other sheet names them")
        for rule, amount in own.items() if employed_days(new, employee) else ():
            is_time = rule in in_minutes or (account is not None and rule == account.rule)
            if amount:
                yield name, rule, _as_time(amount) if is_time else amount


def _as_time(minutes: int) -> str:
    """Such as "-7:30"."""
    return f"{'-' * (minutes < 0)}{abs(minutes) // 60}:{abs(minutes) % 60:02}"
