"""Reads times of day, percentages, importance and the like. A mistake is reported, and is BAD."""

import json
import re

from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.headed_table import Record, by_key
from parallel_roster.formats.common.mistakes import BAD
from parallel_roster.formats.common.unknown_rules import key
from parallel_roster.formats.instances.draft import weight
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.problem.clock import time_words
from parallel_roster.problem.core import DAY_MINUTES
from parallel_roster.problem.limits import MAX_NUMBER, MAX_RATE
from parallel_roster.problem.rule_keys import Json

MOST_FRACTION = 1.5  # a spreadsheet stores 80% as 0.8

_CLOCK = re.compile(
    r"([0-9]{1,2})(?:[:.h]?([0-5][0-9])(?::00)?)? ?(?:([ap])\.? ?m?\.?|h|hrs|o'clock)?"
)
_CLOCK_WORDS = {"noon": 720, "midday": 720, "midnight": 0, "1900-01-01 00:00:00": 0}
_PERCENTAGE = re.compile(r"([0-9]{0,3}[.,]?[0-9]{1,20}) ?(%|percent|per cent)?(?: ?[fw]te)?")
_MONEY = re.compile(
    r"\+?[^\w\s.,+-]? ?([0-9]{1,9}(?:[.,](?:[0-9]{1,2}|[0-9]{4,20}))?) ?"
    r"(?:[^\w\s.,%/]|eur|usd|gbp)?(?: ?(?:/ ?|an |per )h(?:our|r)?)?"
)
_HARD = by_key({layout.MUST: ("hard", "required", "mandatory")})
_YES, _NO = ("yes", "y", "x", "true", "1", "closed", "✓", "✔"), ("no", "n", "false", "0", "-")
_STRAIGHT_QUOTES = str.maketrans(dict.fromkeys("\u201c\u201d\u201e", '"'))


def time_of_day(field: Field) -> int:
    """The minutes since midnight, from 7:30, 07.30, 0730, 7am or a spreadsheet's part of a day."""
    text = " ".join(field.text.lower().split())
    if (word := text.removeprefix("12 ")) in _CLOCK_WORDS:
        return _CLOCK_WORDS[word]
    if re.fullmatch(r"0\.[0-9]{3,20}", text):
        return round(float(text) * DAY_MINUTES) % DAY_MINUTES
    may_be_decimal = re.fullmatch(r"[0-9]+\.(?:25|50)", text)
    if (match := _CLOCK.fullmatch(text)) and not may_be_decimal:
        hour, minute = int(match[1]), int(match[2] or 0)
        if match[3] and 1 <= hour <= 12:
            return (hour % 12 + 12 * (match[3] == "p")) * 60 + minute
        if (
            match[3] != "a"
            and (match[3] is None or hour > 12)
            and hour * 60 + minute <= DAY_MINUTES
        ):
            return hour % 24 * 60 + minute
    if not text:
        return field.place.report("give both the start and the end, or neither")
    return field.place.report(f"a time of day must be written like 7:30, 19:30 or 7pm, not {field}")


def percentage(field: Field) -> float:
    """The part of a whole, from 80%, 80 or 0.8."""
    if match := _PERCENTAGE.fullmatch(" ".join(field.text.lower().split())):
        number = float(match[1].replace(",", "."))
        if number <= MOST_FRACTION and not match[2]:
            return number
        if (match[2] or number >= 5) and number <= 100 * MOST_FRACTION:
            return number / 100
    return field.place.report(f"a percentage must be written like 80%, up to 150%, not {field}")


def money(field: Field, what: str) -> float:
    """An amount for an hour, from 12.5, 12,50 or with a currency's sign. A mistake gives 0."""
    match = _MONEY.fullmatch(" ".join(field.text.lower().split()))
    if match and (amount := round(float(match[1].replace(",", ".")), 4)) <= MAX_RATE:
        return amount
    given = f", not {field}" if field.text else ""
    field.place.report(f"{what} must be an amount such as 12.50, up to {MAX_RATE:,}{given}")
    return 0


def times_of(record: Record, start: str, end: str) -> Json:
    """The keys `from` and `to` of an entry, unless both cells are empty."""
    if not (record(start).text or record(end).text):
        return {}
    times = {"from": time_of_day(record(start)), "to": time_of_day(record(end))}
    return {name: time_words(max(minutes, 0)) for name, minutes in times.items()}


def cost_of(field: Field, what: str) -> int | None:
    """What each breach costs, or None for what must be kept."""
    word = key(field.text)
    if word in _HARD:
        return None
    if word in layout.COSTS:
        return layout.COSTS[word]
    if any(map(str.isdigit, field.text)):
        return weight(field, what)
    choices = ", ".join(map(repr, (layout.MUST, *layout.COSTS)))
    given = f", not {field}" if field.text else ""
    return field.place.report(f"{what} must be {choices} or a number{given}")


def is_ticked(field: Field) -> bool:
    """Reads a yes or a no. An empty cell is a no."""
    if field.text.lower() not in ("", *_YES, *_NO):
        field.place.report(f"expected 'yes' or 'no', not {field}")
    return field.text.lower() in _YES


def minutes_of(record: Record, hours: str, minutes: str, most: int = MAX_NUMBER) -> int | None:
    """A length of time that may stand under either of two headings, or None if it does not."""
    given = {
        record(heading).minutes(repr(heading), heading == hours, most)
        for heading in (hours, minutes)
        if record(heading).text
    }
    if len(given) > 1 and BAD not in given:
        return record(minutes).place.report(f"{hours!r} and {minutes!r} disagree")
    return min(given, default=None)


def details_of(field: Field) -> Json:
    """Keys as a JSON instance has them. The braces may be left out, and the quotes be curly."""

    def once_each(pairs: list[tuple[str, object]]) -> Json:
        if len(dict(pairs)) < len(pairs):
            field.place.report("a key is given twice")
        return dict(pairs)

    text = field.text if field.text.startswith("{") else f"{{{field.text}}}"
    for attempt in (text, text.translate(_STRAIGHT_QUOTES)):
        try:
            return dict(json.loads(attempt, object_pairs_hook=once_each))
        except (ValueError, RecursionError):
            continue
    field.place.report(
        f'{layout.DETAILS!r} holds keys as in JSON, such as "squared": true, not {field}; '
        "a remark belongs in a column 'Note'"
    )
    return {}
