"""What a JSON instance means, and that it means the same once it is written again."""

import json
import re
from datetime import date
from pathlib import Path

import numpy as np
import pytest

import parallel_roster as pr
from parallel_roster.api.solving import _result
from parallel_roster.checkpoint.file import from_bytes
from parallel_roster.formats.conversion import converted_instance
from parallel_roster.formats.instances.library import EXAMPLES
from parallel_roster.formats.instances.reading import parse_instance
from parallel_roster.problem.errors import InputError, InputWarning
from parallel_roster.problem.mending.replanning import with_history
from parallel_roster.problem.terms import terms_of
from parallel_roster.problem.validator import check
from parallel_roster.studies.generate import generate, with_more_staff
from tests.benchmark import benchmark_file, needs_benchmark
from tests.general import instance_of, random_roster, random_ward, ward_and_roster
from tests.second_opinion import second_opinion
from tests.terms import people, restated

WARDS = ("medical", "intensive", "doctors", "shop", "hospital")
SMALL = {
    "days": 7,
    "shifts": [{"name": "E", "minutes": 480}, {"name": "N", "minutes": 600}],
    "staff": [{"name": "Ann", "groups": ["senior"]}, {"name": "Bo"}],
}


def again(instance, name="again.json"):
    return parse_instance(converted_instance(instance, Path(name)), name, "again")


@pytest.mark.parametrize("seed", range(120))
def test_check_agrees_with_the_independent_checker(seed):
    document, hidden = ward_and_roster(seed, 1 + seed % 6, 1 + seed % 29, 1 + seed % 4, hard=0.6)
    instance, other = instance_of(document), random_roster(instance_of(document), seed)
    assert check(instance, hidden).feasible
    near = np.random.default_rng(seed).random((6, *hidden.shape)) < 2 / hidden.size
    for roster in (hidden, other, *(np.where(changed, other, hidden) for changed in near)):
        verdict = check(instance, roster)
        assert (verdict.cost, verdict.feasible) == second_opinion(
            "wards", document, instance, roster
        )


@pytest.mark.parametrize("name", WARDS)
def test_the_examples_cost_what_the_independent_checker_says(name):
    instance, document = pr.read(name), json.loads((EXAMPLES / f"{name}.json").read_text())
    verdict = check(instance, roster := random_roster(instance, 0))
    assert (verdict.cost, verdict.feasible) == second_opinion("wards", document, instance, roster)


@pytest.mark.parametrize("seed", range(60))
def test_a_ward_comes_back_from_json(seed):
    document = random_ward(seed, 1 + seed % 5, 1 + seed % 23, 2, history=seed % 2, extras=seed % 3)
    assert again(instance := instance_of(document)) == instance


@pytest.mark.parametrize("name", [*WARDS, "ward"])
def test_an_example_comes_back_from_json(name):
    assert again(instance := pr.read(name)) == instance


@needs_benchmark
@pytest.mark.parametrize("number", [*range(1, 20), 24])
def test_a_benchmark_instance_comes_back_from_json(number):
    instance = pr.read(benchmark_file(number))
    assert again(instance).fingerprint == instance.fingerprint


def test_odd_limits_and_repeated_requests_come_back():
    instance, _ = generate(3, 10, 2, [480], 0)
    first, second, third = people(instance)
    staff = (
        first._replace(max_run=0, min_run=2, min_off=0, caps=(99, 0)),
        second._replace(min_minutes=10**6, max_minutes=10**6, max_weekends=50, min_run=0),
        third._replace(min_minutes=0, max_minutes=10**12, min_run=10**6, max_run=10**7),
    )
    twice = {
        key: tuple(sorted(getattr(terms_of(instance), key) * 2))
        for key in ("on_requests", "off_requests")
    }
    assert again(odd := restated(instance, employees=staff, **twice)) == odd


def test_groups_and_weekdays_are_written_as_such():
    line = {"staff": ["senior"], "shifts": ["N"], "days": ["Sat", "Sun"], "min": 1}
    plain = {"shifts": ["E"], "days": ["Tue"], "min": 1, "max": 1, "under": 9, "over": 1}
    staff = [*SMALL["staff"], {"name": "Cy", "groups": ["senior"]}]
    document = SMALL | {"start": "2027-03-04", "days": 28, "staff": staff, "cover": [plain, line]}
    pr.write("a.json", instance_of(document))
    assert json.loads(Path("a.json").read_text()) == {"version": 1, **document}


def test_posts():
    shifts = [{"name": "E", "minutes": 480, "posts": ["Nurse", "Head"]}, SMALL["shifts"][1]]
    staff = [{"name": "Ann"}, {"name": "Bo", "posts": ["Nurse"]}]
    cover = [{"posts": ["Head"], "min": 1}, {"shifts": ["E"], "min": 2}]
    instance = instance_of(SMALL | {"shifts": shifts, "staff": staff, "cover": cover})
    assert [shift.name for shift in instance.shifts] == ["E/Nurse", "E/Head", "N"]
    assert [employee.caps for employee in people(instance)] == [(7, 7, 7), (7, 0, 7)]
    assert [rule.shifts for rule in instance.stated] == [{1}, {0, 1}]
    assert pr.check(instance, {"Ann": ["E/Head"] * 7, "Bo": ["E/Nurse"] * 7}).feasible
    assert not pr.check(instance, {"Ann": ["E/Nurse"] * 7, "Bo": ["E/Head"] * 7}).feasible


def test_history_and_carried_totals_count():
    rules = [
        {"name": "nights", "kind": "total", "count": "shifts", "max": 3, "cost": 1},
        {"kind": "pattern", "cells": [["N"], ["off"], ["off"], ["E"]], "cost": 10},
    ]
    staff = [{"name": "Ann", "history": ["E", "N", None, "off"], "carried": {"nights": 4}}]
    instance = instance_of(SMALL | {"staff": staff, "rules": rules})
    assert pr.check(instance, {"Ann": ["E", *[None] * 6]}).cost == 2 + 10


@pytest.mark.parametrize("suffix", [".txt", ".ros"])
def test_an_older_format_takes_what_it_can_hold_and_names_the_rest(suffix):
    run = {"name": "five days", "kind": "run", "staff": ["senior"], "max": 5}
    with pytest.warns(
        InputWarning, match="Only .json and .xlsx hold the names of rules and groups"
    ):
        pr.write(f"a{suffix}", instance_of(SMALL | {"rules": [run]}))
    assert people(pr.read(f"a{suffix}"))[0].max_run == 5
    with pytest.raises(InputError, match=f"{suffix} cannot hold these rules: 'five days'"):
        pr.write(f"b{suffix}", instance_of(SMALL | {"rules": [run | {"cost": 1}]}))
    with pytest.raises(InputError, match="cannot hold the history of 'Ann'"):
        pr.write(f"b{suffix}", instance_of(SMALL | {"staff": [{"name": "Ann", "history": ["E"]}]}))


@pytest.mark.parametrize("seed", range(10))
def test_more_staff_keep_every_rule(seed):
    instance = instance_of(random_ward(seed, history=True, extras=True, feasible=False))
    roster = random_roster(instance, seed)
    one = check(instance, roster)
    three = check(again(with_more_staff(instance, 3)), np.tile(roster, (3, 1)))
    assert (three.cost, three.shortfall) == (3 * one.cost, 3 * one.shortfall)


def test_the_manuals_examples():
    page = (Path(__file__).parents[4] / "docs/manual/json.md").read_text("utf-8")
    document = json.loads(re.search(r"(?s)```json\n(.*?)```", page)[1])
    entries = [*map(json.loads, re.findall(r'`(\{"kind.*\})`', page))]
    wishes = [entry for entry in entries if entry["kind"] != "sick"]
    document["leave"] += [entry for entry in entries if entry not in wishes]
    instance = instance_of(document | {"rules": document["rules"] + wishes})
    assert instance.start == date(2027, 3, 1)
    assert {rule.kind for rule in instance.stated} >= {wish["kind"] for wish in wishes} != set()


def test_a_result_is_written_for_an_instance_whose_file_has_a_history():
    stored = Path(__file__).parents[3] / "checkpoint/stored/1-replan.h5"
    run = from_bytes(stored.read_bytes(), "stored")
    pasts = [employee.history for employee in run.instance.employees]
    instance = with_history(run.instance.bare(), pasts)
    assert any(employee.history for employee in again(instance).employees)
    result = _result(run, halted=False)
    pr.write("roster.csv", instance, result)
    assert pr.read("roster.csv", instance) == result.roster
