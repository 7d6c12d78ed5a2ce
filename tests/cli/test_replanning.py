from pathlib import Path

import numpy as np
import pytest

from parallel_roster.formats.instances.reading import read_instance
from parallel_roster.formats.rosters import format_roster, read_roster
from parallel_roster.problem.roster import OFF
from tests.benchmark import benchmark_file, needs_benchmark, referee
from tests.builders import ward
from tests.commands import SOME_RANKS, assert_refused, command, facts
from tests.solver.start.test_start import start
from tests.terms import people


@pytest.fixture
def plan():
    roster = start(ward())
    Path("plan.csv").write_bytes(format_roster(ward(), roster, ".csv"))
    return roster


@pytest.mark.slow
def test_all_options_together_hold_on_two_ranks_and_after_a_resume(plan):
    day = 10 + int(np.flatnonzero(plan[0, 10:] != OFF)[0])
    Path("pins.csv").write_text(f"Name,Day,Shift\nSenior1,{day},off\n")
    Path("past.csv").write_text("Name,0,1\n" + "".join(f"{e.name},,\n" for e in ward().employees))
    options = ["--start", "plan.csv", "--change-penalty", 50, "--freeze-before", 3]
    options += ["--pin", "pins.csv", "--history", "past.csv"]
    first = facts("ward", *options, "--sweeps", 1, ranks=SOME_RANKS)
    run = facts("ward", *options, "--sweeps", 200, "--output", "new.xlsx", "--output", "new.html")
    assert (first["resumed"], run["resumed"]) == (False, True)
    assert run["outputs"] == ["new.xlsx", "new.html"]

    roster = read_roster(Path("new.xlsx"), ward())
    assert roster[0, day] == OFF
    assert (roster[:, :3] == plan[:, :3]).all()
    assert run["change_penalty"] == 50 * len(run["changes"]) == 50 * (roster != plan).sum()
    assert facts("diff", "plan.csv", "new.xlsx")["changes"] == run["changes"]
    assert facts("diff", "plan.csv", "new.xlsx", "--instance", "ward")["new_cost"] == run["cost"]
    checked = facts("check", "ward", "new.xlsx", *options, "--bound", run["checkpoint"])
    assert checked["lower_bound"] == run["lower_bound"] <= run["cost"] + run["change_penalty"]
    assert_refused(command("check", "ward", "--bound", run["checkpoint"]), "differs in its --start")
    assert f"Senior1, day {day}: " in command("status", run["checkpoint"]).stdout


def test_check_judges_the_boundary(plan):
    rows = "".join(f"{employee.name},N,N,N,N,N\n" for employee in ward().employees)
    Path("past.csv").write_text(f"Name,1,2,3,4,5\n{rows}")
    result = command("check", "ward", "plan.csv", "--history", "past.csv")
    assert result.returncode == 1
    assert "day 0: E may not follow N" in result.stdout
    assert "in a row with the period before, at most 5 allowed" in result.stdout


def test_pins_that_cannot_be_kept_are_explained_once():
    Path("pins.csv").write_text("Nurse2,3,N\nNurse2,4,E\nNurse2,20,L\n")
    result = command("ward", "--pin", "pins.csv", ranks=SOME_RANKS)
    assert_refused(result, "'Nurse2'", "'N' on day 3 and the pinned 'E' on day 4,", exit_code=3)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["ward", "--change-penalty", 5], "need --start"),
        (["ward", "--start", "plan.csv", "--freeze-before", 40], "--freeze-before: the day"),
        (["ward", "--history", "plan.csv", "--output", "plan.csv"], "would be lost"),
        (["ward", "--start", "plan.csv", "--output", "./plan.csv"], "would be lost"),
        (["report", "ward", "plan.csv", "--output", "plan.pdf"], ".html"),
    ],
)
def test_bad_options_are_refused(plan, arguments, words):
    assert_refused(command(*arguments), words)


@pytest.mark.parametrize("arguments", ["report ward", "check ward", "convert a.csv b.csv"])
def test_a_missing_argument_is_one_message_under_a_launcher(arguments):
    assert_refused(command(*arguments.split(), ranks=SOME_RANKS))


@needs_benchmark
def test_two_sick_days_on_instance_12_move_few_people():
    plan = Path(facts(benchmark_file(12), "--sweeps", 2000)["roster"])
    text, instance = benchmark_file(12).read_text(), read_instance(benchmark_file(12))
    row = read_roster(plan, instance)[0]
    day = next(day for day in range(7, 27) if OFF not in row[day : day + 2])
    days_off = f"\nA,{','.join(map(str, people(instance)[0].days_off))}\n"
    Path("sick.txt").write_text(text.replace(days_off, f"{days_off[:-1]},{day},{day + 1}\n"))
    run = facts("sick.txt", "--start", plan, "--change-penalty", 10, "--sweeps", 1000)
    assert 2 <= len(run["changes"]) <= 25
    assert str(run["cost"]) in referee("sick.txt", run["roster"])
    assert "infeasible" not in referee("sick.txt", run["roster"]).lower()
