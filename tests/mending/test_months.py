"""From one period's workbook and roster to the next one's workbook."""

from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path

import pytest
from openpyxl import load_workbook

import parallel_roster as pr
from tests.commands import assert_refused, command, facts
from tests.formats.instances.test_workbook import saved

MARCH = date(2027, 3, 1)
LAW = "Most hours in any seven days"
WEEKLY = {"Ann": 37.5, "Bo": 37.5, "Cy": 30, "Di": 37.5, "Ed": 22.5}
SHEETS = {
    "Period": [["First day", "Last day"], [MARCH, date(2027, 3, 31)]],
    "Shifts": [["Shift", "Starts", "Ends"], ["D", "8:00", "18:00"], ["N", "21:00", "7:00"]],
    "Staff": [["Name", "Hours per week", "Start date", "End date"], *map(list, WEEKLY.items())],
    "Days off": [
        ["Name", "From", "To", "Kind"],
        ["Cy", date(2027, 3, 8), date(2027, 3, 9), "Annual leave"],
        ["Bo", date(2027, 3, 29), date(2027, 4, 4), "Annual leave"],
    ],
    "Requests": [
        ["Name", "Date", "Wish"],
        ["Ann", "12 March", "not work"],
        ["Ed", "Mon", "not work"],
    ],
    "Cover": [
        ["Day", "Shift", "People needed"],
        ["Every day except 2027-03-26", "D", 1],
        ["2027-03-26; 2027-03-27", "N", 0],
        ["Every day", "N", 1],
    ],
    "Rules": [
        ["Rule", "How much", "How important"],
        ["Least hours of rest", 11, "must"],
        [LAW, 48, "must"],
        ["Fair share of nights", None, "low"],
    ],
    "Accepted": [["Name", "Rule name", "Date"]],
}


def write(name, sheets):
    Path(name).write_bytes(saved(sheets))


def edit(name, title, *rows, **cells):
    book = load_workbook(name)
    for row in rows:
        book[title].append(row)
    for address, value in cells.items():
        book[title][address] = value
    book.save(name)


def rows_of(name, title):
    return [row for row in load_workbook(name)[title].values if any(row)][1:]


def plan(book, output, *options):
    return facts(book, "--sweeps", 150, "--output", output, *options)


def long_week(instance, roster):
    """The first free day on which one more shift would break nothing but the 48 hours."""
    for name, day in ((name, day) for day in range(3, 12) for name in roster):
        longer = roster | {
            name: [cell or "D" * (n == day) or None for n, cell in enumerate(roster[name])]
        }
        if {violation.rule for violation in pr.check(instance, longer).violations} == {LAW}:
            return name, day, longer
    pytest.fail("nobody works four shifts in a week")


@pytest.mark.filterwarnings("ignore::parallel_roster.InputWarning")
def test_a_ward_goes_through_three_months_and_its_hours_add_up():
    write("march.xlsx", SHEETS)
    plan("march.xlsx", "m0.csv")

    # A shift beyond the 48 hours is agreed, and someone else then calls in sick.
    name, day, roster = long_week(
        march := pr.read("march.xlsx"), pr.read("m0.csv", pr.read("march.xlsx"))
    )
    pr.write("m1.csv", march, roster)
    assert command("check", "march.xlsx", "m1.csv").returncode == 1
    edit("march.xlsx", "Accepted", [name, LAW.lower(), MARCH + timedelta(day)])
    assert {one["employee"] for one in facts("check", "march.xlsx", "m1.csv")["accepted"]} == {name}
    sick, on = next((who, d) for d in range(16, 28) for who in roster if roster[who][d])
    edit("march.xlsx", "Days off", [sick, MARCH + timedelta(on), None, "Sick"])
    options = (
        "--start",
        "m1.csv",
        "--freeze-before",
        2,
        "--change-penalty",
        50,
        "--output",
        "m.html",
    )
    assert plan("march.xlsx", "march.csv", *options)["accepted"]
    assert "Accepted breaches" in Path("m.html").read_text()

    # In April one joins, one leaves, and two swap.
    assert command("next", "march.xlsx", "march.csv", "april.xlsx").returncode == 0
    edit("april.xlsx", "Staff", ["Flo", 37.5, date(2027, 4, 12)], D5=date(2027, 4, 18))
    plan("april.xlsx", "a0.csv")
    april = pr.read("april.xlsx")
    duties = (d for d, cell in enumerate(pr.read("a0.csv", april)["Ann"]) if cell)
    answers = ((d, facts("who-can", "april.xlsx", "a0.csv", d, "Ann")["options"]) for d in duties)
    on, number = next(
        (d, n) for d, found in answers for n, o in enumerate(found, 1) if o["kind"] == "swap"
    )
    facts("who-can", "april.xlsx", "a0.csv", on, "Ann", "--make", number, "--output", "april.csv")

    made = command("next", "april.xlsx", "april.csv", "may.xlsx")
    assert "'Di' has left, with a balance of" in made.stderr
    plan("may.xlsx", "may.csv")

    employed = {"Di": [31, 18, 0], "Flo": [0, 19, 31]}
    leave = {"Cy": [12, 0, 0], "Bo": [22.5, 15, 0]}
    balances, whole = dict.fromkeys([*WEEKLY, "Flo"], 0), {}
    for number, (month, days) in enumerate({"march": 31, "april": 30, "may": 31}.items()):
        instance, found = pr.read(f"{month}.xlsx"), facts("check", f"{month}.xlsx", f"{month}.csv")
        assert (instance.start, instance.days) == (date(2027, 3 + number, 1), days)
        for employee in instance.employees:
            who, row = employee.name, pr.read(f"{month}.csv", instance)[employee.name]
            whole[who] = whole.get(who, [None] * 31 * (who == "Flo")) + row
            if not (on_staff := employed.get(who, [days] * 3)[number]):
                assert not any(row)
                continue
            assert employee.carried_into("Contracted hours") == balances[who]
            hours = 10 * sum(map(bool, row)) + leave.get(who, [0] * 3)[number]
            expected = balances[who] + 60 * (hours - WEEKLY.get(who, 37.5) * on_staff / 7)
            if (who, month) == (sick, "march"):
                expected += min(max(-expected, 0), 600)
            balances[who] = found["hour_balances"][who]
            assert balances[who] == pytest.approx(expected, abs=1)
    for who, row in whole.items():  # the rules hold across the boundaries too
        assert ("N", "D") not in pairwise(row)
        assert all(sum(map(bool, row[d : d + 7])) <= 4 for d in range(20, 86)), who


@pytest.fixture
def march():
    write("march.xlsx", SHEETS)
    idle = {name: [None] * 31 for name in WEEKLY} | {"Ann": [None] * 30 + ["N"]}
    pr.write("r.csv", pr.read("march.xlsx"), idle)
    return "next", "march.xlsx", "r.csv"


def test_what_is_over_goes_and_all_else_stays(march):
    before = Path("march.xlsx").read_bytes()
    result = command(*march, "april.xlsx")
    assert (result.stdout, result.stderr) == (
        "The workbook for 2027-04-01 to 2027-04-30 is in april.xlsx.\n",
        "",
    )
    assert Path("march.xlsx").read_bytes() == before
    assert [row[0] for row in rows_of("april.xlsx", "Days off")] == ["Bo"]
    assert rows_of("april.xlsx", "Requests") == [("Ed", "Mon", "not work")]
    assert rows_of("april.xlsx", "Cover") == [("Every day", "D", 1), ("Every day", "N", 1)]
    assert rows_of("april.xlsx", "Staff")[0][-1].endswith("off, N")
    assert ("Ed", "Contracted hours", "-99:39") in rows_of("april.xlsx", "Carried")


def test_the_length_may_be_chosen(march):
    assert pr.next_period("march.xlsx", "r.csv", "a.xlsx", until=date(2027, 4, 4)).days == 4
    assert_refused(command(*march, "b.xlsx", "--until", "2027-03-31"), "begins on 2027-04-01")


@pytest.mark.parametrize("target", ["march.xlsx", "r.csv"])
def test_nothing_is_overwritten(march, target):
    before = Path(target).read_bytes()
    assert_refused(command(*march, target), target)
    assert Path(target).read_bytes() == before


@pytest.mark.slow
@pytest.mark.parametrize("options", [(), ("--for", "doctors"), ("--for", "restaurant")], ids=str)
def test_a_template_goes_on_with_no_warning(options):
    command("template", "a.xlsx", *options)
    plan("a.xlsx", "r.xlsx")
    result = command("next", "a.xlsx", "r.xlsx", "b.xlsx")
    assert (result.returncode, result.stderr) == (0, "")
    one, other = pr.read("a.xlsx"), pr.read("b.xlsx")
    assert (other.start, other.days) == (one.start + timedelta(one.days), one.days)
    assert all(employee.history for employee in other.employees)
    assert plan("b.xlsx", "s.xlsx")["feasible"]
