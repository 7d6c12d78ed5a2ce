"""Several duties on one day. Each such combination is one more cell, whose parts are known."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from parallel_roster.problem.core import Shift

JOINT = "+"  # between the parts in a combination's name
ALONE = "{} alone"  # what chooses a single shift without its combinations


def combined(singles: Sequence[Shift], choices: Iterable[Sequence[int]]) -> Iterator[Shift]:
    """The combinations of one of each of some choices, such as the posts of each of two shifts.

    Parts are in the order of their starts, or else of the shifts, so one set has one name.
    """
    for chosen in product(*choices):
        parts = tuple(sorted(chosen, key=lambda part: (singles[part].start or 0, part)))
        name = JOINT.join(singles[part].name for part in parts)
        yield Shift(name, sum(singles[part].minutes for part in parts), parts=parts)


def with_combinations(singles: Sequence[Shift], found: Iterable[Shift]) -> tuple[Shift, ...]:
    """All cells, in an order that does not hang on how the combinations were given."""
    return (*singles, *sorted(set(found), key=lambda shift: (len(shift.parts), shift.parts)))
