"""Names that Windows refuses, and files that another program has open."""

import os
import sys
import threading
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import pytest

from parallel_roster.formats.common.files import write_atomically, write_file
from parallel_roster.system.files import is_held_open, windows_name_fault
from tests.commands import (
    ENDLESS,
    assert_refused,
    command,
    facts,
    finish,
    interrupt,
    started,
    wait_until,
    windows_only,
)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("nul.csv", "nul for a device"),
        ("Aux .old.xlsx", "Aux for a device"),
        (r"C:\plans\com1\a.csv", "com1 for a device"),
        ("at 9:30.csv", "no ':'"),
        ("who?.csv", "no '?'"),
        (r"plans.\a.csv", "at the end"),
    ],
)
def test_a_name_that_windows_cannot_have(name, cause):
    assert cause in windows_name_fault(PureWindowsPath(name))


@pytest.mark.parametrize(
    "name",
    [r"C:\a.csv", r"..\.\a.csv", r"\\host\share\a.csv", r"\\?\C:\a.csv", "ward-Con.ics", "com10"],
)
def test_a_name_that_it_can(name):
    assert windows_name_fault(PureWindowsPath(name)) is None


@windows_only
@pytest.mark.parametrize(
    "option", [("--output", "nul.csv"), ("--output", "at 9:30.csv"), ("--checkpoint", "con.h5")]
)
def test_such_a_name_is_refused_before_the_search(option):
    assert_refused(command(ENDLESS, "--time-limit", "10h", *option), "cannot be written: Windows")


def open_as_excel_does(name, lets_read=True):
    """To read and write, and barring others from writing, renaming and removing."""
    import _winapi
    import msvcrt

    access = _winapi.GENERIC_READ | _winapi.GENERIC_WRITE
    handle = _winapi.CreateFile(name, access, int(lets_read), 0, _winapi.OPEN_EXISTING, 0, 0)
    return os.fdopen(msvcrt.open_osfhandle(handle, 0), "rb")


@windows_only
def test_a_roster_whose_workbook_is_open_goes_beside_it():
    solve = ("ward", "--sweeps", 5, "--output", "roster.xlsx", "--output", "roster.csv")
    for name in ("roster.xlsx", "roster.new1.xlsx"):
        Path(name).write_text("the planner's own")
    with open_as_excel_does("roster.xlsx"):
        result = command(*solve)
    assert "warning: roster.xlsx: it is open in another program" in result.stderr
    assert_refused(result, "open in another program. The roster is in roster.new2.xlsx instead.")
    for name in ("roster.xlsx", "roster.new1.xlsx"):
        assert Path(name).read_text() == "the planner's own"
    assert not list(Path().glob("*.tmp"))
    cost = facts("check", "ward", "roster.new2.xlsx")["cost"]
    assert facts("check", "ward", "roster.csv")["cost"] == cost

    assert facts(*solve)["resumed"]
    assert facts("check", "ward", "roster.xlsx")["cost"] == cost


@windows_only
def test_an_instance_that_is_open_is_read_unless_that_is_barred():
    command("template", "ward.xlsx")
    with open_as_excel_does("ward.xlsx"):
        assert facts("info", "ward.xlsx")
        assert_refused(command("template", "ward.xlsx", "--force"), "open in another program")
    with open_as_excel_does("ward.xlsx", lets_read=False):
        assert_refused(command("info", "ward.xlsx"), "cannot be read: it is open in another")


def test_a_file_that_is_open_for_a_moment_is_replaced():
    path = Path("a.csv")
    path.write_text("old")
    scanner = threading.Timer(0.3, path.open("rb").close)
    scanner.start()
    write_file(path, b"new")
    scanner.join()
    assert path.read_text() == "new"
    assert not is_held_open(path)


@windows_only
def test_a_search_outlasts_a_program_that_holds_its_checkpoint():
    options = ("--checkpoint", "a.h5", "--checkpoint-every", "1s", "--time-limit", "1h")
    with started(ENDLESS, *options) as job:
        wait_until(Path("a.h5").exists, job)
        with Path("a.h5").open("rb"):
            assert any("written: it is open in another program" in line for line in job.stderr)
        assert any("checkpoints are being written again" in line for line in job.stderr)
        interrupt(job)
        assert finish(job).returncode == 75
    assert facts("status", "a.h5")["stop_reason"] == "signal"


@pytest.mark.parametrize("is_supported", [True, False])
def test_macos_is_asked_to_empty_the_drives_cache(monkeypatch, is_supported):
    asked = []

    def fcntl(_, request):
        asked.append(request)
        if not is_supported:
            raise OSError("Operation not supported")

    with monkeypatch.context() as macos:
        macos.setitem(sys.modules, "fcntl", SimpleNamespace(fcntl=fcntl, F_FULLFSYNC=51))
        macos.setattr(sys, "platform", "darwin")
        write_atomically(Path("a.txt"), b"a")
    assert (asked[:1], Path("a.txt").read_bytes()) == ([51], b"a")
