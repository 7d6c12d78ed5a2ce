"""Finds the day of a history on which the period before ends."""

from datetime import date, timedelta

from parallel_roster.formats.dates import readings, weekday_of
from parallel_roster.formats.loose_roster import LooseRoster
from parallel_roster.formats.mistakes import Place
from parallel_roster.problem.instance import Instance

_MOST_IDLE_DAYS = 7  # after the last shift of a file that does not state its length


def days_before(roster: LooseRoster, instance: Instance) -> int:
    """How many of its days lie before the instance's first."""
    days = roster.horizon.days
    if instance.start and (before := _by_calendar(roster, instance.start)) is not None:
        if not 1 <= before <= days + _MOST_IDLE_DAYS * roster.length_is_guess:
            raise roster.source.error(
                f"holds {roster.horizon}, and a history must hold the day before the period, "
                f"{instance.start - timedelta(1)}"
            )
        return before
    if days == 0:
        raise roster.source.error("holds no days")
    # Without headings, an empty last column may be a day off for all, or one separator too many.
    is_unsure = roster.length_is_guess or (roster.headings == [] and _is_empty(roster, days - 1))
    if not is_unsure or days % 7 == 0 or days == instance.days:
        return days
    if roster.length_is_guess and instance.days % 7 == 0:
        days += -days % 7  # a ward may close at weekends
    Place(roster.source).warn(
        f"does not say how long its period is, and is taken to have {days:,} days. "
        "If that is wrong, give it as a grid with headings."
    )
    return days


def _by_calendar(roster: LooseRoster, start: date) -> int | None:
    """By the surest headings: 0 if they lack the day before `start`, None if they cannot tell."""
    if roster.horizon.start:
        return (start - roster.horizon.start).days
    eve, rows = start - timedelta(1), roster.headings or []
    for texts in rows:
        if readings(texts[0], [eve.year]):
            return _last([eve in readings(text, [eve.year]) for text in texts])
    for numbers in ([*map(int, texts)] for texts in rows if all(map(str.isdecimal, texts))):
        # Numbers from 0 or 1 may only count the days, unless they fill a form for any month.
        is_form = start.day == 1 and numbers[-1] == 31 and _is_empty(roster, eve.day)
        if numbers[0] > 1 or numbers != sorted(numbers) or (numbers[0] == 1 and is_form):
            return _last([number == eve.day for number in numbers])
    weekdays = {weekday_of(texts[-1]) for texts in rows} - {None}
    return 0 if weekdays - {eve.weekday()} else None


def _last(matches: list[bool]) -> int:
    return max((days for days, match in enumerate(matches, start=1) if match), default=0)


def _is_empty(roster: LooseRoster, first_day: int) -> bool:
    return all(day < first_day for row in roster.rows.values() for day in row)
