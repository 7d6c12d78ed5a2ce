"""Numbers and lengths of time in users' files."""

import re
from typing import NamedTuple

from parallel_roster.formats.common.mistakes import Place
from parallel_roster.problem.limits import MAX_NUMBER
from parallel_roster.problem.rules.wording import hour_words

# Spreadsheets may save 5 as 5.0. Three zeros could be a thousands group, so they are refused.
_WHOLE = re.compile(r"([+-]?[0-9]{1,30})(?:[.,](?:00?|0{4,20}))?")
_GROUP_GAP = re.compile(r"(?<=[0-9])[ '\u2019\u00a0\u202f](?=[0-9]{3}(?![0-9]))")
_UNCLEAR_MARK = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:[.,][0-9]{3})+(?![0-9]).*")
_HOURS_AND_MINUTES = re.compile(r"([0-9]{1,12})(?::|\s?h\s?)([0-5]?[0-9])(?::00|\s?m(?:in)?)?")
_AMOUNT = re.compile(
    r"([+-]?[0-9]{1,15}(?:[.,][0-9]{1,20})?)\s?(?:(h|hrs?|hours?)|(m|mins?|minutes?))?"
)


class Field(NamedTuple):
    """A piece of a file. A method that finds a mistake reports it, and returns BAD."""

    text: str
    place: Place

    def __str__(self) -> str:
        return repr(self.text[:60])

    def number(self, what: str, most: int = MAX_NUMBER, least: int = 0) -> int:
        """Reads a whole number within limits. Anything else is reported, under the name `what`."""
        match = _WHOLE.fullmatch(self.text) or _WHOLE.fullmatch(self._plain())
        if not match:
            return self._refuse(what, "a whole number")
        return self._within(int(match[1]), what, least, most)

    def minutes(self, what: str, in_hours: bool, most: int = MAX_NUMBER) -> int:
        """From 7:30, 7h30, 7.5 h or 450 min. `in_hours` gives the unit of a bare number."""
        text = self._plain().lower()
        if clock := _HOURS_AND_MINUTES.fullmatch(text):
            exact = int(clock[1]) * 60.0 + int(clock[2])
        elif (amount := _AMOUNT.fullmatch(text)) and not _UNCLEAR_MARK.fullmatch(text):
            unit = 60 if amount[2] or (in_hours and not amount[3]) else 1
            exact = float(amount[1].replace(",", ".")) * unit
        else:
            return self._refuse(what, "a length of time, such as 7.5 h, 7:30 or 450 min")
        if abs(exact - round(exact)) > 0.01:
            return self._refuse(what, "whole minutes, such as 7:20")
        if in_hours and exact > most:
            limit, given = hour_words(most), hour_words(round(exact))
            return self.place.report(f"{what} must be at most {limit}, not {given}")
        return self._within(round(exact), what, 0, most, " minutes")

    def _plain(self) -> str:
        return _GROUP_GAP.sub("", self.text.replace("\N{MINUS SIGN}", "-"))

    def _within(self, value: int, what: str, least: int, most: int, unit: str = "") -> int:
        if least <= value <= most:
            return value
        if value < 0 and most == MAX_NUMBER:
            return self.place.report(f"{what} cannot be negative, and is {self.text}")
        return self.place.report(
            f"{what} must be between {least:,} and {most:,}{unit}, not {value:,}"
        )

    def _refuse(self, what: str, wanted: str) -> int:
        if not self.text:
            return self.place.report(f"{what} is missing")
        unclear = _UNCLEAR_MARK.fullmatch(self.text)
        hint = "; write thousands without a comma or point" if unclear else ""
        return self.place.report(f"{what} must be {wanted}, not {self}{hint}")
