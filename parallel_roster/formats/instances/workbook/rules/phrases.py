"""The phrases in which the sheet of rules states a rule.

Letter case, plurals and small words do not matter. Anything else is a mistake and is never guessed
at, since "most" and "least", or "week" and "weekend", are only a few letters apart.
"""

import difflib
import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product

from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.slips import meant_by
from parallel_roster.formats.instances.workbook.rules import by_clock, meanings
from parallel_roster.formats.instances.workbook.rules.row import RuleRow
from parallel_roster.problem.limits import MAX_DAYS
from parallel_roster.problem.rule_keys import Json

Meaning = Callable[[RuleRow], Iterator[Json]]

GENERAL, IN_ORDER = "General rule", "Never in this order"
NEVER_TOGETHER, ONLY_WITH = "Never together", "Only with"
REST, SAME_ALL_WEEK = "Least hours of rest", "Same shift all week"
ALTERNATE_WEEKENDS, REPEATS = "Alternate weekends", "Repeats"
EXTRA_PAY, OVERTIME = "Extra pay", "Overtime"
WEEKENDS_IN_A_ROW = "Most weekends in a row"
CONTRACTED_HOURS = {"Contracted hours": "period", "Contracted hours each week": "week"}
_BOUNDS = {"max": "Most ", "min": "Least ", "": ""}
_TOTALS = ("hours", "shifts", "nights", "days off")
_SAME = {
    **dict.fromkeys(("max", "maximum"), "most"),
    **dict.fromkeys(("min", "minimum", "fewest"), "least"),
    **dict.fromkeys(("complete", "full"), "whole"),
    **{"seven": "7", "hr": "hour", "contract": "contracted", "no": "never"},
}
_SMALL_WORDS = {"a", "the", "of", "in", "per", "each", "at", "number", "for", "this"}
_WINDOW = re.compile(r"(.* any) ([0-9]{1,4}) day")
_OTHER_WORDINGS = {
    REST: ("Least rest", "Hours of rest", "Least hours between shifts"),
    "Days off after nights": ("Least days off after nights", "Rest days after nights"),
    "Least free weekends": ("Least weekends off",),
    "Fair share of nights": ("Fair nights",),
    "Fair share of weekends": ("Fair weekends",),
    "Fair share of weekend shifts": ("Fair weekend shifts",),
    "Fair share of shifts": ("Fair shifts",),
    "Fair share of hours": ("Fair hours",),
    "Works only": ("Only works",),
    NEVER_TOGETHER: ("Not together", "Never with"),
    SAME_ALL_WEEK: ("Same shift each week", "One kind of shift a week"),
    ALTERNATE_WEEKENDS: ("Every other weekend", "Every second weekend"),
    REPEATS: ("Repeating pattern", "Repeating rota", "Cycle"),
    EXTRA_PAY: ("Premium", "Pay premium"),
    OVERTIME: ("Overtime pay",),
    GENERAL: ("General", "Other"),
}


def run_phrase(bound: str, what: str) -> str:
    """Such as "Most nights in a row". `bound` is "min", "max", or empty for a range."""
    return f"{_BOUNDS[bound]}{what} in a row".capitalize()


def total_phrase(bound: str, what: str, per: str | int) -> str:
    """Such as "Most hours in any seven days"."""
    spans: dict[str | int, str] = {"period": "the period", "week": "a week", 7: "any seven days"}
    return f"{_BOUNDS[bound]}{what} in {spans.get(per, f'any {per} days')}".capitalize()


def fair_phrase(what: str) -> str:
    """Such as "Fair share of nights"."""
    return f"Fair share of {what}"


def _phrases() -> Iterator[tuple[str, Meaning]]:
    for phrase, span in CONTRACTED_HOURS.items():
        yield phrase, partial(meanings.contracted_hours, per=span)
    yield REST, by_clock.rest
    yield "Days off after nights", partial(meanings.days_off_after, nights=True)
    yield "Days off after each shift", partial(meanings.days_off_after, nights=False)
    for what, bound in product(("days", "nights", "days off"), _BOUNDS):
        yield run_phrase(bound, what), partial(meanings.in_a_row, bound=bound, what=what)
    yield "Whole weekends", meanings.whole_weekends
    yield WEEKENDS_IN_A_ROW, meanings.weekends_in_a_row
    yield "Least free weekends", meanings.free_weekends
    for what in ("nights", "weekends", "weekend shifts", "shifts", "hours"):
        yield fair_phrase(what), partial(meanings.fair, what=what)
    yield NEVER_TOGETHER, meanings.never_together
    yield ONLY_WITH, meanings.only_with
    yield "Never works", partial(meanings.works, wanted=False)
    yield "Always works", partial(meanings.works, wanted=True)
    yield "Works only", meanings.works_only
    yield IN_ORDER, meanings.never_in_order
    yield SAME_ALL_WEEK, by_clock.same_all_week
    yield ALTERNATE_WEEKENDS, by_clock.alternate_weekends
    yield REPEATS, by_clock.repeats
    yield EXTRA_PAY, by_clock.extra_pay
    yield OVERTIME, by_clock.overtime
    spans: tuple[str | int, ...] = ("period", "week", 7)
    for what, per, bound in product(("weekends", *_TOTALS), spans, _BOUNDS):
        meaning = partial(meanings.total, bound=bound, what=what, per=per)
        yield total_phrase(bound, what, per), meaning
    yield GENERAL, meanings.general


PHRASES = dict(_phrases())
# The drop-down leaves out the ranges, and what nobody asks for.
OFFERED = [
    phrase
    for phrase in PHRASES
    if not re.match(
        r"(Hours|Shifts|Nights|Days|Days off|Weekends) in|.* weekends in a(ny| w)", phrase
    )
]


def meaning_of(cell: Field) -> tuple[str, Meaning] | None:
    """The standard wording of the cell's phrase, and what it means. Reports an unknown one."""
    words, known = _words(cell.text), _by_words()
    if phrase := known.get(words):
        return phrase, PHRASES[phrase]
    window = _WINDOW.fullmatch(words)
    if window and 0 < int(window[2]) <= MAX_DAYS and (phrase := known.get(f"{window[1]} 7 day")):
        per = int(window[2])
        return phrase.replace("seven", str(per)), partial(PHRASES[phrase], per=per)  # type: ignore[call-arg]
    if not cell.text:
        cell.place.report("the rule is missing")
    elif slip := meant_by(words, known):
        cell.place.report(f"unknown rule {cell}; did you mean {known[slip]!r}?")
    else:
        near = dict.fromkeys(known[w] for w in difflib.get_close_matches(words, known, 4, 0.6))
        hint = f", which has {', '.join(map(repr, near))} and others" if near else ""
        number = "; a number belongs under 'How much'" * any(map(str.isdigit, cell.text))
        cell.place.report(f"unknown rule {cell}; choose one from the list{hint}{number}")
    return None


@cache
def _by_words() -> dict[str, str]:
    known: dict[str, str] = {}
    for phrase in PHRASES:
        wordings = [phrase, *_OTHER_WORDINGS.get(phrase, ())]
        if phrase.startswith(("Most", "Least")):
            wordings.append(phrase.removesuffix(" in the period"))
        if re.match("(Most|Least) shifts in", phrase):
            wordings.append(phrase.replace("shifts", "days"))
        wordings += [wording.replace("any seven", "seven") for wording in wordings]
        for days in ("shifts in a row", "working days in a row"):
            wordings.append(re.sub("days in a row", days, phrase, flags=re.IGNORECASE))
        known |= dict.fromkeys(map(_words, wordings), phrase)
    return known


def _words(text: str) -> str:
    words = [word.removesuffix("s") for word in re.findall(r"[^\W_]+", text[:200].casefold())]
    words = [_SAME.get(word, word) for word in words if word not in (*_SMALL_WORDS, "thi")]
    if "consecutive" in words and "any" not in words:
        words.append("row")
    return " ".join(word for word in words if word != "consecutive")
