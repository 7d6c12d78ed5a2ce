"""Finds the people in a cell that names several."""

import re
from collections.abc import Iterable

from parallel_roster.formats.common.names import Names
from parallel_roster.formats.common.off_codes import is_usual_code

_SIGN = r"[,;/|&+\n\u3001\uff0c]|(?<=\s)(?:and|und|et)(?=\s)"
SEPARATOR = re.compile(rf"\s*(?:{_SIGN})\s*", re.IGNORECASE)
# A workbook's line breaks are read as spaces, so a space may part two names as well.
_WORD = re.compile(r"[^\s,;/|&+\u3001\uff0c]+")
_MOST_WORDS = 6  # in a name that no instance gives
_JOINTS = frozenset(("and", "und", "et"))


class NameLists:
    """A name may itself hold a comma or a space, so the known ones are looked for first."""

    def __init__(self, staff: Names) -> None:
        self.staff = staff
        self._most_words = max((len(_WORD.findall(name)) for name in staff.all), default=1)
        self._readings: dict[str, list[list[str]]] = {}

    @classmethod
    def among(cls, texts: Iterable[str]) -> "NameLists":
        """Without an instance, the staff are what stands between separators, but for lists."""
        items = {item for text in texts for item in SEPARATOR.split(text) if item}
        names = (item for item in items if not _is_made_of(item.split(), items))
        return cls(Names("employee", sorted(name for name in names if not is_usual_code(name))))

    def readings(self, text: str) -> list[list[str]]:
        """The ways, up to two, in which the whole text is a list of the staff."""
        if text not in self._readings:
            whole = self.staff.find(text)
            self._readings[text] = self._split(text) if whole is None else [[text]]
        return self._readings[text]

    def names(self, text: str) -> list[str]:
        """Those in the text, also if some are not of the staff. A dash or the like is nobody."""
        if found := self.readings(text):
            return found[0]
        items = [] if is_usual_code(text) else SEPARATOR.split(text)
        lists = (self.readings(item) or [[item] * (not is_usual_code(item))] for item in items)
        return [name for first, *_ in lists for name in first]

    def has_staff(self, text: str) -> bool:
        """Whether anyone of the staff is among its names."""
        return any(self.staff.find(name) is not None for name in self.names(text))

    def _split(self, text: str) -> list[list[str]]:
        words = [*_WORD.finditer(text)]
        ways: list[list[list[str]]] = [[[]]]  # by the number of words that they take up
        for end, last in enumerate(words):
            found: list[list[str]] = []
            for first in range(max(0, end + 1 - self._most_words), end + 1):
                name = text[words[first].start() : last.end()]
                if ways[first] and self.staff.find(name) is not None:
                    found += ([*before, name] for before in ways[first])
            ways.append(found[:2] or ways[end] * (last[0].casefold() in _JOINTS))
        found = [names for names in ways[-1] if names]
        # "Ann Marie, Bo" is two people, even where there are also an Ann and a Marie.
        plain = [item for item in SEPARATOR.split(text) if item]
        return [plain] if found and None not in map(self.staff.find, plain) else found


def _is_made_of(words: list[str], items: set[str]) -> bool:
    """Whether the words are several of the items, one after another."""
    ends = {0}
    for end in range(1, len(words) + 1):
        firsts = range(max(end - _MOST_WORDS, end == len(words), 0), end)
        if any(first in ends and " ".join(words[first:end]) in items for first in firsts):
            ends.add(end)
    return len(words) in ends
