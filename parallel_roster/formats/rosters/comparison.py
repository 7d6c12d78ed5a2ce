"""The cells in which two roster files differ, without their instance."""

from typing import NamedTuple

from parallel_roster.formats.common.dates import Horizon
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.names import Names, name_key
from parallel_roster.formats.common.off_codes import is_mark, is_usual_code
from parallel_roster.formats.rosters.headings import is_date
from parallel_roster.formats.rosters.table import RosterTable, TableDays
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.mending.replanning import Change


class Comparison(NamedTuple):
    """The period that two rosters share, and the cells in which they differ."""

    horizon: Horizon
    changes: list[Change]


def compare(old: RosterTable, new: RosterTable) -> Comparison:
    """An employee who is in only one of them has every day off in the other."""
    horizon = _common_horizon(old, new)
    if old.named != new.named or (not old.named and len(old.rows) != len(new.rows)):
        bare = new if old.named else old
        raise bare.place.source.error("its rows have no names; give the instance with --instance")
    old_rows, new_rows = ({r.name.text: r.cells for r in t.rows if r.name.text} for t in (old, new))
    staff = Names("employee", old_rows)
    new_rows = {
        name if (known := staff.find(name)) is None else staff.all[known]: row
        for name, row in new_rows.items()
    }
    # Letter case matters only where one file uses it to tell two shifts apart.
    shifts = [{cell.text for row in t.rows for cell in row.cells.values()} for t in (old, new)]
    exact = any(len({*map(name_key, texts)}) < len(texts) for texts in shifts)
    changes, codes = [], dict[str, Field]()
    for name in old_rows | new_rows:
        rows = old_rows.get(name, {}), new_rows.get(name, {})
        for day in sorted(rows[0].keys() | rows[1].keys()):
            cells = [
                row[day] if day in row and not is_mark(row[day].text) else None for row in rows
            ]
            was, now = (cell.text if cell else None for cell in cells)
            if was == now or (not exact and name_key(was or "") == name_key(now or "")):
                continue
            if is_usual_code(was or "") and is_usual_code(now or ""):
                for cell in filter(None, cells):
                    codes.setdefault(name_key(cell.text), cell)
            else:
                changes.append(Change(name, day, was, now))
    for cell in codes.values():
        cell.place.warn(f"{cell} is taken for a day off. If it is a shift, give --instance.")
    return Comparison(horizon, changes)


def _common_horizon(old: RosterTable, new: RosterTable) -> Horizon:
    length = max(old.days.length, new.days.length)
    starts = {table.days.start for table in (old, new)} - {None}
    is_short = any(t.days.length < length and not t.days.length_is_guess for t in (old, new))
    if len(starts) > 1 or is_short or _begin_apart(old.days, new.days):
        raise InputError(
            f"{old.place.source.name} holds {old.horizon}, and {new.place.source.name} "
            f"{new.horizon}: they are not of the same period"
        )
    return Horizon(length, starts.pop() if starts else None)


def _begin_apart(old: TableDays, new: TableDays) -> bool:
    """Whether headings that are less than full dates show different first days."""
    for one, other in ((old, new), (new, old)):
        if one.start and other.dates and not is_date(other.dates[0], one.start):
            return True
    firsts = {days.start.day for days in (old, new) if days.start}
    firsts |= {
        d.numbers[0] for d in (old, new) if d.numbers and d.numbers[0] > 1 and not d.only_count
    }
    return len(firsts) > 1 or not old.weekdays & new.weekdays
