import re
from pathlib import Path

import pytest

import parallel_roster as pr
from parallel_roster.formats.rosters import read_roster
from parallel_roster.problem.errors import InputError, InputWarning
from parallel_roster.reports.terminal_grid import grid_lines
from tests.commands import command, facts
from tests.formats.instances.inrc2.tiny import NAME, SOLUTION_0, SOLUTION_1, edit
from tests.terms import restated


def solution():
    return pr.read("solution", pr.read(NAME))


def test_a_folder_is_written_as_the_competition_wants_it():
    pr.write("out/", pr.read(NAME), solution())
    written = {path.name: path.read_bytes().decode() for path in Path("out").iterdir()}
    assert written == {"sol-week0.txt": SOLUTION_0, "sol-week1.txt": SOLUTION_1}


@pytest.mark.parametrize("name", ["a.csv", "a.tsv", "a.xlsx", "a.roster"])
def test_every_format_keeps_the_posts(name):
    pr.write(name, pr.read(NAME), solution())
    assert pr.read(name, pr.read(NAME)) == solution()
    assert solution()["Ann"][0] == "Early/Head"


def test_the_terminal_shortens_shifts_and_posts_to_fit():
    instance = pr.read(NAME)
    *_, ann, _, _, key, _ = grid_lines(instance, read_roster(Path("solution"), instance))
    assert ann.split()[:8] == ["Ann", "EH", "EN", ".", ".", ".", "LH", "."]
    assert key == "A cell holds the shift (E Early, L Late) and then the post (H Head, N Nurse)."


def test_the_organisers_names_and_a_solvers_notes_are_read():
    expected = solution()
    edit("week1.txt", "Late Nurse\n", "Late Nurse\n\nCost = 480\nSOLUTION\n")
    for week in (0, 1):
        Path(f"solution/sol-week{week}.txt").rename(f"solution/Sol-tiny-{1 - week}-{week}.txt")
    assert solution() == expected


def test_assignments_beyond_those_announced_are_not_dropped_in_silence():
    edit("week0.txt", "= 4", "= 3")
    with pytest.warns(InputWarning, match="sol-week0.txt, line 8: ignored from here on"):
        assert solution()["Bo"][0] is None


def test_a_skill_that_the_nurse_lacks_is_a_broken_rule_about_the_post():
    edit("week0.txt", "Ann Sat", "Bo Sat")
    (found,) = pr.check(pr.read(NAME), "solution").violations
    assert found == ("Bo", 5, "post", "is on Late/Head, but may not fill the post Head")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Ann Tue", "Ann Mon", "line 6: nurse 'Ann' has two assignments on Mon"),
        ("Ann Tue", "Anne Tue", "line 6: unknown employee 'Anne'; did you mean 'Ann'?"),
        ("Late Head", "Late Hed", "line 7: unknown shift 'Late/Hed'; did you mean 'Late/Head'?"),
        ("Late Head", "Late", "line 7: expected a nurse, a day, a shift and a skill"),
        ("= 4", "= 5", "line 4: announces 5 assignments, and 4 lines follow"),
        ("0 tiny", "1 tiny", "line 2: is for week 1, and the file's name says week 0"),
    ],
)
def test_a_mistake_names_its_file_and_line(old, new, message):
    edit("week0.txt", old, new)
    with pytest.raises(InputError, match=re.escape(f"sol-week0.txt, {message}")):
        solution()


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("notes.txt", "there is no 'sol-week1.txt'"),
        ("sol-week2.txt", "the last week is week 1"),
        ("Sol-tiny-0-0.txt", "are both week 0"),
    ],
)
def test_each_week_needs_one_file(name, message):
    Path("solution/sol-week1.txt").rename(f"solution/{name}")
    with pytest.raises(InputError, match=message):
        solution()


def test_no_folder_is_written_that_would_not_read_back():
    instance, roster = pr.read(NAME), solution()
    Path("solution/sol-week2.txt").touch()
    with pytest.raises(InputError, match=r"holds 'sol-week2\.txt' of another solution"):
        pr.write("solution", instance, roster)
    ann, *others = instance.employees
    renamed = restated(instance, employees=(ann._replace(name="Ann Lee"), *others))
    roster["Ann Lee"] = roster.pop("Ann")
    with pytest.raises(InputError, match="cannot hold the name 'Ann Lee'"):
        pr.write("out", renamed, roster)


def test_the_commands_take_folders():
    solved = facts(NAME, "--sweeps", 100, "--output", "out/")
    assert Path(solved["checkpoint"]) == Path(f"checkpoints/{NAME}-guided-seed0.h5")
    assert facts("check", NAME, "out", "--bound", solved["checkpoint"])["cost"] == solved["cost"]
    assert command("report", NAME, "out/").returncode == 0
    assert "<small>Head</small>" in Path("out.html").read_text()
    kept = ("--start", "solution", "--change-penalty", 1000, "--output", "kept.csv")
    facts(NAME, "--sweeps", 1, *kept)
    assert command("convert", "kept.csv", "kept", "--instance", NAME).returncode == 0
    assert facts("diff", "solution", "kept")["changes"] == []
