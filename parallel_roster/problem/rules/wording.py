"""Phrases that several kinds of rule use in their messages."""

from collections.abc import Callable, Collection, Sequence

from parallel_roster.problem.combinations import ALONE
from parallel_roster.problem.core import OFF, Problem

MOST_LISTED = 6


def listed(words: Sequence[str], last: str = "and") -> str:
    """Such as "a, b and c". A long list ends with how many more there are."""
    if len(words) > MOST_LISTED:
        words = [*words[: MOST_LISTED - 1], f"{len(words) - MOST_LISTED + 1:,} more"]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if words[1:] else "".join(words)


def cell_words(instance: Problem, cells: Collection[int]) -> str:
    """Such as "E or L", "any shift" or "a day off". All posts of a shift go by its name."""
    key = cell_words, frozenset(cells)  # a verdict can ask thousands of times for the same
    if key not in instance.worked_out:
        instance.worked_out[key] = _cell_words(instance, key[1])
    return str(instance.worked_out[key])


def _cell_words(instance: Problem, cells: frozenset[int]) -> str:
    if instance.work.issubset(cells):
        return "anything" if OFF in cells else "any shift"
    names: list[str] = []
    for held in instance.by_shift(cells - {OFF}):
        posts = held & instance.singles or held  # a shift stands for its combinations
        base = instance.shifts[min(posts)].base
        is_whole = len(posts) == sum(shift.base == base for shift in instance.shifts) > 1
        own = [base] if base and is_whole else [instance.shifts[s].name for s in sorted(posts)]
        names += own if held == instance.holding(posts) else map(ALONE.format, own)
    return listed(names + ["a day off"] * (OFF in cells), "or") or "nothing"


def staff_words(instance: Problem, staff: Sequence[int], last: str = "and") -> str:
    """The name of the group that these people make up, or else their names."""
    for group, members in instance.groups.items():
        if members == tuple(staff):
            return group
    return listed([instance.employees[index].name for index in staff], last) or "nobody"


def hour_words(minutes: int) -> str:
    """Such as "11 h" or "10 h 30 min"."""
    hours, rest = divmod(abs(minutes), 60)
    return f"{'-' * (minutes < 0)}{hours:,} h" + f" {rest} min" * bool(rest)


def range_words(
    least: int | None, most: int | None, figure: Callable[[int], str] = "{:,}".format
) -> str:
    """Such as "at most 5" or "from 2 to 4"."""
    if least and most is not None:
        return (
            f"exactly {figure(most)}"
            if least == most
            else f"from {figure(least)} to {figure(most)}"
        )
    return f"at least {figure(least or 0)}" if most is None else f"at most {figure(most)}"
