"""The workbook's headings and phrases that go by the clock."""

import re
import time
from datetime import date

import pytest

import parallel_roster as pr
from parallel_roster.problem.errors import InputError, InputWarning
from tests.formats.instances.test_workbook import parse

pytestmark = pytest.mark.filterwarnings("error")

MONDAY = date(2027, 3, 22)  # Europe's clocks go forward in the night to the Sunday after it
CELLS = {".": None, "X": "L+D", "Y": "L+B"}
FRAME = {
    "Period": [["First day", "Last day"], [MONDAY, date(2027, 4, 11)]],
    "Shifts": [
        ["Shift", "Starts", "Ends", "Hours", "May be combined with"],
        ["L", "11:00", "15:00", None, "D, B"],
        ["D", "18:00", "22:30"],
        ["N", "21:00", "07:00"],
        ["B", "17:00", "08:00", 0],
    ],
    "Staff": [["Name", "Hourly rate"], ["Ann"], ["Bo"]],
    "Cover": [["Day", "Shift", "From", "To", "Least", "People needed", "Cost of each too few"]],
    "Rules": [["Rule", "How much", "How important", "Who", "Shifts", "Days", "With"]],
}


def book(period=None, **rows):
    """The frame with more rows, by sheet, and more columns of its period."""
    sheets = FRAME | {"Days off": [["Name", "From", "Kind", "Starts", "Ends", "Hours a day"]]}
    sheets = {
        title: [*own, *rows.get(title.replace(" ", "_"), ())] for title, own in sheets.items()
    }
    headings, dates = FRAME["Period"]
    sheets["Period"] = [[*headings, *(period or {})], [*dates, *(period or {}).values()]]
    return sheets


def judged(sheets, ann, bo=""):
    rows = ([CELLS.get(letter, letter) for letter in row.ljust(21, ".")] for row in (ann, bo))
    return pr.check(parse(sheets), dict(zip(("Ann", "Bo"), rows, strict=True)))


@pytest.mark.parametrize(
    ("rule", "kept", "broken", "cost"),
    [
        (["Least hours of rest", 13, 1], "LLD.N", "XLD", 1),
        (["Least hours of rest", 30, 1, None, "N"], "N.D", "N.L", 1),
        (["Most shifts in a week", 2, 1], "X", "XX", 2),
        (["Most shifts in a week", 1, 1, None, "L+D"], "XLD", "XX", 1),
        (["Most hours in a week", 9, 1], "X.B", "XL", 4),
        (["Most days in a row", 1, 1, None, "D"], "XL", "XD", 1),
        (["Never works", None, 1, None, "L alone"], "XY", "L", 1),
        (["Works only", None, 1, None, "L"], "L", "X", 1),
        (["Most nights in the period", 0, 1], "B.Y", "N", 1),
        (["Most weekends in the period", 0, 1], "....N.B", ".....L", 1),
        (["Most weekends in the period", 0, 1, None, "B"], ".....L", ".....B", 1),
        (["Same shift all week", None, 1, "Ann"], "L.LLLLLD", "LDD.L", 2),
        (["Alternate weekends", None, 1, "Ann", None, date(2027, 3, 27)], ".....LLL", "L" * 14, 2),
        (
            ["Alternate weekends", None, 1, "Ann", None, date(2027, 3, 20)],
            "." * 12 + "L",
            ".....L",
            1,
        ),
        (["Repeats", "4 on 4 off", 1, "Ann", None, MONDAY], "LLDD...." * 2 + "LLLL", "L" * 5, 9),
        (
            ["Repeats", None, 1, "Ann", "L then 2 D then 4 off", MONDAY],
            "LDD...." * 3,
            "LLD...." * 3,
            3,
        ),
    ],
)
def test_what_each_rule_charges(rule, kept, broken, cost):
    sheets = book(Rules=[rule])
    assert (judged(sheets, kept).cost, judged(sheets, broken).cost) == (0, cost)


def test_people_meet_by_the_clock():
    apart = book(Rules=[["Never together", None, 1, "Ann, Bo"]])
    assert [judged(apart, *pair).cost for pair in ("LD", "DN", "XL", "BB")] == [0, 1, 1, 0]
    only_with = book(Rules=[["Only with", None, 1, "Ann", None, None, "Bo"]])
    assert [judged(only_with, *pair).cost for pair in ("LX", "XL", "DN", "X.")] == [0, 1, 1, 2]


def test_a_friday_night_may_count_into_the_weekend():
    rules = [["Most weekends in the period", 0, 1]]
    sheets = book({"Friday night is weekend": "yes"}, Rules=rules)
    assert [judged(sheets, row).cost for row in ("....N", "....NN", "....D", "....B")] == [
        1,
        1,
        0,
        0,
    ]


def test_hours_are_those_that_pass_in_the_zone():
    rules = [["Most hours in the period", 9, "must"]]
    assert judged(book({"Time zone": "europe/london"}, Rules=rules), ".....N").feasible
    assert not judged(book({"Time zone": "Europe/London"}, Rules=rules), "....N").feasible
    assert not judged(book(Rules=rules), ".....N").feasible


def test_cover_by_the_hour_counts_across_midnight_and_costs_by_the_hour():
    sheets = book(Cover=[[MONDAY, None, "22:00", "02:00", None, 1, 40]])
    assert [judged(sheets, row).cost for row in (".", "D", "N", "B")] == [160, 140, 0, 160]


def test_an_absence_may_be_a_part_of_a_day():
    sheets = book(Days_off=[["Ann", date(2027, 3, 23), "Unavailable", "06:00", "12:00"]])
    assert [judged(sheets, row).feasible for row in ("DD", ".L", "N")] == [True, False, False]


@pytest.mark.parametrize(
    ("kind", "allowed"), [("Annual leave", False), ("Day off", True), ("Sick", True)]
)
def test_what_a_night_may_run_into(kind, allowed):
    assert (
        judged(book(Days_off=[["Ann", date(2027, 3, 23), kind, None, None, 0]]), "N").feasible
        == allowed
    )


def test_rest_comes_before_study():
    sheets = book(
        Days_off=[["Ann", date(2027, 3, 23), "Study", None, None, 8]], Rules=[["Least rest", 11, 1]]
    )
    assert [judged(sheets, row).cost for row in ("L", "D")] == [0, 1]


def test_wages_with_extra_pay_and_overtime():
    sheets = book(
        Rules=[["Extra pay", "50%", None, "Ann", None, "Sunday"], ["Overtime", "3 after 10"]]
    )
    sheets["Staff"] = [["Name", "Hourly rate"], ["Ann", "12,50"], ["Bo", 10]]
    assert judged(sheets, "L").cost == 50
    assert judged(sheets, "......L").cost == 50 + 25
    assert judged(sheets, "", "XL").cost == 125 + 3 * 3


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (book({"Time zone": "Londn"}), "Period!C2: unknown time zone"),
        (book({"Time zone": "Berlin"}), "did you mean 'Europe/Berlin'"),
        (book({"Friday night is weekend": "perhaps"}), "Period!C2"),
        (book(Shifts=[["M", "9:00", "10:00", None, "Q"]]), "Shifts!E6: unknown shift 'Q'"),
        (book(Shifts=[["M", "9:00", "10:00", None, "M"]]), "Shifts!E6: a combination is of 2 to 4"),
        (book(Staff=[["Cy", "much"]]), "Staff!B4"),
        (book(Cover=[["Monday", None, "10:00", None, 1]]), "Cover!D2"),
        (
            book(Shifts=[["M", None, None, 8]], Cover=[["Monday", None, "9:00", "11:00", 1]]),
            "Cover!",
        ),
        (book(Days_off=[["Ann", MONDAY, "Sick", "9:00", "11:00"]]), "Days off!D2: sick leave is"),
        (book(Rules=[["Extra pay", "25%"]]), "Rules!B2: a percentage needs an 'Hourly rate'"),
        (book(Rules=[["Overtime", 5]]), "Rules!B2: 'Ann' has no contracted hours"),
        (book(Rules=[["Repeats", "often", 1, None, None, MONDAY]]), "Rules!B2: expected days on"),
        (book(Rules=[["Repeats", "4 on 4 off", 1]]), "Rules!F2"),
        (book(Rules=[["Alternate weekends", None, 1]]), "Rules!F2"),
    ],
)
def test_a_mistake_names_its_cell(sheets, words):
    with pytest.raises(InputError) as refusal:
        parse(sheets)
    assert words in re.sub(r"sheet '(.*?)', cell ", r"\1!", str(refusal.value))


def test_a_cost_that_a_quarter_cannot_have_gets_a_warning():
    with pytest.warns(InputWarning, match="10 an hour counts as 12"):
        parse(book(Cover=[[MONDAY, None, "22:00", "02:00", None, 1, 10]]))


def test_shifts_with_a_plus_that_are_no_combination_get_a_warning():
    with pytest.warns(InputWarning, match="E2: 'D\\+N' is no combination"):
        assert judged(book(Rules=[["Never works", None, 1, None, "D+N"]]), "DN").cost == 2


def test_too_many_combinations_are_refused_at_once():
    names = [f"S{n}" for n in range(60)]
    rows = [[n, "9:00", "10:00", None, ", ".join(sorted({*names} - {n}))] for n in names]
    began = time.process_time()
    with pytest.raises(InputError, match=r"cell E\d+: .* limit of 100 combinations"):
        parse(book(Shifts=rows))
    assert time.process_time() - began < 5
