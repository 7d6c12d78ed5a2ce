import re
from datetime import date

import numpy as np
import pytest

from parallel_roster.formats.rosters import parse_roster
from parallel_roster.formats.rosters.writing import format_roster_xlsx
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Shift
from tests.builders import lenient_employee
from tests.formats.instances.test_workbook import saved
from tests.terms import in_terms

INSTANCE = in_terms(
    days=4,
    shifts=(Shift("E", 480), Shift("N", 600)),
    employees=tuple(lenient_employee(4, 2, name=name) for name in ("Zoë", "Stanić", "Al")),
    start=date(2027, 2, 3),
)
EXPECTED = [[0, 0, -1, 1], [-1, -1, -1, -1], [1, -1, 0, -1]]
HEADING = "Employee,2027-02-03,2027-02-04,2027-02-05,2027-02-06\n"
BODY = "Zoë,E,E,,N\nStanić,,,,\nAl,N,,E,\n"
GRID = HEADING + BODY
AS_SAVED = {
    "clean": GRID,
    "semicolons": GRID.replace(",", ";"),
    "tabs": GRID.replace(",", "\t"),
    "a separator line": "sep=;\r\n" + GRID.replace(",", ";").replace("\n", "\r\n"),
    "a title with commas": "Ward 7, February, draft\n\n" + GRID.replace(",", ";"),
    "blank rows": GRID.replace("\n", ",,\n,,,,,,\n\n"),
    "letter case": GRID.lower(),
    "trimmed": re.sub(",+\n", "\n", GRID),
    "dashes": GRID.replace(",,N", ",-,N").replace("N,,E", "N,OFF,E"),
    "sorted by name": HEADING + "".join(sorted(BODY.splitlines(keepends=True))),
    "totals": GRID.replace("\n", ",3\n") + "Total,2,1,1,1\n",
    "a column before the names": re.sub("(?m)^(?=.)", "7,", GRID),
    "local dates": "Name,03/02/2027,04/02/2027,05/02/2027,06/02/2027\n" + BODY,
    "weekdays": ",Wed,Thu,Fri,Sat\n" + BODY,
    "days of the month": ",W,T,F,S\n,3,4,5,6\n" + BODY,
    "days from 1": ",Day 1,Day 2,Day 3,Day 4\n" + BODY,
    "no headings": BODY,
    "shifts alone": "E\tE\t\tN\n\t\t\t\nN\t\tE\t\n",
}


@pytest.mark.parametrize("form", AS_SAVED)
def test_a_grid_reads_the_same_however_it_was_saved(form):
    assert parse_roster(AS_SAVED[form].encode(), "a.csv", INSTANCE).tolist() == EXPECTED


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250", "cp852"])
def test_the_names_show_the_code_page(encoding):
    assert parse_roster(GRID.encode(encoding), "a.csv", INSTANCE).tolist() == EXPECTED


def test_names_that_look_like_the_headings_are_told_from_them():
    instance = in_terms(
        days=4,
        shifts=(Shift("1", 480), Shift("2", 600)),
        employees=tuple(lenient_employee(4, 2, name=name) for name in ("Al", "Employee", "Mon")),
    )
    content = format_roster_xlsx(instance, np.array(EXPECTED))
    assert parse_roster(content, "a.xlsx", instance).tolist() == EXPECTED


def test_among_several_sheets_the_roster_is_told_by_its_name():
    rows = [line.split(",") for line in GRID.splitlines()]
    content = saved({"Notes": [["draft"]], "roster": rows})
    assert parse_roster(content, "a.xlsx", INSTANCE).tolist() == EXPECTED
    with pytest.raises(InputError, match="name one of them 'Roster'"):
        parse_roster(saved({"January": rows, "February": rows}), "a.xlsx", INSTANCE)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Zoë,E,E", "Zoë,E,X", ", line 2, column 3: unknown shift 'X'"),
        ("Zoë", "Zoe", ", line 2, column 1: unknown employee 'Zoe'; did you mean 'Zoë'?"),
        ("Al,N,,E,\n", "Al,N,,E,\nAl,,,,\n", ", line 5: employee 'Al' has a second row"),
        ("Al,N,,E,\n", "", ": no row for 'Al'; is the file cut short?"),
        ("Al,N,,E,\n", "Al,N", ", line 4: the last line is shorter"),
        ("-02-", "-03-", ", line 1: these dates are not the instance's 4 days from 2027-02-03"),
        (HEADING, ",Mon,Tue,Wed,Thu\n", ", line 1: expected headings for the instance's 4 days"),
    ],
)
def test_a_mistake_is_named_with_its_place(old, new, message):
    with pytest.raises(InputError, match=re.escape(f"a.csv{message}")):
        parse_roster(GRID.replace(old, new).encode(), "a.csv", INSTANCE)
