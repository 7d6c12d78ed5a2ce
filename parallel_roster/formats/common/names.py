"""The names of shifts, employees and the like in users' files."""

import difflib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import Self

from parallel_roster.formats.common.decoding import ENCODING_ADVICE
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.slips import meant_by
from parallel_roster.problem.combinations import JOINT
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.limits import MAX_NAME_LENGTH

_DIGITS = re.compile("[0-9]")
_MOST_LETTERS_COMPARED = 1_000_000  # for hints, which are slow among thousands of names


class Names:
    """Letter case and spacing matter only where they tell two names apart."""

    def __init__(self, kind: str, names: Iterable[str]) -> None:
        self.kind, self.all = kind, list(names)
        self._exact = {name: index for index, name in enumerate(self.all)}
        self._by_key: dict[str, list[int]] = {}
        for name, index in self._exact.items():
            self._by_key.setdefault(name_key(name), []).append(index)
        self._hints_left = 1 + _MOST_LETTERS_COMPARED // (1 + sum(map(len, self.all)))

    @classmethod
    def declared(cls, kind: str, fields: list[Field]) -> Self:
        """The names that a file introduces, checked."""
        seen = set()
        for field in fields:
            name, place = field
            if not name:
                place.report(f"the {kind} has no name")
            elif len(name) > MAX_NAME_LENGTH:
                place.report(f"the {kind} name {field} is over {MAX_NAME_LENGTH} letters long")
            elif any(unicodedata.category(letter) in ("Cc", "Cn", "Cs") for letter in name):
                place.report(f"the {kind} name {field} holds a control character")
            elif name in seen:
                place.report(f"{kind} {field} is listed twice")
            elif place.source.code_page_is_guess and not name.isascii():
                place.source.code_page_is_guess = False
                place.warn(
                    f"not UTF-8, so read as Windows-1252. If {field} is wrong, {ENCODING_ADVICE}"
                )
            seen.add(name)
        return cls(kind, (field.text[: MAX_NAME_LENGTH + 1] for field in fields))

    def find(self, name: str) -> int | None:
        """The index of the exact name, or else of the only one with the same `name_key`."""
        if name in self._exact:
            return self._exact[name]
        alike = self._by_key.get(name_key(name), [])
        return alike[0] if len(alike) == 1 else None

    def index(self, field: Field) -> int:
        """Reports a name that is not known, and returns BAD for it."""
        if not field.text:
            return field.place.report(f"the {self.kind} is missing")
        if (index := self.find(field.text)) is not None:
            return index
        return field.place.report(self.unknown(field))

    def unknown(self, field: Field) -> str:
        """The message for a name that is not among these."""
        return f"unknown {self.kind} {field}{self._hint(field.text[:80])}"

    def nearest(self, name: str) -> str | None:
        """The one that this could be a slip for."""
        close = difflib.get_close_matches(name_key(name[:80]), self._by_key, n=1, cutoff=0.85)
        return self.all[self._by_key[close[0]][0]] if close else None

    def resembles(self, name: str) -> bool:
        """Whether it is one of these with a remark, or with a slip that is not in its number."""
        typed = name_key(name[:200])
        meant = meant_by(typed, self._by_key)
        if meant and _DIGITS.sub("", meant) != _DIGITS.sub("", typed):
            return True
        pairs = (typed.partition(key) for key in self._by_key if key in typed)
        return any(not (a[-1:].isalnum() or b.lstrip()[:1].isalnum()) for a, _, b in pairs)

    def _hint(self, name: str) -> str:
        self._hints_left -= 1
        candidates = self._by_key if self._hints_left >= 0 else ()
        if nearest := difflib.get_close_matches(name_key(name), candidates, n=1, cutoff=0.5):
            return f"; did you mean {self.all[self._by_key[nearest[0]][0]]!r}?"
        few = 0 < len(self._exact) <= 8
        return f"; expected one of {', '.join(map(repr, self._exact))}" if few else ""


class ShiftNames(Names):
    """These also know a combination whose parts are in another order, or have spaces between."""

    def find(self, name: str) -> int | None:
        if (index := super().find(name)) is not None or JOINT not in name:
            return index
        return self._by_parts.get(_parts(name))

    @cached_property
    def _by_parts(self) -> dict[tuple[str, ...], int]:
        counts = Counter(map(_parts, self.all))
        return {_parts(name): n for n, name in enumerate(self.all) if counts[_parts(name)] == 1}

    def unknown(self, field: Field) -> str:
        parts = field.text.split(JOINT)
        if parts[1:] and all(self.find(part.strip()) is not None for part in parts):
            return f"the shifts {field} may not be combined"
        return super().unknown(field)


def _parts(name: str) -> tuple[str, ...]:
    return tuple(sorted(map(name_key, name.split(JOINT))))


def names_of(instance: Instance) -> tuple[Names, Names]:
    """Of its staff, and of its shifts."""
    staff = Names("employee", (employee.name for employee in instance.employees))
    return staff, ShiftNames("shift", (shift.name for shift in instance.shifts))


def few_of(names: list[str], most: int = 10) -> str:
    """The first names of a list, quoted for a message."""
    return ", ".join(map(repr, names[:most])) + " and others" * (len(names) > most)


def name_key(name: str) -> str:
    """A name without its differences of letter case, spacing and apostrophes."""
    plain = name.replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")  # as autocorrect types it
    return " ".join(unicodedata.normalize("NFC", plain).casefold().split())
