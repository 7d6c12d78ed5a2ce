"""Checks the combinations of shifts that any format gives, and makes their cells."""

import math
from collections.abc import Iterable, Sequence
from itertools import islice

from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.mistakes import BAD, Place
from parallel_roster.formats.common.names import Names
from parallel_roster.problem import limits
from parallel_roster.problem.combinations import ALONE, combined, with_combinations
from parallel_roster.problem.instance import Shift


def all_cells(
    singles: Sequence[Shift], given: Iterable[tuple[Place, Sequence[Field]]]
) -> tuple[Shift, ...]:
    """The singles, and then each combination of the shifts that are named together."""
    named: dict[str, list[int]] = {}
    for index, shift in enumerate(singles):
        for name in {shift.base or shift.name, shift.name}:
            named.setdefault(name, []).append(index)
    names, found = Names("shift", sorted(named)), set[Shift]()
    for place, fields in given:
        if BAD in (numbers := [*map(names.index, fields)]):
            continue
        choices = [named[names.all[number]] for number in numbers]
        bases = {singles[cells[0]].base or cells[0] for cells in choices}
        if not 2 <= len(bases) == len(choices) <= limits.MAX_DUTIES:
            place.report(f"a combination is of 2 to {limits.MAX_DUTIES} different shifts")
            continue
        found.update(islice(combined(singles, choices), limits.MAX_COMBINATIONS + 1))
        _require_room(place, len(singles), max(len(found), math.prod(map(len, choices))))
        for shift in found:
            if shift.minutes > limits.MAX_SHIFT_MINUTES:
                raise place.error(f"{shift.name!r} has over {limits.MAX_SHIFT_MINUTES:,} minutes")
            parts = (singles[part] for part in shift.parts)
            for name in (shift.name, *(ALONE.format(part.name) for part in parts)):
                if name in named:
                    raise place.error(f"this needs the name {name!r}, which a shift has already")
    return with_combinations(singles, found)


def _require_room(place: Place, singles: int, combinations: int) -> None:
    if combinations > limits.MAX_COMBINATIONS:
        raise place.error(
            f"that makes more than the limit of {limits.MAX_COMBINATIONS} combinations, where "
            "each post of a shift counts"
        )
    if singles + combinations > limits.MAX_SHIFTS:
        raise place.error(f"shifts and combinations together pass the limit of {limits.MAX_SHIFTS}")
