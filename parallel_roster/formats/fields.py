"""Numbers and names in users' files. A mistake names the file, the line and the cause."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from parallel_roster.problem.errors import InputError
from parallel_roster.problem.limits import MAX_NUMBER

# Spreadsheets may save 5 as 5.0. Three zeros could be a thousands group, so they are refused.
_WHOLE_NUMBER = re.compile(r"([+-]?[0-9]{1,30})(?:[.,]0{1,2})?")


class Place(NamedTuple):
    source: str
    line: int

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.source}, line {self.line}: {cause}")

    def number(self, text: str, what: str, most: int = MAX_NUMBER, least: int = 0) -> int:
        match = _WHOLE_NUMBER.fullmatch(text)
        if not match:
            raise self.error(f"{what} must be a whole number, not {text[:40]!r}")
        value = int(match[1])
        if not least <= value <= most:
            raise self.error(f"{what} must be between {least:,} and {most:,}, not {value:,}")
        return value


class Names:
    """The names of shifts or employees. Letter case matters only where it tells two apart."""

    def __init__(self, kind: str, names: Iterable[str] = ()) -> None:
        self._kind = kind
        self._exact: dict[str, int] = {}
        self._folded: dict[str, list[int]] = {}
        for name in names:
            self._remember(name)

    def add(self, name: str, place: Place) -> None:
        if not name:
            raise place.error(f"the {self._kind} has no name")
        if any(unicodedata.category(letter) in ("Cc", "Cn") for letter in name):
            raise place.error(f"the {self._kind} name {name!r} holds a control character")
        if name in self._exact:
            raise place.error(f"{self._kind} {name!r} is listed twice")
        self._remember(name)

    def index(self, name: str, place: Place) -> int:
        if name in self._exact:
            return self._exact[name]
        alike = self._folded.get(_fold(name), [])
        if len(alike) == 1:
            return alike[0]
        nearest = difflib.get_close_matches(name[:80], self._exact, n=1, cutoff=0.5)
        hint = f"; did you mean {nearest[0]!r}?" if nearest else ""
        raise place.error(f"unknown {self._kind} {name[:80]!r}{hint}")

    def _remember(self, name: str) -> None:
        self._folded.setdefault(_fold(name), []).append(len(self._exact))
        self._exact[name] = len(self._exact)


def _fold(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
