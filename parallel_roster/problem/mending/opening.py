"""What the period before demands of an employee's first days."""

from itertools import takewhile
from typing import NamedTuple

from parallel_roster.problem.instance import OFF
from parallel_roster.problem.terms import Contract


class Opening(NamedTuple):
    """The limits are on a run, of work or of rest, that begins on day 0."""

    last_shift: int
    must_work: bool
    max_run: int
    min_run: int
    min_off: int


def last_run(cells: tuple[int, ...]) -> int:
    """The length of the run, of work or of rest, with which the cells end."""
    return len([*takewhile(lambda shift: (shift == OFF) == (cells[-1] == OFF), reversed(cells))])


def opening_of(contract: Contract, history: tuple[int, ...]) -> Opening:
    """What the end of the period before allows and demands of an employee's first days."""
    if not history:
        return Opening(OFF, False, contract.max_run, 1, 1)
    length, last = last_run(history), history[-1]
    least = contract.min_off if last == OFF else contract.min_run
    owed = max(0, least - length) if length < len(history) else 0  # else it began who knows when
    if last == OFF:
        longest = 0 if owed else contract.max_run
        return Opening(OFF, False, longest, max(1, contract.min_run), max(1, owed))
    longest = max(0, contract.max_run - length)
    return Opening(last, owed > 0, longest, max(1, owed), max(1, contract.min_off))
