"""Reads the cells that choose people or shifts, such as "everyone except students" or "E, LD"."""

import re
from collections.abc import Iterator, Mapping

from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.names import ShiftNames, name_key
from parallel_roster.problem.combinations import JOINT

Members = frozenset[int]

_ITEM = re.compile(r'\s*+(?:"((?:[^"]|"")*+)"|([^,;|]+))')
_JOINT = re.compile(r"\s(?:and|or)\s|[+&]", re.IGNORECASE)
_EXCEPT = re.compile(r'"[^"]*+"|(?<![^\s,])(except(?: for| on)?|but not|but)\s', re.IGNORECASE)


def items(text: str) -> Iterator[tuple[str, bool]]:
    """What stands between the commas, and whether it is in quotes."""
    for quoted, bare in _ITEM.findall(text):
        if item := quoted.replace('""', '"') or bare.strip():
            yield item, bool(quoted)


def as_item(name: str) -> str:
    """A name as a list must spell it."""
    needs_quotes = re.search('[,;|"]|^-$', name) or split_at_except(f"{name} x")[1]
    return '"' + name.replace('"', '""') + '"' if needs_quotes else name


def split_at_except(text: str) -> tuple[str, str]:
    """What is chosen, and what is then taken away."""
    word = next((match for match in _EXCEPT.finditer(text) if match[1]), None)
    return (text[: word.start()].strip(), text[word.end() :].strip()) if word else (text, "")


class Chooser:
    """Knows some names and some words, each with its members. A name goes before a word."""

    def __init__(
        self,
        kind: str,
        named: Mapping[str, Members],
        words: Mapping[str, Members],
        people: frozenset[str] = frozenset(),
        has_combinations: bool = False,
    ) -> None:
        self._named, self._words, self._names = named, words, ShiftNames(kind, named)
        self._people, self._has_combinations = people, has_combinations

    def find(self, text: str) -> Members | None:
        """The members of one name or word, in any letter case, singular or plural."""
        index = self._names.find(text)
        name = None if index is None else self._names.all[index]
        if text in self._words and name != text and name not in self._people:
            return self._words[text]  # "off" is a day off, even beside a shift called "Off"
        if name is not None:
            return self._named[name]
        if (word := name_key(text)) in self._words:
            return self._words[word]
        forms = word.removesuffix("s"), word.removesuffix("es"), re.sub("ies$", "y", word)
        for form in (*forms, f"{word}s", re.sub(" shifts?$", "", word)):
            index = self._names.find(form)
            # LS is not the plural of a shift L, nor Anns of Ann.
            is_word = len(form) > 2 or word.startswith(f"{form} ")
            if index is not None and is_word and self._names.all[index] not in self._people:
                return self._named[self._names.all[index]]
        return None

    def read(self, field: Field) -> Members:
        """All that the cell names. Reports what is unknown."""
        if (whole := self.find(field.text)) is not None:
            return whole
        chosen, excepted = split_at_except(field.text)
        if not any(items(chosen)):
            self._names.index(field)
        return self._union(chosen, field) - self._union(excepted, field)

    def _union(self, text: str, field: Field) -> Members:
        members: set[int] = set()
        for item, is_quoted in items(text):
            is_one = is_quoted or self.find(item) is not None
            if self._has_combinations and JOINT in item and not is_one:
                field.place.warn(f"{item!r} is no combination, and so means any of those shifts")
            for part in [item] if is_one else map(str.strip, _JOINT.split(f" {item}")):
                if (found := self.find(part)) is not None:
                    members |= found
                elif part or not item.strip("+& "):
                    self._names.index(Field(part or item, field.place))
        return frozenset(members)
