"""Takes out of a workbook the dates that are over when the next period begins."""

import warnings
from datetime import date

from parallel_roster.formats.common.dates import Horizon, readings
from parallel_roster.formats.common.fields import Field
from parallel_roster.formats.common.headed_table import Record
from parallel_roster.formats.common.mistakes import Place, Source
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.days import Calendar
from parallel_roster.formats.instances.workbook.lists import split_at_except
from parallel_roster.formats.instances.workbook.rules import phrases
from parallel_roster.formats.next_period.editor import WorkbookEditor

# By sheet, the columns of its first day and of its last.
_DATED = {
    layout.DAYS_OFF: (layout.FROM, layout.TO),
    layout.REQUESTS: (layout.DATE, layout.TO),
    layout.COVER: (layout.DAY, ""),
    layout.RULES: (layout.DAYS, ""),
}


def drop_expired(editor: WorkbookEditor, old: Horizon, first: date) -> None:
    """Leave stays if it reaches into the week of `first`, since that week counts once."""
    calendar = Calendar(old, editor.found.is_first_layout)
    for title, (begins, ends) in _DATED.items():
        monday = date.fromordinal(first.toordinal() - first.weekday() * (title == layout.DAYS_OFF))
        gone = []
        for record in editor.found.records(title):
            cell = record(begins)
            if not cell.text or (title == layout.RULES and _keeps_its_date(record)):
                continue
            texts = (cell.text, record(ends).text) if record(ends).text else None
            if span := calendar.dates_of(*(texts or calendar.ends_of(cell.text) or ("", ""))):
                if span[1] < monday:
                    gone.append(record)
                elif texts or calendar.is_date(cell.text):
                    _spell_out(editor, title, record, dict(zip((begins, ends), span, strict=True)))
            elif (left := _still_to_come(calendar, cell.text, first)) != cell.text:
                editor.put(title, record, begins, left)
                gone += [record] * (not left)
        editor.remove(title, gone)
    editor.remove(layout.ACCEPTED, editor.found.records(layout.ACCEPTED))


def _spell_out(editor: WorkbookEditor, title: str, record: Record, days: dict[str, date]) -> None:
    """A date without its year, or such as 03/04, was read by the old period."""
    for heading, day in days.items():
        if record(heading).text and readings(record(heading).text) != [day]:
            editor.put(title, record, heading, day)


def _keeps_its_date(record: Record) -> bool:
    if record(layout.RULE).text.startswith("#"):
        return True
    found = phrases.meaning_of(_quiet(record(layout.RULE).text))
    return bool(found and found[0] in (phrases.ALTERNATE_WEEKENDS, phrases.REPEATS))


def _still_to_come(calendar: Calendar, text: str, first: date) -> str:
    """A choice of days without its dates that are over. It is empty if it had nothing else."""

    def is_over(item: str) -> bool:
        ends = calendar.ends_of(item)
        span = ends and calendar.dates_of(*ends)
        return bool(span and span[1] < first)

    with warnings.catch_warnings(action="ignore"):
        parts = [calendar.items(part) for part in split_at_except(text)]
    chosen, excepted = ([item for item in items if not is_over(item)] for items in parts)
    if [chosen, excepted] == parts:
        return text
    return " except ".join(filter(None, map("; ".join, (chosen, excepted)))) if chosen else ""


def _quiet(text: str) -> Field:
    """The workbook has been read without a mistake, so none is lost here."""
    return Field(text, Place(Source("")))
