"""Runs the docs' examples as they are written."""

import os
import re
import subprocess
import sysconfig
import zipfile
from datetime import timedelta
from pathlib import Path

import pytest
from openpyxl import load_workbook

import parallel_roster as pr
from tests.benchmark import benchmark_file, needs_benchmark, referee
from tests.commands import SOME_RANKS, TIMEOUT_SECONDS, WINDOWS, command, facts

ROOT = Path(__file__).parents[1]


def examples(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", (ROOT / page).read_text("utf-8"))


@pytest.mark.slow
def test_the_python_examples():
    blocks = examples("docs/manual/python.md", "python") + examples("README.md", "python")
    script = "\n".join(block for block in blocks if SOME_RANKS or "mpi4py" not in block)
    result = command(ranks=SOME_RANKS and 1, program=("-c", script))
    assert (result.returncode, result.stderr) == (0, "")
    assert sorted(os.listdir()) == ["roster.xlsx"] * bool(SOME_RANKS) + ["ward.csv", "ward.html"]


def test_the_example_that_reads_a_checkpoint():
    facts("ward", "--sweeps", 1)
    exec(*examples("docs/manual/checkpoints.md", "python"), names := {})
    assert names["roster"].shape == (len(names["instance"]["employees"]), 28)


@pytest.mark.slow
def test_the_walk_through_in_a_terminal():
    """Between the commands, it edits the workbook as the page tells the planner to."""
    template, plan, *mend = examples("docs/manual/walk-through.md", "sh")[1].splitlines(True)
    run_script(template + plan)
    book = load_workbook("ward.xlsx")
    monday = book["Period"]["A4"].value
    book["Days off"].append(["Nurse1", monday + timedelta(16), monday + timedelta(17), "Sick"])
    book.save("ward.xlsx")
    assert "The change penalty is" in run_script("".join(mend))
    run_script(plan.replace("ward", "next").replace("roster.", "next-roster."))

    assert {path.stem for path in Path().glob("*.html")} == {"roster", "staff", "next-roster"}
    assert any(employee.carried for employee in pr.read("next.xlsx").employees)
    first, second, third = map(grid_of, ("roster.xlsx", "replan.xlsx", "next-roster.xlsx"))
    assert not any(second["Nurse1"][16:18])
    assert len(second) == 18
    for name, row in second.items():
        assert row[:14] == first[name][:14]
        letters = "".join((cell or ".")[0] for cell in row + third[name])
        assert not re.search(r"N[EL]|N\.[ELN]|LE|[ELN]{6}", letters), name


def run_script(script):
    script = script.replace("--time-limit 5s", "--sweeps 200")  # so that it is repeatable
    path = {"PATH": f"{sysconfig.get_path('scripts')}{os.pathsep}{os.environ['PATH']}"}
    result = subprocess.run(
        " && ".join(script.splitlines()) if WINDOWS else ["bash", "-ec", script],
        shell=WINDOWS,
        capture_output=True,
        text=True,
        env=os.environ | path,
        timeout=TIMEOUT_SECONDS,
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def grid_of(name):
    """With None for an absence, which the sheet shows in brackets."""
    sheet = load_workbook(name)["Roster"].values
    rows = ([None if str(cell).startswith("(") else cell for cell in row] for row in sheet)
    return {row[0]: row[1:29] for row in rows if re.fullmatch(r"\w+[0-9]", str(row[0]))}


def test_links_lead_somewhere():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*/*.md")):
        for name, anchor in re.findall(
            r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
        ):
            target = page.parent / name if name else page
            assert target.exists(), (page.name, name)
            if anchor:
                titles = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
                anchors = [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]
                assert anchor in anchors, (page.name, name, anchor)


@pytest.mark.slow
@needs_benchmark
def test_the_published_rosters_cost_what_the_benchmark_page_says():
    with zipfile.ZipFile(ROOT / "docs/results/rosters.zip") as archive:
        archive.extractall()
    numbers = {int(path.stem.removeprefix("instance")) for path in Path().glob("*.roster")}
    assert numbers == {*range(1, 25)} - {15, 19}
    for number in numbers:
        file, roster = benchmark_file(number), f"instance{number}.roster"
        cost = 40_438 if number == 24 else facts("info", file)["best_known"]
        assert referee(file, roster) == f"cost={cost} violations=0"
