"""Turns a rule of any kind into JSON keys and back, for instance files and checkpoints alike.

A field's type says how it is converted, and its name is its key, unless its metadata gives a `key`.
Files differ only in how they spell people, cells and days, which a `Speller` or `Parser` supplies.
"""

from collections.abc import Callable, Mapping
from dataclasses import MISSING, fields
from functools import cache
from typing import Any, NamedTuple, Protocol, get_type_hints

from parallel_roster.problem.core import DayNumber, TimeOfDay
from parallel_roster.problem.days import EVERY_DAY, Days
from parallel_roster.problem.fairness.fair import Fair
from parallel_roster.problem.rules.absence import Absence
from parallel_roster.problem.rules.base import Rule
from parallel_roster.problem.rules.between.apart import Apart
from parallel_roster.problem.rules.between.cover import CoverLine
from parallel_roster.problem.rules.between.timed_cover import TimedCover
from parallel_roster.problem.rules.between.together import Together
from parallel_roster.problem.rules.employment import Employment
from parallel_roster.problem.rules.one_place import OnePlace
from parallel_roster.problem.rules.pay import Pay
from parallel_roster.problem.rules.rest import Rest
from parallel_roster.problem.rules.sequences.occurrences import Occurrences
from parallel_roster.problem.rules.sequences.pattern import Motif, Pattern
from parallel_roster.problem.rules.sequences.repeats import AlternateWeekends, Repeats
from parallel_roster.problem.rules.sequences.run import Run
from parallel_roster.problem.rules.sequences.same_all_week import SameAllWeek
from parallel_roster.problem.rules.sequences.weekends_in_a_row import WeekendsInARow
from parallel_roster.problem.rules.sick import SickLeave
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.rules.wish import Wish
from parallel_roster.problem.rules.workload import Workload, Worth

_ALL: tuple[type[Rule], ...] = (
    *(Wish, CoverLine, Run, Pattern, Total, WeekendsInARow),
    *(Occurrences, Workload, Apart, Together, Fair, SickLeave),
    *(TimedCover, Rest, Pay, Repeats, AlternateWeekends, SameAllWeek, Absence, OnePlace),
    Employment,
)
KINDS = {kind.kind: kind for kind in _ALL}  # those that can be stored, by their name in files

Json = dict[str, Any]
KeyPath = tuple[str | int, ...]  # the keys and indices that lead to a value
Staff = tuple[int, ...]
Cells = frozenset[int]


class Speller(Protocol):
    """How one kind of file writes people, cells and days."""

    def staff(self, chosen: Staff, /) -> object: ...
    def cells(self, chosen: Cells, /) -> object: ...
    def days(self, chosen: Days, /) -> object: ...
    def day(self, chosen: int, /) -> object: ...
    def time(self, chosen: int, /) -> object: ...


class Parser(Protocol):
    """How one kind of file's people, cells and days are read. The path is for messages."""

    def staff(self, given: Any, path: KeyPath, /) -> Staff: ...
    def cells(self, given: Any, path: KeyPath, /) -> Cells: ...
    def days(self, given: Any, path: KeyPath, /) -> Days: ...
    def day(self, given: Any, path: KeyPath, /) -> int: ...
    def time(self, given: Any, path: KeyPath, /) -> int: ...


class _Converter(NamedTuple):
    write: Callable[[Speller, Any], object]
    read: Callable[[Parser, Any, KeyPath], object]


def _write_sequence(speller: Speller, sequence: tuple[Cells, ...]) -> list[object]:
    return [speller.cells(cells) for cells in sequence]


def _read_sequence(parser: Parser, given: list[Any], path: KeyPath) -> tuple[Cells, ...]:
    return tuple(parser.cells(cells, (*path, index)) for index, cells in enumerate(given))


def _write_motifs(speller: Speller, motifs: tuple[Motif, ...]) -> list[Json]:
    return [
        {"cells": _write_sequence(speller, motif.cells)}
        | ({} if motif.days == EVERY_DAY else {"days": speller.days(motif.days)})
        for motif in motifs
    ]


def _read_motifs(parser: Parser, given: list[Json], path: KeyPath) -> tuple[Motif, ...]:
    return tuple(
        Motif(
            _read_sequence(parser, motif["cells"], (*path, index, "cells")),
            parser.days(motif["days"], (*path, index, "days")) if "days" in motif else EVERY_DAY,
        )
        for index, motif in enumerate(given)
    )


def _write_worth(speller: Speller, worth: tuple[Worth, ...]) -> list[Json]:
    return [{"shifts": speller.cells(shifts), "units": units} for shifts, units in worth]


def _read_worth(parser: Parser, given: list[Json], path: KeyPath) -> tuple[Worth, ...]:
    return tuple(
        Worth(parser.cells(entry["shifts"], (*path, index, "shifts")), entry["units"])
        for index, entry in enumerate(given)
    )


_AS_IT_IS = _Converter(lambda _, value: value, lambda _, given, path: given)
_CELLS = _Converter(lambda s, value: s.cells(value), lambda p, given, path: p.cells(given, path))
_TIME = _Converter(lambda s, value: s.time(value), lambda p, given, path: p.time(given, path))
# By a field's type. Numbers, truth values and words need no converter.
_CONVERTERS: dict[object, _Converter] = {
    Staff: _Converter(lambda s, value: s.staff(value), lambda p, given, path: p.staff(given, path)),
    Days: _Converter(lambda s, value: s.days(value), lambda p, given, path: p.days(given, path)),
    DayNumber: _Converter(lambda s, value: s.day(value), lambda p, given, path: p.day(given, path)),
    TimeOfDay: _TIME,
    TimeOfDay | None: _TIME,
    Cells: _CELLS,
    Cells | None: _CELLS,
    tuple[Cells, ...]: _Converter(_write_sequence, _read_sequence),
    tuple[Motif, ...]: _Converter(_write_motifs, _read_motifs),
    tuple[Worth, ...]: _Converter(_write_worth, _read_worth),
}


class RuleField(NamedTuple):
    """One field of a kind of rule: its `name` in the code, and its `key` in files."""

    name: str
    key: str
    type: object
    default: object


@cache
def fields_of(kind: type[Rule]) -> tuple[RuleField, ...]:
    """All that a rule of this kind is made of."""
    types = get_type_hints(kind)
    return tuple(
        RuleField(f.name, f.metadata.get("key", f.name), types[f.name], f.default)
        for f in fields(kind)
        if f.compare
    )


def keys_of(rule: Rule, speller: Speller, implied: Mapping[object, object]) -> Json:
    """The rule's fields, but for those that have their default.

    `implied` holds, by type, the values that a file means by leaving a key out, in its place.
    """
    return {
        field.key: _CONVERTERS.get(field.type, _AS_IT_IS).write(speller, value)
        for field in fields_of(type(rule))
        if (value := getattr(rule, field.name)) != implied.get(field.type, field.default)
    }


def rule_from(
    kind: type[Rule], keys: Json, parser: Parser, implied: Mapping[object, object], path: KeyPath
) -> Rule:
    """The rule that `keys_of` wrote. Any other keys are the caller's to read."""
    values: Json = {}
    for name, key, field_type, _ in fields_of(kind):
        if key in keys:
            converter = _CONVERTERS.get(field_type, _AS_IT_IS)
            values[name] = converter.read(parser, keys[key], (*path, key))
        elif (value := implied.get(field_type, MISSING)) is not MISSING:
            values[name] = value
    return kind(**values)
