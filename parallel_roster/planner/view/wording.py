"""Puts the library's sentences into the words of the page."""

import re
from datetime import timedelta

from parallel_roster.formats.common.dates import WEEKDAYS
from parallel_roster.problem.core import derived
from parallel_roster.problem.instance import Instance

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_QUOTED = r"""(?<!\w)(?:'[^']*'|"[^"]*")"""  # a user's name for something, which stays as it is
_PHRASES = {
    "no roster exists, because these rules conflict:": "",
    "employee ": "",
    "the frozen days already break a rule, which is let stand": "a kept day breaks a must",
    "frozen": "kept",
    "no roster can meet the hard cover": "too few people can work",
    "the hard request": "the wish that is a must",
    "hard rules": "musts",
    "the forbidden successions": "the order of shifts",
    " at the page": ", marked on this page",
    "; see the page": "",
    "; a cover of 0 puts a cost on them": "",
    "the costs keep": "the wishes and softer rules keep",
}
_PHRASE = re.compile("|".join([_QUOTED, *map(re.escape, _PHRASES)]))


@derived
def day_labels(instance: Instance) -> dict[str, str]:
    """By ISO date, such as "Mon 1 Mar". A period of more than a year has years too."""
    assert instance.start is not None
    dates = (instance.start + timedelta(day) for day in range(instance.days))
    return {
        f"{on}": f"{WEEKDAYS[on.weekday()][:3]} {on.day} {_MONTHS[on.month - 1]}"
        + f" {on.year}" * (instance.days > 366)
        for on in dates
    }


def with_plain_days(instance: Instance, text: str) -> str:
    """With the period's dates as the grid shows them."""
    return _DATE.sub(lambda date: day_labels(instance).get(date[0], date[0]), text)


def finding_words(instance: Instance, detail: str) -> str:
    """What the validator says of a breach."""
    return with_plain_days(instance, detail).replace("not to have any shift", "for the day off")


def solver_words(instance: Instance, text: str) -> str:
    """A solve's error or warning. It is empty for one that only the command line can act on."""
    if "checkpoint" in re.sub(_QUOTED, "", text.removeprefix(f"{instance.name}: ")):
        return ""
    text = text.removeprefix(f"{instance.name}: ")
    text = _PHRASE.sub(lambda found: _PHRASES.get(found[0], found[0]), text)
    lines = (line.strip() for line in with_plain_days(instance, text).splitlines())
    return "\n".join(line[0].upper() + line[1:] for line in lines if line)
