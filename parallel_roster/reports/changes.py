"""The cells in which two rosters differ, for people."""

from collections.abc import Callable, Sequence

from parallel_roster.problem.mending.replanning import Change
from parallel_roster.reports.units import counted

MOST_IN_A_SUMMARY = 60


def change_lines(
    changes: Sequence[Change], day_name: Callable[[int], str], most: int | None = None
) -> list[str]:
    """Lists the cells in which two rosters differ, up to `most` of them."""
    if not changes:
        return ["No cell has changed."]
    people = counted(len({change.employee for change in changes}), "employee")
    lines = [f"{counted(len(changes), 'cell')} changed, for {people}:"]
    lines += (
        f"  {name}, {day_name(day)}: {old or 'off'} -> {new or 'off'}"
        for name, day, old, new in changes[:most]
    )
    if more := len(changes) + 1 - len(lines):
        lines.append(f"  and {more:,} more, which --json and a report list")
    return lines
