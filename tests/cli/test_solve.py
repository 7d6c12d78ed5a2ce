import json
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import click
import pytest

from parallel_roster.cli.context import Duration
from tests.commands import ENDLESS, SOME_RANKS, assert_refused, command, facts, posix_only

WARD = (Path(__file__).parents[2] / "instances" / "ward.txt").read_text()


def test_the_ward_is_solved_and_the_roster_checks_out():
    result = facts("WARD", "--time-limit", "0.5s", "--output", "out/ward.roster", ranks=SOME_RANKS)
    assert (result["feasible"], result["resumed"]) == (True, False)
    assert result["stop_reason"] in ("time_limit", "optimal")  # the second on a fast machine
    assert 0 < result["cost"] == sum(result["costs"].values())
    checked = facts("check", "ward", "out/ward.roster")
    assert (checked["cost"], checked["feasible"]) == (result["cost"], True)


def test_a_run_with_no_limit_ends_with_a_proof():
    summary = command("ward").stdout
    assert "No roster can cost less than 5: this one is optimal." in summary
    assert str(Path("checkpoints/ward-guided-seed0.roster")) in summary


def test_beyond_the_exact_searchs_reach_it_stalls_and_says_so():
    summary = command(ENDLESS).stdout
    assert "too large for the exact search, or its costs are too high" in summary
    assert "had stalled" in summary


def test_check_lists_broken_rules_and_exits_with_1():
    assign = "<Assign><Day>7</Day><Shift>E</Shift></Assign>"
    Path("a.roster").write_text(f"<Roster><Employee ID='Senior2'>{assign}</Employee></Roster>")
    result = command("check", "ward", "a.roster", "--json")
    assert result.returncode == 1
    assert "Senior2, day 7: works E on a day off" in result.stderr
    assert json.loads(result.stdout)["feasible"] is False


def test_an_impossible_instance_names_the_employee():
    Path("w.txt").write_text(WARD.replace("Nurse2,E=28|L=28", "Nurse2,E=3|L=3"))
    assert_refused(command("w.txt", ranks=SOME_RANKS), "'Nurse2'", exit_code=3)


@pytest.mark.parametrize("option", ["--output", "--checkpoint"])
@pytest.mark.parametrize("path", ["file/below.roster", "."])
def test_a_path_that_cannot_be_written_is_refused_before_the_search(option, path):
    Path("file").touch()
    assert_refused(command("ward", "--time-limit", "10h", option, path), "cannot be written")


@posix_only
def test_a_terminal_gets_a_live_line():
    screen, terminal = os.openpty()
    arguments = [sys.executable, "-m", "parallel_roster", ENDLESS, "--time-limit", "1.5s"]
    shown = b""
    with subprocess.Popen(arguments, stderr=terminal, env=os.environ | {"TERM": "xterm"}):
        os.close(terminal)
        with suppress(OSError):  # how Linux says that the other side has closed
            while chunk := os.read(screen, 4096):
                shown += chunk
    os.close(screen)
    assert b"sweeps/s" in shown
    assert b"\x1b[2K" in shown  # the line is erased, to be drawn again


def test_help_loads_nothing_slow():
    result = command("--help", program=("-X", "importtime", "-m", "parallel_roster"))
    assert "--time-limit" in result.stdout
    assert not any(name in result.stderr for name in ("numpy", "numba", "h5py", "mpi4py", "rich"))


@pytest.mark.parametrize(
    ("text", "seconds"),
    [("90", 90), ("0.2s", 0.2), ("10m", 600), ("1H 30min", 5400), ("1-02:00:05", 93605)],
)
def test_durations(text, seconds):
    assert Duration().convert(text, None, None) == seconds


@pytest.mark.parametrize("text", ["", "0", "-1s", "soon", "nan", "10:00", "5ms"])
def test_what_is_no_duration(text):
    with pytest.raises(click.BadParameter):
        Duration().convert(text, None, None)
