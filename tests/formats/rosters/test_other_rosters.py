"""Rosters that are read as a history, as pins, or without their instance."""

from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings

from parallel_roster.formats.rosters import read_roster
from parallel_roster.formats.rosters.comparison import compare
from parallel_roster.formats.rosters.history import read_history
from parallel_roster.formats.rosters.pins import read_pins
from parallel_roster.formats.rosters.reading import read_any_roster
from parallel_roster.problem.errors import InputError, InputWarning
from parallel_roster.problem.instance import Shift
from parallel_roster.problem.mending.replanning import changes, with_history
from parallel_roster.problem.roster import FREE, OFF, empty_roster
from parallel_roster.problem.validator import check
from parallel_roster.reports.outputs import format_output
from tests.builders import lenient_employee, planted_instance, seeds
from tests.terms import in_terms, people, restated, shift_types

E, N = 0, 1
STAFF = tuple(lenient_employee(7, 2, name=name) for name in ("Zoë", "Bo"))
WEEK = in_terms(7, (Shift("E", 480), Shift("N", 480)), STAFF, start=date(2027, 3, 2))
SUFFIXES = [".roster", ".csv", ".tsv", ".xlsx"]


def saved(text, name="file.csv", encoding="utf-8"):
    Path(name).write_bytes(text.encode(encoding))
    return Path(name)


def written(instance, roster, name):
    Path(name).write_bytes(format_output(Path(name), instance, roster))
    return Path(name)


@pytest.mark.filterwarnings("ignore:before.tsv. does not say how long")
@pytest.mark.parametrize("suffix", SUFFIXES)
@settings(max_examples=12)
@given(seed=seeds)
def test_a_history_of_any_length_gives_its_last_runs(suffix, seed):
    before, roster = planted_instance(seed, 4, 3 + seed % 40, [480, 600])
    roster[:, roster.shape[1] - seed % 3 :] = OFF  # a .roster does not list these days
    start = before.start and before.start + timedelta(before.days)
    staff = tuple(employee._replace(days_off=()) for employee in people(before))
    instance = in_terms(7, shift_types(before), staff, start=start)
    runs = read_history(written(before, roster, f"before{suffix}"), instance)
    assert with_history(instance, runs) == with_history(instance, roster.tolist())


@pytest.mark.parametrize(
    "text",
    [
        "Name,2027-02-26,2027-02-27,2027-02-28,2027-03-01\nZoë,,,E,N\nBo,E,E,,\n",
        "February\n\nNo;Name;26;27;28;1;Sum\n7;bo;e;e;off;-;2\n\n8;ZOË;;;e;n;2\n;Sum;1;1;1;1\n",
        ",Fri,Sat,Sun,Mon\n,26.2.,27.2.,28.2.,1.3.\nGone,X,X,X,X\nZoë,Old,,E,N\nBo,E,E,,\n",
        "Name,27.2.2027,28.2.2027,1.3.2027,2.3.2027\nZoë,,E,N,E\nBo,E,,,N\n",
        "Name,27-Feb,28-Feb,01-Mar,02-Mar\nZoë,,E,N,E\nBo,E,,,N\n",
        "Plan,1,2\nNo,,Name,26.2.,27.2.,28.2.,1.3.\n7,,Zoë,,,E,N\n8,,Bo,E,E,,\n",
        "Name,27,28,1,2\nZoë,,E,N,E\nBo,E,,,N\n",
        "Zoë,,,E,N\nBo,E,E,,\n",
        "\t\tE\tN\nE\tE\t\t\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_a_history_as_people_save_it(text, encoding):
    assert read_history(saved(text, encoding=encoding), WEEK) == [[OFF, E, N], [E, OFF, OFF]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Name,2027-02-26,2027-02-27\nZoë,E,E\nBo,E,E\n", "the day before the period, 2027-03-01"),
        ("Name,2027-03-02,2027-03-03\nZoë,E,E\nBo,E,E\n", "holds 2 days from 2027-03-02"),
        ("Name,0,1\nZoë,E,X\nBo,E,E\n", "line 2, column 3: unknown shift 'X'"),
        ("Name,30-Jan,31-Jan\nZoë,E,E\nBo,E,E\n", "the day before the period"),
        ("Name,Sat,Sun\nZoë,E,E\nBo,E,E\n", "the day before the period"),
        ("Name,Fri,Sat,Sum,Sun,Mon\nZoë,E,E,2,E,E\nBo,E,E,2,E,E\n", "column 4: the days break off"),
        ("Name,0,1\nAl,E,E\n", "names none of the staff"),
        ("E\tE\n", "1 rows without names"),
        ("<Roster></Roster>", "no employees"),
        ("<!DOCTYPE html><html>", "a report cannot be read back"),
    ],
)
def test_a_history_that_does_not_fit_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_history(saved(text), WEEK)


def test_a_form_for_any_month_ends_with_the_month():
    days = ",".join(map(str, range(1, 32)))
    path = saved(f"Name,{days}\nZoë{',' * 28}N,,,\nBo{',' * 27}E,,,,\n")
    assert read_history(path, replace(WEEK, start=date(2027, 3, 1))) == [[OFF, N], [E, OFF]]


def test_an_empty_last_column_without_headings_is_warned_of():
    with pytest.warns(InputWarning, match="is taken to have 3 days"):
        read_history(saved("Zoë,E,N,\nBo,E,E,\n"), WEEK)


def test_xml_of_another_period_is_no_roster_of_this_one():
    path = written(WEEK, empty_roster(WEEK), "a.roster")
    for read in (read_roster, read_pins):
        with pytest.raises(InputError, match="holds 7 days from 2027-03-02, and the instance has"):
            read(path, replace(WEEK, start=date(2027, 3, 9)))


def test_a_last_run_that_a_day_off_cuts_short_is_let_pass():
    staff = (e._replace(min_run=3, days_off=(day,)) for e, day in zip(STAFF, (1, 2), strict=True))
    instance = restated(WEEK, employees=tuple(staff))
    with pytest.warns(InputWarning, match="the last run of 'Zoë' is too short"):
        runs = read_history(saved("Name,0,1\nZoë,,N\nBo,,N\n"), instance)
    verdict = check(with_history(instance, runs), empty_roster(instance))
    assert [(broken.employee, broken.rule) for broken in verdict.violations] == [("Bo", "min_run")]


def test_what_a_history_leaves_open_is_warned_of():
    assign = "<Assign><Day>4</Day><Shift>N</Shift></Assign>"
    path = saved(f"<Roster><Employee ID='Bo'>{assign}</Employee></Roster>")
    with pytest.warns(InputWarning) as warned:
        assert read_history(path, WEEK) == [[], [N, OFF, OFF]]
    assert "is taken to have 7 days" in str(warned[0].message)
    assert "no row for 'Zoë'" in str(warned[1].message)


@pytest.mark.parametrize(
    "text",
    [
        "Name,Date,Shift\nZoë,2027-03-03,N\nBo,4,off\n",
        "Pins\n\nshift;Note;DAY;employee\nn;course;3.3.2027;zoë\n\n-;;day 4;BO\nn;again;1;Zoë\n",
        "Zoë,1,N\nBo,6 March,OFF\n",
        "Employee,0,1,2,3,4,5,6\nBo,,,,,-,,\nZoë,,N,,,,,\n",
        "<Roster><Employee ID='Zoë'><Assign><Day>1</Day><Shift>N</Shift></Assign></Employee>"
        "<Employee ID='Bo'><Assign><Day>4</Day><Shift>-</Shift></Assign></Employee></Roster>",
    ],
)
@pytest.mark.filterwarnings("ignore:.*days are counted from 0")
def test_pins_as_a_list_a_grid_or_xml(text):
    expected = np.full((2, 7), FREE)
    expected[0, 1], expected[1, 4] = N, OFF
    assert read_pins(saved(text), WEEK).tolist() == expected.tolist()


def test_a_grid_of_pins_needs_only_the_rows_that_have_some():
    pins = read_pins(saved("Employee,0,1,2,3,4,5,6\nBo,E,,,,,,\n"), WEEK)
    assert np.argwhere(pins != FREE).tolist() == [[1, 0]]
    with pytest.raises(InputError, match="unknown employee 'Zoe'"):
        read_pins(saved("Employee,0,1,2,3,4,5,6\nZoe,,off,,,,,\n"), WEEK)
    with pytest.warns(InputWarning, match="holds no pins"):
        read_pins(saved("Name,Date,Shift\n"), WEEK)


def test_all_mistakes_in_pins_are_listed():
    text = "Name,Date,Shift\nZoe,0,E\nBo,7,E\nBo,2027-04-01,E\nBo,1,\nBo,2,E\nBo,2,N\nBo,3,X\n"
    with pytest.raises(InputError) as error:
        read_pins(saved(text), WEEK)
    causes = ["did you mean 'Zoë'", "between 0 and 6", "outside the period", "write 'off'"]
    causes += ["line 7, column 3: 'Bo' has two different pins on 2027-03-04", "unknown shift 'X'"]
    _, *lines = str(error.value).splitlines()
    assert [cause in line for cause, line in zip(causes, lines, strict=True)] == [True] * 6


@pytest.mark.parametrize("suffixes", [(".roster", ".xlsx"), (".csv", ".roster"), (".tsv", ".tsv")])
@settings(max_examples=10)
@given(seed=seeds)
def test_a_comparison_needs_no_instance(suffixes, seed):
    instance, old = planted_instance(seed, 5, 3 + seed % 40, [480, 600])
    new = planted_instance(seed + 1, 5, instance.days, [480, 600])[1]
    if suffixes[0] == ".tsv":
        staff = (e._replace(name=str(n)) for n, e in enumerate(instance.employees, start=1))
        instance = restated(instance, employees=tuple(staff))
    files = written(instance, old, f"a{suffixes[0]}"), written(instance, new, f"b{suffixes[1]}")
    found = compare(*map(read_any_roster, files))
    assert found == (
        (instance.days, None if suffixes[0] == ".tsv" else instance.start),
        [*changes(instance, old, new)],
    )


@pytest.mark.parametrize("others", ["Al,,,\nBo,7,,8", "Al,E,7,\nBo,7,,8"])
def test_shifts_that_are_named_by_figures_are_no_totals(others):
    old, new = (read_any_roster(saved(f"Name,0,1,2\n{others}\nCy,,{n},\n")) for n in (7, 8))
    assert compare(old, new).changes == [("Cy", 1, "7", "8")]


def test_a_comparison_sees_past_how_a_file_was_saved():
    old = read_any_roster(saved("Name,0,1,2\nZoë,E,,N\nBo,E,E,\n"))
    new = read_any_roster(saved("Week\nName;1;2;3;Sum\nBO;e;e;off;2\nZoë;e;n;n;3\nSum;2;2;1\n"))
    assert compare(old, new).changes == [("Zoë", 1, None, "n")]
    with pytest.raises(InputError, match="not of the same period"):
        compare(old, read_any_roster(saved("Name,0,1\nZoë,E,\nBo,E,E\n")))
    with pytest.raises(InputError, match="--instance"):
        compare(old, read_any_roster(saved("E\t\tN\nE\tE\t\n")))
