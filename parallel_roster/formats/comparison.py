"""The cells in which two roster files differ, without their instance."""

from collections.abc import Mapping
from typing import NamedTuple

from parallel_roster.formats.dates import Horizon
from parallel_roster.formats.fields import Field
from parallel_roster.formats.loose_roster import LooseRoster
from parallel_roster.formats.names import Names, fold
from parallel_roster.formats.roster_grid import DAY_OFF
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.replanning import Change


class Comparison(NamedTuple):
    horizon: Horizon
    changes: list[Change]


def compare(old: LooseRoster, new: LooseRoster) -> Comparison:
    """An employee who is in only one of them has every day off in the other."""
    horizon = _common_horizon(old, new)
    if old.named != new.named or (not old.named and len(old.rows) != len(new.rows)):
        bare = new if old.named else old
        raise bare.source.error("its rows have no names; give the instance with --instance")
    staff = Names("employee", old.rows)
    new_rows = {
        name if (known := staff.find(name)) is None else staff.all[known]: row
        for name, row in new.rows.items()
    }
    # Letter case matters only where one file uses it to tell two shifts apart.
    shifts = [{cell.text for row in r.rows.values() for cell in row.values()} for r in (old, new)]
    exact = any(len({*map(fold, texts)}) < len(texts) for texts in shifts)
    changes = []
    for name in old.rows | new_rows:
        rows = old.rows.get(name, {}), new_rows.get(name, {})
        for day in sorted(rows[0].keys() | rows[1].keys()):
            was, now = (_shift(row, day) for row in rows)
            if was != now and (exact or fold(was or "") != fold(now or "")):
                changes.append(Change(name, day, was, now))
    return Comparison(horizon, changes)


def _shift(row: Mapping[int, Field], day: int) -> str | None:
    return None if day not in row or row[day].text.lower() in DAY_OFF else row[day].text


def _common_horizon(old: LooseRoster, new: LooseRoster) -> Horizon:
    days = max(old.horizon.days, new.horizon.days)
    starts = {roster.horizon.start for roster in (old, new)} - {None}
    if len(starts) > 1 or any(r.horizon.days < days and not r.length_is_guess for r in (old, new)):
        raise InputError(
            f"{old.source.name} holds {old.horizon}, and {new.source.name} "
            f"{new.horizon}: they are not of the same period"
        )
    return Horizon(days, starts.pop() if starts else None)
