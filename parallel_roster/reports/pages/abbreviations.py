"""Short codes for shifts and absences, so that a month fits across a page."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import count

from parallel_roster.formats.rosters.time_away import AWAY
from parallel_roster.problem.combinations import JOINT
from parallel_roster.problem.core import ABSENT, LEAVE, STUDY_DAY
from parallel_roster.problem.instance import Instance

ABSENCE_CODES = {LEAVE: "lve", STUDY_DAY: "stu", ABSENT: "abs", AWAY: "n/a"}
_SHORT = 3  # a name of so many letters is its own code


def text_width(text: str) -> float:
    """In units of the font's size, and rather too much than too little."""

    def width(letter: str) -> float:
        if letter in "MWmw@%" or unicodedata.east_asian_width(letter) in "WF":
            return 1
        return 0.35 if letter in " iljtfrI.,'-/*" else 0.74 if letter.isupper() else 0.62

    return sum(map(width, text))


def shift_codes(instance: Instance, room: float) -> list[str]:
    """One for each cell, all different: its name if all have `room`, or else such as `E` or `L+D`.

    A post follows its shift in small letters. What is still too wide gets a number.
    """
    names = [shift.name for shift in instance.shifts]
    taken = set(ABSENCE_CODES.values())
    if all(text_width(name) <= 0.75 * room for name in names) and taken.isdisjoint(names):
        return names
    singles = [shift for shift in instance.shifts if not shift.parts]
    bases = _abbreviated((shift.base or shift.name for shift in singles), _SHORT)
    posts = _abbreviated((shift.post for shift in singles if shift.post), 1)
    codes: list[str] = []
    for cell, shift in enumerate(instance.shifts):
        if shift.parts:
            code = JOINT.join(codes[part] for part in shift.parts)
        else:
            code = bases[shift.base or shift.name] + posts.get(shift.post, "").lower()
        if code in taken or text_width(code) > room:
            parts = (instance.shifts[part] for part in instance.parts_of(cell))
            stem = JOINT.join(bases[part.base or part.name] for part in parts)
            if stem[-1].isdecimal() or text_width(f"{stem}0") > room:
                stem = "#"
            code = next(f"{stem}{n}" for n in count(1) if f"{stem}{n}" not in taken)
        taken.add(code)
        codes.append(code)
    return codes


def _abbreviated(names: Iterable[str], short: int) -> dict[str, str]:
    distinct = dict.fromkeys(names)
    codes = {name: name for name in distinct if len(name) <= short}
    taken = {code.casefold() for code in codes}
    for name in distinct:
        if name not in codes:
            codes[name] = next(code for code in _choices(name) if code.casefold() not in taken)
            taken.add(codes[name].casefold())
    return codes


def _choices(name: str) -> Iterator[str]:
    words = re.findall(r"\d+|[^\W\d_]+", name) or [name]
    yield "".join(word[:2] if word.isdecimal() else word[0] for word in words).upper()[:_SHORT]
    letters = "".join(words).capitalize()
    yield from (letters[:2], letters[:_SHORT])
    yield from (f"{letters[0]}{n}" for n in count(2))
