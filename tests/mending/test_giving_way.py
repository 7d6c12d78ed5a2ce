"""Absences against fixed patterns, at the period's ends, and after the frozen days."""

import io
from datetime import date, timedelta
from pathlib import Path

import pytest
from openpyxl import load_workbook

import parallel_roster as pr
from tests.formats.instances.json.test_meaning import again
from tests.formats.instances.test_workbook import parse, saved

pytestmark = pytest.mark.filterwarnings("ignore:.*counts as no hours")

LEAVE = "Annual leave"
SHIFTS = [
    ["Shift", "Starts", "Ends", "Hours"],
    ["E", "7:00", "15:00", 7.5],
    ["N", "19:00", "7:30", 11.5],
]
FULL_TIME = [["Name", "Hours per week"], ["Ann", 37.5]]
AFTER_NIGHTS = ["Days off after nights", 2]


def march(day):
    return date(2027, 2, 28) + timedelta(day)


def sheets(*rules, away=(), days=(1, 7), period=None, **others):
    """Of one person. A rule is its phrase, How much, Shifts and Days, and is a must."""
    period = {"First day": march(days[0]), "Last day": march(days[1])} | (period or {})
    return {
        "Period": [[*period], [*period.values()]],
        "Shifts": SHIFTS,
        "Staff": [["Name"], ["Ann"]],
        "Days off": [["Name", "From", "To", "Kind", "Starts", "Ends"]]
        + [["Ann", *row] for row in away],
        "Cover": [["Day", "Shift", "People needed"]],
        "Rules": [["How important", "Rule", "How much", "Shifts", "Days"]]
        + [["must", *rule] for rule in rules],
    } | {title.replace("_", " "): rows for title, rows in others.items()}


def roster(letters):
    return {"Ann": [None if letter == "." else letter for letter in letters]}


def passing(book, *rows):
    """Those of the rows that keep every hard rule, which is so after a conversion too."""
    instance = parse(book)
    copies = instance, again(instance, "again.json"), again(instance, "again.xlsx")
    (found,) = {tuple(r for r in rows if pr.check(one, roster(r)).feasible) for one in copies}
    return [*found]


@pytest.mark.parametrize(
    ("shift", "changes", "row"),
    [
        ("N", {"away": [[march(3), None, LEAVE]]}, "N..NN.."),
        ("N", {"away": [[march(3), None, "Day off"]]}, "NN.NN.."),
        ("E", {"away": [[march(3), None, "Other paid", "9:00", "12:00"]]}, "EE.EE.."),
        ("E", {"away": [[march(3), None, "Other paid", "16:00", "18:00"]]}, "EEEEE.."),
        ("E", {"Named_days": [["Name", "From", "Closed"], ["Fair", march(3), "yes"]]}, "EE.EE.."),
    ],
)
@pytest.mark.parametrize("rule", ["Always works", "Repeats"])
def test_a_fixed_pattern_gives_way_just_where_it_must(rule, shift, changes, row):
    keys = [None, shift, "Weekdays"] if rule == "Always works" else ["5 on 2 off", shift, march(1)]
    fewer = (row[:day] + "." + row[day + 1 :] for day in range(7) if row[day] != ".")
    assert passing(sheets([rule, *keys], **changes), row, *fewer) == [row]


def test_a_soft_fixed_pattern_costs_nothing_on_a_sick_day():
    book = sheets(away=[[march(3), None, "Sick"]])
    book["Rules"].append(["high", "Always works", None, "E", "Weekdays"])
    assert pr.check(parse(book), roster("EE.EE..")).cost == 0


@pytest.mark.parametrize(
    ("away", "allowed"),
    [
        ([march(8), march(12), LEAVE], False),
        (["8 March to 12 March", None, "Unpaid"], False),
        (["Mondays", None, "Unavailable"], False),
        ([march(8), None, "Other paid", "7:00", "9:00"], False),
        ([march(8), None, "Other paid", "9:00", "12:00"], True),
        (["Mondays", None, "Day off"], True),
    ],
)
def test_the_last_night_does_not_run_into_the_next_periods_leave(away, allowed):
    rows = "......E", "......N"
    assert passing(sheets(away=[away]), *rows) == [*rows[: 1 + allowed]]


def test_rest_and_days_off_come_before_the_next_periods_study():
    away, rows = [[march(9), None, "Study"]], (".....N.", "......N", "......E")
    assert passing(sheets(AFTER_NIGHTS, away=away), *rows) == [".....N.", "......E"]
    assert passing(sheets(["Least hours of rest", 26], away=away), *rows) == [".....N.", "......E"]
    assert passing(sheets(["Least hours of rest", 25], away=away), *rows) == [*rows]


def test_study_alone_breaks_no_pattern():
    weekend = [[march(6), None, LEAVE], [march(7), None, "Study"]]
    assert passing(sheets(["Whole weekends"], away=weekend), ".......")
    book = sheets(["Days off after each shift", 1], away=[[march(2), march(3), "Study"]])
    assert passing(book, "....E..", "E......", "...E...") == ["....E.."]
    staff = [["Name", "Days before"], ["Ann", "N, N"]]
    book = sheets(AFTER_NIGHTS, away=[[march(2), None, "Study"]], Staff=staff)
    assert passing(book, "..E....", "N......", "E......") == ["..E...."]


def test_a_weekend_off_begins_with_fridays_night_and_may_hold_standby():
    book = sheets(
        ["Alternate weekends", None, None, date(2027, 2, 27)],
        period={"Friday night is weekend": "yes"},
        Shifts=[*SHIFTS, ["B", "8:00", "8:00", 0]],
    )
    assert passing(book, "....E..", "....N..", ".....B.", "......E") == ["....E..", ".....B."]


def test_a_joiners_own_limits_shrink_before_their_leave_counts():
    staff = [["Name", "Least hours", "Most hours", "Start date"], ["Ann", 75, 80, march(8)]]
    book = sheets(away=[[march(8), march(11), LEAVE]], days=(1, 14), Staff=staff)
    assert passing(book, *("." * 11 + end for end in ("...", "E..", "EE."))) == ["." * 11 + "E.."]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*outside the period")
@pytest.mark.parametrize("closed", [[], [["Closed", "Mondays"]]], ids=["open", "closed"])
@pytest.mark.parametrize("in_one_cell", [False, True])
@pytest.mark.parametrize("first", [1, 4, 7])
def test_seven_days_of_leave_are_a_week_whichever_they_are(first, in_one_cell, closed):
    ends = march(first), march(first + 6)
    away = [[f"{ends[0]} to {ends[1]}", None, LEAVE] if in_one_cell else [*ends, LEAVE]]

    def hours(*days):
        book = sheets(away=away, days=days, Staff=FULL_TIME, Named_days=[["Name", "From"], *closed])
        return sum(minutes for _, minutes in parse(book).employees[0].leave_minutes) / 60

    assert {hours(-5, cut) + hours(cut + 1, 20) for cut in range(first, first + 7, 2)} == {37.5}


@pytest.mark.parametrize(
    ("rules", "away", "start", "frozen", "broken"),
    [
        ([AFTER_NIGHTS], [[march(5), None, "Study"]], "NNN....", 3, "nights"),
        ([["Least days in a row", 2]], [[march(4), None, LEAVE]], "..EE...", 3, "in a row"),
        ([["Least shifts", 3], ["Most weekends", 0]], [], "...EE..", 3, "Least shifts"),
        ([["Whole weekends"]], [[march(7), None, LEAVE]], ".....EE", 6, "weekends"),
        ([["Least shifts", 4], ["Most days in a row", 3]], [], "...EE..", 3, "Least shifts"),
        ([["Least shifts", 3], ["Most shifts in any 4 days", 2]], [], "...EE..", 3, "Least shifts"),
    ],
)
def test_what_the_frozen_days_leave_no_way_to_keep_is_let_stand(rules, away, start, frozen, broken):
    instance = parse(sheets(*rules, away=away))
    with pytest.warns(pr.InputWarning, match=f"frozen days already break.*Ann.*{broken}"):
        result = pr.solve(instance, sweeps=50, start=roster(start), freeze_before=frozen)
    assert result.feasible
    assert result.roster["Ann"][:frozen] == roster(start)["Ann"][:frozen]


def test_a_minimum_that_is_still_in_reach_is_kept():
    instance = parse(sheets(["Least shifts", 3], ["Most days in a row", 2]))
    row = pr.solve(instance, sweeps=50, start=roster("......."), freeze_before=3).roster["Ann"]
    assert sum(map(bool, row)) == 3


@pytest.mark.parametrize(
    ("limits", "period"),
    [
        ({"Most hours": 10, "Least hours": 5, "Start date": march(2)}, {}),
        ({"Most weekends": 0}, {"Friday night is weekend": "yes"}),
        ({"Most N shifts": 0}, {}),
    ],
)
def test_any_limit_under_staff_is_accepted_by_its_heading(limits, period):
    book = sheets(period=period, Staff=[["Name", *limits], ["Ann", *limits.values()]])
    accepted = {"Accepted": [["Name", "Rule name"], ["Ann", next(iter(limits))]]}
    assert not pr.check(parse(book), roster("....N..")).feasible
    assert pr.check(parse(book | accepted), roster("....N..")).feasible


def next_week(book, letters):
    Path("a.xlsx").write_bytes(saved(book))
    return pr.next_period("a.xlsx", roster(letters), "b.xlsx")


@pytest.mark.filterwarnings("ignore:.*outside the period")
@pytest.mark.parametrize(
    ("rule", "leave", "letters"),
    [(["Whole weekends"], 7, ".....E"), (["Least nights in a row", 2], 9, "......N")],
)
def test_last_days_that_leave_cuts_short_do_not_block_the_next_period(rule, leave, letters):
    book = sheets(rule, away=[[march(leave), None, LEAVE]], days=(1, len(letters)))
    with pytest.warns(pr.InputWarning, match="'Ann' cannot keep their rules .* let pass"):
        instance = next_week(book, letters)
    assert pr.check(instance, roster("." * len(letters))).feasible


def test_a_last_night_is_never_forgotten_for_a_fixed_morning():
    book = sheets(["Repeats", "4 on 4 off", "E", march(8)])
    with pytest.warns(pr.InputWarning, match="'Ann' cannot keep their rules .* see `info`"):
        assert not pr.check(next_week(book, "......N"), roster("EEEE...")).feasible


@pytest.mark.parametrize(("letters", "balance"), [("EEEE...", -7.5), ("EEEEEE.", 7.5)])
def test_a_balance_outlasts_a_period_of_leave(letters, balance):
    book = sheets(["Contracted hours", 6], away=[[march(8), march(14), LEAVE]], Staff=FULL_TIME)
    with pytest.warns(pr.InputWarning, match="B2: 'Ann' cannot come to their contracted hours"):
        instance = next_week(book, letters)
    for one in (instance, again(instance, "again.json"), again(instance, "again.xlsx")):
        assert pr.solve(one, sweeps=10).hour_balances == {"Ann": balance * 60}


@pytest.mark.parametrize(("stored", "rate"), [(0.25, 5), (1, 20)])
def test_a_percentage_is_read_as_a_spreadsheet_stores_it(stored, rate, tmp_path):
    content = sheets(Staff=[["Name", "Hourly rate"], ["Ann", 20]])
    content["Rules"] += [[None, "Extra pay", stored, "N"], [None, "Extra pay", stored, "E"]]
    book = load_workbook(io.BytesIO(saved(content)))
    book["Rules"]["C2"].number_format = "0%"
    book.save(path := tmp_path / "ward.xlsx")
    assert [rule.rate for rule in pr.read(path).stated if rule.kind == "pay"] == [20, rate, stored]
