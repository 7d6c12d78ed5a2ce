"""Small files whose rosters are wrong unless the clock is heeded."""

import pytest

import parallel_roster as pr
from tests.cases import CASES
from tests.commands import command


def solved(name):
    result = pr.solve(pr.read(CASES / name), sweeps=200)
    assert result.feasible
    return result


def test_no_night_runs_into_leave():
    roster = solved("night-into-leave.xlsx").roster
    assert (roster["Nurse1"][1], roster["Nurse2"][1]) == (None, "N")


def test_study_comes_after_the_days_off_that_follow_nights():
    assert solved("study-day.xlsx").roster["Nurse1"] == ["N", *[None] * 6]


def test_nobody_is_in_two_places():
    assert sum(map(bool, solved("two-places.xlsx").roster["Nurse1"])) == 1


def test_people_are_together_or_apart_by_the_clock():
    (violation,) = pr.check(pr.read(CASES / "overlap.xlsx"), CASES / "overlap.csv").violations
    assert "Nurse1 and Nurse2 are together for 8" in str(violation)


def test_rest_is_an_hour_shorter_when_the_clocks_go_forward():
    verdict = pr.check(pr.read(CASES / "clock-change.xlsx"), CASES / "clock-change.csv")
    (violation,) = verdict.violations
    assert "has 10 h" in str(violation)


def test_the_same_shift_all_week():
    result = solved("same-all-week.xlsx")
    assert result.cost == 0
    for row in result.roster.values():
        assert all(len({*row[day : day + 7]} - {None}) == 1 for day in range(0, len(row), 7))


@pytest.mark.parametrize("name", ["after-midnight.ros", "seconds.ros"])
def test_published_ways_of_writing_times(name):
    assert solved(name).cost == 0


def test_a_shift_with_only_a_start_goes_to_a_workbook():
    assert command("convert", CASES / "start-only.json", "x.xlsx").returncode == 0
    assert pr.read("x.xlsx").shifts == pr.read(CASES / "start-only.json").shifts
