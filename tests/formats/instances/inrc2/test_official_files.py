import csv
import subprocess
import sys
import zipfile
from ast import literal_eval
from pathlib import Path

import numpy as np
import pytest

import parallel_roster as pr
from parallel_roster.problem.errors import InputError, InputWarning
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.validator import check
from parallel_roster.reports.outputs import write_output
from parallel_roster.studies.inrc2 import bench_names, best_seen
from tests.benchmark import SHARED, needs_data

pytestmark = needs_data("inrc2")
DATA = SHARED / "inrc2"
EXAMPLE = "n005w4_0_1-2-3-3"


@pytest.mark.slow
def test_each_published_roster_has_its_listed_cost_which_the_bench_knows():
    _, *rows = csv.reader((DATA / "published.csv").read_text().splitlines())
    assert [name for name, _ in rows] == bench_names()
    for name, cost in rows:
        instance = pr.read(DATA / name)
        verdict = pr.check(instance, DATA / "solutions" / name)
        assert (verdict.cost, verdict.violations) == (int(cost), ()), name
        assert best_seen(instance.fingerprint) == int(cost), f"inrc2.csv is out of date for {name}"


def test_our_published_roster_is_below_the_best_seen():
    name = "n110w4_1_0-1-6-4"
    with zipfile.ZipFile(Path(__file__).parents[4] / "docs/results/rosters.zip") as archive:
        archive.extractall()
    program = [sys.executable, DATA / "referee.py", name, name]
    said = subprocess.run(program, capture_output=True, text=True, timeout=60).stdout
    assert said.splitlines()[-1] == "cost=2520 violations=0"
    assert best_seen(pr.read(DATA / name).fingerprint) == 2530


def test_each_rule_costs_what_the_organisers_validator_says():
    costs = pr.check(pr.read(DATA / EXAMPLE), DATA / "examples" / EXAMPLE).rule_costs
    runs = [f"{shift} shifts in a row" for shift in ("Early", "Late", "Night")]
    assert sum(map(costs.pop, [*runs, "working days in a row"])) == 465
    assert costs == {
        "total shifts": 320,
        "days off in a row": 330,
        "requests": 70,
        "weekends worked": 210,
        "whole weekends": 60,
        "wanted cover": 240,
    }


def test_a_solution_of_another_instance_is_noticed():
    with pytest.warns(InputWarning, match="is named for week data 1, and n005w4_0_9-2-3-3 has 9"):
        pr.check(pr.read(DATA / "n005w4_0_9-2-3-3"), DATA / "examples" / EXAMPLE)
    with pytest.raises(InputError, match="line 2: is for the scenario 'n005w4', not for 'n021w4_2"):
        pr.check(pr.read(DATA / "n021w4_0_1-2-3-3"), DATA / "examples" / EXAMPLE)


@pytest.mark.slow
@pytest.mark.parametrize("scenario", sorted(path.name for path in DATA.glob("instances/*")))
def test_every_file_is_read_and_a_random_roster_costs_what_the_referee_says(scenario):
    weeks, chance = int(scenario[-1]), np.random.default_rng(0)
    for history in (2, 1, 0):
        numbers = (str((history * weeks + week) % 10) for week in range(weeks))
        instance = pr.read(DATA / f"{scenario}_{history}_{'-'.join(numbers)}")
    cells = chance.integers(0, len(instance.shifts), (len(instance.employees), instance.days))
    roster = np.where(chance.random(cells.shape) < 0.4, OFF, cells).astype(np.int16)
    write_output(Path("out"), instance, roster)
    program = [sys.executable, DATA / "referee.py", instance.name, "out"]
    said = subprocess.run(program, capture_output=True, text=True, timeout=60).stdout
    *_, costs, closing = said.splitlines()
    verdict = check(instance, roster)
    assert closing.endswith(f"violations={len(verdict.violations)}")
    # Where the floor is missed, the referee charges nothing for the wanted cover.
    of_rows = sum(cost for rule, cost in literal_eval(costs).items() if rule != "cover")
    assert verdict.cost - verdict.costs.under_cover == of_rows
    declared = (DATA / "instances" / scenario / f"Sc-{scenario}.txt").read_text().split()[2]
    assert Path("out/sol-week0.txt").read_text().split()[2] == declared
