import io
import re
from copy import deepcopy
from datetime import date, time, timedelta

import pytest
from openpyxl import Workbook

from parallel_roster.formats.instances.reading import parse_instance
from parallel_roster.problem.errors import InputError, InputWarning
from parallel_roster.problem.instance import Shift
from parallel_roster.problem.terms import NO_RUN_LIMIT, Cover, Request
from tests.terms import Person, ShiftType, in_terms

pytestmark = pytest.mark.filterwarnings("error")

SUNDAY = date(2027, 1, 31)
SHEETS = {
    "Period": [["First day", "Last day"], [SUNDAY, date(2027, 2, 13)]],
    "Shifts": [["Shift", "Hours", "May not be followed by"], ["E", 7.5], ["N", 10, "E"]],
    "Staff": [
        ["Name", "Least hours", "Most hours", "Most weekends", "Most N shifts"],
        ["Zoë", 30, 37.5, 1, 2],
        [1042, None, 20],
    ],
    "Days off": [["Name", "From", "To"], ["Zoë", date(2027, 2, 1), date(2027, 2, 3)]],
    "Requests": [
        ["Name", "Date", "Shift", "Wish", "Cost if refused"],
        ["Zoë", date(2027, 2, 5), "E", "work", 3],
        [1042, date(2027, 2, 6), None, "not work"],
    ],
    "Cover": [
        ["Day", "Shift", "People needed"],
        [date(2027, 2, 8), "E", 0],
        ["Monday", "E", 2],
        ["Every day", "E", 1],
    ],
}
EXPECTED = in_terms(
    days=14,
    shifts=(Shift("E", 450), ShiftType("N", 600, (0,))),
    employees=(
        Person("Zoë", (14, 2), 2250, 1800, NO_RUN_LIMIT, 1, 1, 1, (1, 2, 3)),
        Person("1042", (14, 14), 1200, 0, NO_RUN_LIMIT, 1, 1, 3),
    ),
    cover=tuple(Cover(day, 0, {1: 2, 8: 0}.get(day, 1), 100, 1) for day in range(14)),
    on_requests=(Request(0, 5, 0, 3),),
    off_requests=(Request(1, 6, 0, 1), Request(1, 6, 1, 1)),
    start=SUNDAY,
)


def saved(sheets, merged=()):
    book, file = Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for title, area in merged:
        book[title].merge_cells(area)
    book.save(file)
    return file.getvalue()


def parse(sheets, merged=()):
    return parse_instance(saved(sheets, merged), "a.xlsx", "a")


def edited(title, cell, value):
    sheets = deepcopy(SHEETS)
    row, column = sheets[title][int(cell[1]) - 1], ord(cell[0]) - ord("A")
    row += [None] * (column + 1 - len(row))
    row[column] = value
    return sheets


def each_sheet(change):
    return {title: change(rows) for title, rows in SHEETS.items()}


def each_cell(kind, change):
    return each_sheet(
        lambda rows: [[change(c) if isinstance(c, kind) else c for c in row] for row in rows]
    )


AS_SAVED = {
    "clean": SHEETS,
    "a title": each_sheet(lambda rows: [["Ward 7"], [], *rows]),
    "blank rows": each_sheet(lambda rows: [line for row in rows for line in (row, [" "])]),
    "a margin": each_sheet(lambda rows: [[None, *row] for row in rows]),
    "columns reversed": each_sheet(lambda rows: [[*row, *[None] * 5][4::-1] for row in rows]),
    "sheets reversed": {title.upper(): SHEETS[title] for title in reversed(SHEETS)},
    "a sheet of notes": SHEETS | {"Notes": [["Ask Bo about March"]]},
    "a column of notes": edited("Staff", "G1", "Comment"),
    "spaces": each_cell(str, " {}\N{NO-BREAK SPACE}".format),
    "numbers as text": each_cell(int | float, lambda number: str(number).replace(".", ",")),
    "dates with dots": each_cell(date, "{:%d.%m.%Y.}".format),
    "day first": each_cell(date, "{:%d/%m/%Y}".format),
    "month first": each_cell(date, "{:%m/%d/%y}".format),
    "dates in words": each_cell(date, "{:%a %d %b %Y}".format),
    "a time of day": edited("Shifts", "B2", time(7, 30)),
    "a duration": edited("Staff", "C2", timedelta(hours=37.5)),
    "a unit": edited("Shifts", "B2", "450 min"),
    "letter case": edited("Days off", "A2", "ZOË"),
    "another heading": edited("Staff", "C1", "Max. hours"),
}


@pytest.mark.parametrize("form", AS_SAVED)
def test_a_workbook_reads_the_same_however_it_was_typed(form):
    assert parse(AS_SAVED[form]) == EXPECTED


def test_weekends_follow_the_calendar():
    assert [list(weekend) for weekend in parse(SHEETS).weekends] == [[0], [6, 7], [13]]


def test_a_merged_cell_counts_in_each_of_its_rows():
    assert parse(SHEETS, merged=[("Cover", "B2:B4")]) == EXPECTED


@pytest.mark.parametrize(
    ("title", "cell", "value", "message"),
    [
        ("Period", "A2", "01/02/2027", "'01/02/2027' could be 2027-01-02 or 2027-02-01"),
        ("Period", "B2", date(2026, 2, 13), "the last day, 2026-02-13, is before the first"),
        ("Period", "B2", date(2999, 1, 1), "the horizon has 354,987 days; the limit is 5,000"),
        ("Shifts", "A3", "E", "shift 'E' is listed twice"),
        ("Shifts", "B2", 450, "'Hours' must be at most 168 h, not 450 h"),
        ("Shifts", "C3", "E, X", "unknown shift 'X'"),
        ("Staff", "D1", "Most wekends", "unknown column 'Most wekends'; did you mean 'Most week"),
        ("Staff", "D1", "Max overtime", "unknown column 'Max overtime'"),
        ("Staff", "D2", -1, "'Most weekends' cannot be negative"),
        ("Staff", "D2", "=1+1", "the formula has no saved result"),
        ("Staff", "D2", "#REF!", "holds the error value #REF!"),
        ("Days off", "A2", "Zoe", "unknown employee 'Zoe'; did you mean 'Zoë'?"),
        ("Cover", "A2", date(2027, 3, 1), "'2027-03-01' is outside the period"),
        ("Requests", "D2", "maybe", "the wish must be 'work' or 'not work'"),
        ("Cover", "A3", "Mnday", "unknown day 'Mnday'; did you mean 'Monday'?"),
        ("Cover", "C3", 1.5, "the number of people must be a whole number"),
    ],
)
def test_a_mistake_is_named_with_its_cell(title, cell, value, message):
    with pytest.raises(InputError, match=re.escape(f"sheet {title!r}, cell {cell}: {message}")):
        parse(edited(title, cell, value))


def test_the_mistakes_of_all_sheets_come_in_one_message():
    sheets = edited("Staff", "B2", 40) | {"Cover": edited("Cover", "B2", "X")["Cover"]}
    with pytest.raises(InputError, match=r"(?s)2 mistakes.*row 2: the minimum of 40 h.*cell B2"):
        parse(sheets)


def test_a_misspelt_sheet_is_not_taken_for_an_absent_one():
    sheets = {title.replace("Days off", "Day off"): rows for title, rows in SHEETS.items()}
    with pytest.raises(InputError, match="did you mean 'Days off'"):
        parse(sheets)


def test_a_column_that_is_ignored_is_named():
    with pytest.warns(InputWarning, match="cell F1: the column 'Phone' is ignored"):
        assert parse(edited("Staff", "F1", "Phone")) == EXPECTED
