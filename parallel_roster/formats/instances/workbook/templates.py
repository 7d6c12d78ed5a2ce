"""Four made-up workplaces, as workbooks to edit. Their days are counted from the first Monday."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta

from parallel_roster.formats.common.xlsx_writer import CellValue
from parallel_roster.formats.instances.workbook import layout
from parallel_roster.formats.instances.workbook.pages import Cells, format_tables

_Sheets = dict[str, list[Sequence[CellValue]]]
_Day = Callable[[int], date]

_X = None  # an empty cell
# The order of the cells in the rows below.
_HEADINGS = {
    layout.PERIOD: (layout.FIRST_DAY, layout.LAST_DAY),
    layout.SHIFTS: (layout.SHIFT, layout.STARTS, layout.ENDS, layout.BREAK, layout.COMBINED_WITH),
    layout.CONTRACTS: (layout.CONTRACT, layout.WEEKLY_HOURS),
    layout.STAFF: (
        layout.NAME,
        layout.SKILLS,
        layout.CONTRACT,
        layout.PERCENTAGE,
        layout.HOURLY_RATE,
    ),
    layout.NAMED_DAYS: (layout.NAME, layout.FROM, layout.CLOSED, "Note"),
    layout.DAYS_OFF: (layout.NAME, layout.FROM, layout.TO, layout.KIND),
    layout.REQUESTS: (layout.NAME, layout.DATE, layout.SHIFT, layout.WISH, layout.WEIGHT),
    layout.COVER: (
        *(layout.DAY, layout.SHIFT, layout.WHO),
        *(layout.LEAST, layout.PEOPLE, layout.MOST, layout.RULE_NAME, layout.FROM, layout.TO),
    ),
    layout.RULES: (
        *(layout.RULE, layout.IMPORTANCE, layout.HOW_MUCH, layout.WHO),
        *(layout.SHIFTS, layout.DAYS, layout.WITH, layout.RULE_NAME),
    ),
}
_MADE_UP = "An example: put your own here"


def format_template(workplace: str, monday: date) -> bytes:
    """The workbook of one of `WORKPLACES`, for a period that begins on that day."""
    sheets = WORKPLACES[workplace](lambda day: monday + timedelta(day))
    tables: dict[str, list[Cells]] = {
        title: [dict(zip(_HEADINGS[title], row, strict=False)) for row in rows]
        for title, rows in sheets.items()
    }
    return format_tables(tables)


def _people(
    title: str, skill: str | None, contract: str, *percentages: int, rate: float | None = None
) -> Iterator[Sequence[CellValue]]:
    for number, part in enumerate(percentages, start=1):
        yield f"{title}{number}", skill, contract, None if part == 100 else f"{part}%", rate


def _ward(day: _Day) -> _Sheets:
    return {
        layout.PERIOD: [(day(0), day(27))],
        layout.SHIFTS: [
            ("Early", "07:00", "15:00", 30),
            ("Late", "13:30", "21:30", 30),
            ("Night", "21:00", "07:30", 30),
        ],
        layout.CONTRACTS: [("Permanent", 37.5), ("Placement", 30)],
        layout.STAFF: [
            *_people("Senior", "senior", "Permanent", *[100] * 6, 80),
            *_people("Nurse", _X, "Permanent", *[100] * 6),
            *_people("PartTime", _X, "Permanent", 80, 60, 60, 50),
            *_people("Student", "student", "Placement", 100),
        ],
        layout.NAMED_DAYS: [("Holidays", day(21), _X, _MADE_UP)],
        layout.DAYS_OFF: [
            ("Senior2", day(7), day(13), "Annual leave"),
            ("Nurse3", day(14), day(20), "Annual leave"),
            ("Nurse5", day(2), _X, "Study"),
            ("PartTime1", day(24), day(25), "Annual leave"),
        ],
        layout.REQUESTS: [
            ("Senior1", day(12), _X, "not work", "high"),
            ("Nurse1", day(4), "Early", "work", "medium"),
            ("Nurse2", "Tuesday", "Late", "not work", "low"),
            ("PartTime3", "Wednesday", _X, "not work", "must"),
        ],
        layout.COVER: [
            ("Weekdays", "Early", _X, 3, 5, 6, "Earlies"),
            ("Weekends, Holidays", "Early", _X, 2, 3, 4, "Earlies"),
            ("Weekdays", "Late", _X, 2, 4, 5, "Lates"),
            ("Weekends, Holidays", "Late", _X, 2, 3, 4, "Lates"),
            ("Every day", "Night", _X, 2, 2, 2, "Nights"),
            ("Every day", "Early", "senior", 1, _X, _X, "A senior on earlies"),
            ("Every day", "Late", "senior", 1, _X, _X, "A senior on lates"),
            ("Every day", "Night", "senior", _X, 1, _X, "A senior on nights"),
        ],
        layout.RULES: [
            ("Contracted hours", "must", 7.5),
            ("Least hours of rest", "must", 11),
            ("Most hours in any seven days", "must", 48),
            ("Most days in a row", "must", 5),
            ("Most nights in a row", "must", 4),
            ("Least nights in a row", "high", 2),
            ("Days off after nights", "must", 2),
            ("Least days in a row", "low", 2),
            ("Least days off in a row", "low", 2),
            ("Whole weekends", "medium"),
            ("Most weekends in a row", "high", 2),
            ("Fair share of weekends", "medium"),
            ("Fair share of nights", "medium", _X, "everyone except student"),
            ("Never works", "must", _X, "student", "Night", _X, _X, "Students work days"),
            ("Never together", "medium", _X, "Nurse1, Nurse2"),
        ],
    }


def _doctors(day: _Day) -> _Sheets:
    return {
        layout.PERIOD: [(day(0), day(55))],
        layout.SHIFTS: [
            ("Day", "08:00", "16:30", 30, "Call"),
            ("Call", "16:30", "20:30"),
            ("Night", "20:00", "08:30", 30),
        ],
        layout.CONTRACTS: [("Full time", 44)],
        layout.STAFF: [
            *_people("Registrar", "registrar", "Full time", *[100] * 4, 80),
            *_people("Resident", _X, "Full time", *[100] * 4, 60),
        ],
        layout.NAMED_DAYS: [("Holidays", day(21), _X, _MADE_UP), ("Holidays", day(46))],
        layout.DAYS_OFF: [
            ("Registrar1", day(14), day(20), "Annual leave"),
            ("Registrar3", day(37), day(38), "Study"),
            ("Resident2", day(28), day(41), "Annual leave"),
            ("Resident4", day(7), day(11), "Annual leave"),
        ],
        layout.REQUESTS: [
            ("Registrar2", day(26), _X, "not work", "high"),
            ("Resident1", "Thursday", "Call, Night", "not work", "low"),
            ("Resident5", "Friday", _X, "not work", "medium"),
        ],
        layout.COVER: [
            ("Every day", "Day+Call", _X, 1, _X, 1, "On call by day"),
            ("Every day", "Call alone", _X, _X, _X, 0, "Call follows a day"),
            ("Every day", "Night", _X, 1, _X, 1, "On call by night"),
            ("Weekdays", "Day", _X, 4, 6, 8, "The day team"),
            ("Weekends, Holidays", "Day", _X, _X, _X, 1, "The day team"),
            ("Weekdays except Holidays", "Day", "registrar", 1, 2, _X, "Registrars by day"),
        ],
        layout.RULES: [
            ("Contracted hours", "medium", 12),
            ("Least hours of rest", "must", 11),
            ("Most hours in any seven days", "must", 72),
            ("Most days in a row", "must", 7),
            ("Most nights in a row", "must", 4),
            ("Least nights in a row", "high", 2),
            ("Days off after nights", "must", 2),
            ("Most days in a row", "must", 3, _X, "Call", _X, _X, "Calls in a row"),
            ("Whole weekends", "high"),
            ("Most weekends in a row", "must", 1),
            ("Fair share of nights", "medium"),
            ("Fair share of weekends", "high"),
            ("Fair share of shifts", "medium", _X, _X, "Call", _X, _X, "Fair calls"),
            ("Most shifts in the period", "high", 1, _X, _X, "Holidays", _X, "One holiday each"),
        ],
    }


def _shop(day: _Day) -> _Sheets:
    return {
        layout.PERIOD: [(day(0), day(27))],
        layout.SHIFTS: [
            ("Open", "07:30", "15:30", 30),
            ("Close", "13:00", "21:00", 30),
            ("Midday", "11:00", "15:00"),
            ("Evening", "17:00", "21:00"),
        ],
        layout.CONTRACTS: [("Full time", 37.5), ("Part time", 20), ("Student", 12)],
        layout.STAFF: [
            *_people("Keyholder", "keys", "Full time", 100, 100, 100, 80),
            *_people("Sales", _X, "Full time", 100),
            *_people("PartTime", _X, "Part time", 100, 100, 100),
            *_people("Student", _X, "Student", 100, 100, 100),
        ],
        layout.NAMED_DAYS: [("Closed", "Sunday", "yes"), ("Closed", day(21), "yes", _MADE_UP)],
        layout.DAYS_OFF: [
            ("Keyholder2", day(7), day(12), "Annual leave"),
            ("PartTime1", day(17), day(18), "Annual leave"),
            ("Student2", day(22), day(24), "Day off"),
        ],
        layout.REQUESTS: [
            ("Keyholder1", day(19), _X, "not work", "high"),
            ("Sales1", "Monday", "Open", "work", "low"),
            ("PartTime2", "Weekdays", "Close, Evening", "not work", "medium"),
        ],
        layout.COVER: [
            ("Every day", "Open", _X, 1, 2, 3, "Opening"),
            ("Every day", "Close, Evening", _X, 2, 3, 4, "Closing"),
            ("Weekdays", "Midday", _X, _X, 1, 2, "Lunch time"),
            ("Saturday", "Midday", _X, 1, 2, 3, "Lunch time"),
            ("Every day", "Open", "keys", 1, _X, _X, "Someone to unlock"),
            ("Every day", "Close", "keys", 1, _X, _X, "Someone to lock up"),
        ],
        layout.RULES: [
            ("Contracted hours each week", "medium", 4),
            ("Contracted hours", "medium", 4, _X, _X, _X, _X, "Hours over the four weeks"),
            ("Least hours of rest", "must", 11),
            ("Most shifts in a week", "must", 5),
            ("Works only", "must", _X, "Full time", "Open, Close", _X, _X, "Whole days"),
            ("Works only", "must", _X, "Student", "Midday, Evening", _X, _X, "Short shifts"),
            ("Never works", "must", _X, "Student", "Midday", "Weekdays", _X, "Lectures"),
            ("Least free weekends", "high", 1),
            ("Fair share of shifts", "low", _X, "keys", "Close", _X, _X, "Fair closes"),
        ],
    }


def _restaurant(day: _Day) -> _Sheets:
    return {
        layout.PERIOD: [(day(0), day(27))],
        layout.SHIFTS: [
            ("Prep", "09:00", "15:00", 30),
            ("Lunch", "11:30", "15:00", _X, "Dinner"),
            ("Dinner", "18:00", "22:30"),
            ("Close", "15:00", "00:30", 60),
        ],
        layout.CONTRACTS: [("Full time", 38), ("Part time", 22), ("Student", 10)],
        layout.STAFF: [
            *_people("Lead", "lead", "Full time", 100, 100, 100, rate=17.5),
            *_people("Waiter", _X, "Full time", 100, 100, 100, rate=14),
            *_people("PartTime", _X, "Part time", 100, 100, 100, rate=13.5),
            *_people("Student", _X, "Student", 100, 100, 100, rate=12.25),
        ],
        layout.NAMED_DAYS: [("Holidays", day(21), _X, _MADE_UP)],
        layout.DAYS_OFF: [
            ("Waiter2", day(7), day(13), "Annual leave"),
            ("Student1", day(17), day(18), "Unavailable"),
        ],
        layout.REQUESTS: [
            ("Lead1", day(12), _X, "not work", "high"),
            ("PartTime2", "Weekdays", "Dinner, Close", "not work", "medium"),
        ],
        layout.COVER: [
            ("Every day", _X, _X, _X, 1, _X, "Setting up", "09:00", "11:30"),
            ("Every day", _X, _X, 2, 3, _X, "Lunch time", "11:30", "15:00"),
            ("Every day", _X, _X, 1, _X, _X, "Afternoon", "15:00", "18:00"),
            ("Every day", _X, _X, 2, 4, _X, "Dinner time", "18:00", "22:30"),
            ("Friday, Saturday", _X, _X, 3, 6, _X, "Dinner time", "18:00", "22:30"),
            ("Every day", _X, "lead", 1, _X, _X, "Someone to lock up", "22:30", "00:30"),
        ],
        layout.RULES: [
            ("Contracted hours each week", "high", 4),
            ("Least hours of rest", "must", 11),
            ("Most days in a row", "must", 5),
            ("Most shifts in a week", "high", 2, _X, "Lunch+Dinner", _X, _X, "Few split days"),
            ("Works only", "must", _X, "Student", "Lunch, Dinner", _X, _X, "Short shifts"),
            ("Alternate weekends", "high", _X, "PartTime1", _X, day(5)),
            ("Extra pay", _X, "25%", _X, _X, "Sunday, Holidays", _X, "Sunday pay"),
            ("Overtime", _X, "50% after 40", "Full time"),
        ],
    }


WORKPLACES = {"ward": _ward, "doctors": _doctors, "shop": _shop, "restaurant": _restaurant}
