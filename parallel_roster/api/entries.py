"""Reads what a `Model` was told as a JSON instance, with each mistake laid at its call."""

import json
from collections.abc import Iterable, Mapping
from datetime import date, time
from functools import cache
from numbers import Integral, Real
from typing import Any, NamedTuple

from parallel_roster.formats.common.mistakes import Place, Source
from parallel_roster.formats.instances.json.document import Document
from parallel_roster.formats.instances.json.reader import read_document
from parallel_roster.formats.instances.json.writer import format_json
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.rule_keys import Json, KeyPath

_ARGUMENTS = {
    "with": "mates",
    "from": "start",
    "to": "end",
}  # by their key, those that cannot be called by it


class Entry(NamedTuple):
    """The keys that one call gives to a list of the JSON format.

    With a `place`, they go to that shift or person, and else make an entry of their own. What is
    no object is an entry as it is, and text is the value of its section.
    """

    section: str
    call: str
    keys: Any
    place: int | None = None


def given(**arguments: object) -> Json:
    """Those that are not None, copied as JSON's values, so that later changes have no effect."""
    return {key: _plain(value) for key, value in arguments.items() if value is not None}


def several(chosen: object) -> object:
    """A list of one for a single name or day, and anything else as it is."""
    return [chosen] if isinstance(chosen, str | date | Integral) else chosen


def _plain(value: object) -> object:
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, date | time):
        return value.isoformat()[: 10 if isinstance(value, date) else 5]
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    if isinstance(value, Mapping):
        return {str(key): _plain(inner) for key, inner in value.items()}
    return [*map(_plain, value)] if isinstance(value, Iterable) else str(value)


def with_entries(plain: Instance, entries: Iterable[Entry]) -> Instance:
    """The instance that a file would give which held both."""
    content, calls = json.loads(format_json(plain)), dict[KeyPath, str]()
    if plain.start is None:
        del content["start"]
    for section, call, keys, place in entries:
        if isinstance(keys, str):
            content[section] = keys
            continue
        listed = content.setdefault(section, [])
        if not isinstance(keys, dict):
            calls[section, len(listed)] = call
            listed.append(keys)
            continue
        if place is None:
            place = len(listed)
            listed.append({})
        listed[place] |= keys
        calls |= {(section, place): call} | {(section, place, key): call for key in keys}
    return read_document(_Calls(json.dumps(content), calls), plain.name)


class _Calls(Document):
    """A document whose places are calls and their arguments, and not lines."""

    def __init__(self, text: str, calls: Mapping[KeyPath, str]) -> None:
        super().__init__(text, Source("Model"))
        self._calls = calls
        self._source_of = cache(lambda call: _Call(call, self))  # so a mistake is listed once

    def at(self, path: KeyPath) -> Place:
        if path[:2] not in self._calls:
            return Place(self._source_of(self.name), path=path)
        call = self._calls.get(path[:3], self._calls[path[:2]])
        argument = [_ARGUMENTS.get(str(key), key) for key in path[2:3]]
        return Place(self._source_of(call), path=(*argument, *path[3:]))

    def _with_line(self, place: Place) -> Place:
        return place


class _Call(Source):
    """Lends its name to a place, and leaves the mistake to the whole."""

    def __init__(self, name: str, whole: Source) -> None:
        super().__init__(name)
        self._whole = whole

    def add(self, place: Place, cause: str) -> None:
        self._whole.add(place, cause)

    def as_error(self) -> InputError:
        return self._whole.as_error()
