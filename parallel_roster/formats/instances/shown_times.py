"""Clock times that calendars and reports show, but that are no part of the problem."""

from collections.abc import Sequence
from dataclasses import fields, replace
from functools import cached_property
from typing import TypeVar

from parallel_roster.problem.instance import Instance

Times = Sequence[tuple[int | None, int | None]]  # the start and the end of each shift
_Kind = TypeVar("_Kind", bound=Instance)


class _WithShownTimes(Instance):
    """It equals the same problem without times, and has its fingerprint.

    That ends if it is given a stated rule, as such a rule may look at the times.
    """

    @cached_property
    def as_json(self) -> str:
        return as_stored(self).as_json

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and as_stored(self) == as_stored(other)

    def __hash__(self) -> int:
        return hash(as_stored(self))


def with_shown_times(instance: Instance, times: Times) -> Instance:
    """For an instance with plain rules alone."""
    shifts = zip(instance.shifts, times, strict=True)
    timed = tuple(shift._replace(start=start, end=end) for shift, (start, end) in shifts)
    return replace(_as_a(_WithShownTimes, instance), shifts=timed)


def shown_times(instance: Instance) -> Times:
    """Those that `as_json` leaves out, if there are any."""
    if isinstance(instance, _WithShownTimes) and not instance.stated:
        return [(shift.start, shift.end) for shift in instance.shifts]
    return []


def as_stored(instance: Instance) -> Instance:
    """Without any times that are only shown."""
    return without_times(instance) if shown_times(instance) else as_ordinary(instance)


def as_ordinary(instance: Instance) -> Instance:
    """With its times as a part of the problem, as they are in JSON and workbooks."""
    return _as_a(Instance, instance) if isinstance(instance, _WithShownTimes) else instance


def without_times(instance: Instance) -> Instance:
    """The same, but that no shift has clock times."""
    shifts = tuple(shift._replace(start=None, end=None) for shift in instance.shifts)
    return replace(as_ordinary(instance), shifts=shifts)


def _as_a(kind: type[_Kind], instance: Instance) -> _Kind:
    return kind(**{f.name: getattr(instance, f.name) for f in fields(instance) if f.init})
