"""What is typed and printed: keys that stop a run, lists of folders, and names in any script."""

import ctypes
import time
from pathlib import Path

import pytest

import parallel_roster as pr
from parallel_roster.system.processes import split_command
from tests.commands import (
    ENDLESS,
    WINDOWS,
    command,
    facts,
    finish,
    interrupt,
    started,
    wait_until,
    windows_only,
)

WARD = (Path(__file__).parents[2] / "instances" / "ward.txt").read_text()


@pytest.mark.parametrize("with_break", [False, pytest.param(True, marks=windows_only)])
def test_a_key_stops_a_run_with_a_checkpoint_and_a_roster(with_break):
    if with_break and hasattr(ctypes.WinDLL("ntdll"), "wine_get_version"):
        pytest.skip("Ctrl-Break does not arrive under Wine: run it on Windows")
    with started(ENDLESS, "--checkpoint", "a.h5", "--time-limit", "1h") as job:
        wait_until(Path("a.h5").exists, job)
        interrupt(job, with_break)
        assert finish(job).returncode == 75
    stored = facts("status", "a.h5")
    assert stored["stop_reason"] == "signal"
    assert facts("check", ENDLESS, "a.roster")["cost"] == stored["cost"]


def test_any_name_can_be_printed_to_a_pipe():
    Path("oddział.txt").write_text(WARD.replace("Nurse2", "Łucja看护"), encoding="utf-8")
    options = ("--sweeps", 1, "--output", "październik/a.csv")
    result = command("oddział.txt", *options)
    assert result.returncode == 0, result.stderr
    assert "Łucja看护" in result.stdout
    assert facts("check", "oddział.txt", "październik/a.csv")["feasible"]


def test_a_name_can_be_printed_in_a_code_page_that_lacks_it():
    result = command("template", "oddział.txt", env={"PYTHONIOENCODING": "cp1252"})
    assert result.returncode == 0, result.stderr
    assert r"oddzia\u0142.txt" in result.stdout


def test_folders_of_instances_are_listed_as_in_path(tmp_path, monkeypatch):
    for name in ("east", "west"):
        Path(name).mkdir()
        Path(name, f"{name}-wing.txt").write_text(WARD)
    folders = (";" if WINDOWS else ":").join(str(tmp_path / name) for name in ("east", "west"))
    monkeypatch.setenv("PARALLEL_ROSTER_INSTANCES", folders)
    for name in ("east-wing", "west-wing"):
        assert facts("info", name)


@windows_only
def test_a_command_keeps_its_backslashes():
    words = split_command(r'"C:\Program Files\mpiexec" -wdir C:\O' + "'Brien")
    assert words == [r"C:\Program Files\mpiexec", "-wdir", r"C:\O'Brien"]


@pytest.mark.parametrize("method", ["guided", "descent", "genetic"])
def test_a_solve_bears_a_clock_that_seldom_ticks(method, monkeypatch):
    """Before Python 3.13, `time.monotonic` on Windows moves only 64 times a second."""
    exact = time.monotonic
    monkeypatch.setattr(time, "monotonic", lambda: exact() // 1)
    assert pr.solve(pr.read(ENDLESS), sweeps=20, method=method).feasible
