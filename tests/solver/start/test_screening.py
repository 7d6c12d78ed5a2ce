import json
from pathlib import Path

import pytest

import parallel_roster as pr
from parallel_roster.problem.instance import Shift
from parallel_roster.problem.rules.total import Total
from parallel_roster.problem.screening.shortage import is_plainly_impossible
from parallel_roster.solver.start.screening import proven_impossible
from tests.builders import feasible_rows, lenient_employee, random_instance, ward
from tests.commands import command
from tests.general import random_ward
from tests.problem.rules.examples import with_hard_rules
from tests.terms import in_terms, people, restated


def test_it_agrees_with_brute_force():
    found = 0
    for seed in range(30):
        instance = random_instance(seed, 1, 7, [480])
        is_impossible = not feasible_rows(instance, instance.employees[0])
        assert (proven_impossible(instance) is not None) == is_impossible
        found += is_impossible
    assert 0 < found < 30


def test_info_says_what_solving_would_and_loads_no_numba():
    first, *others = people(ward())
    overworked = first._replace(min_minutes=first.max_minutes, max_run=1, min_run=1, min_off=3)
    pr.write("a.txt", restated(ward(), employees=(overworked, *others)))
    with pytest.raises(pr.InfeasibleError) as refusal:
        pr.solve(pr.read("a.txt"), sweeps=1)
    result = command("info", "a.txt", program=("-X", "importtime", "-m", "parallel_roster"))
    assert result.returncode == 0
    assert str(refusal.value) in result.stderr
    assert "numba" not in result.stderr


def test_it_agrees_with_brute_force_on_stated_rules():
    plain = 0
    for seed in range(80):
        instance = with_hard_rules(seed, 7, [480])
        is_impossible = not feasible_rows(instance, instance.employees[0])
        assert (proven_impossible(instance) is not None) == is_impossible
        if is_plainly_impossible(instance, instance.employees[0]):
            assert is_impossible
            plain += 1
    assert plain


def test_people_with_one_contract_are_told_apart_by_their_stated_rules():
    staff = tuple(lenient_employee(7, 1, name=name) for name in ("Ann", "Bo", "Cy"))
    rules = tuple(Total(name=f"{n}", staff=(n - 7,), count="shifts", min=n) for n in (7, 8, 9))
    error = proven_impossible(in_terms(7, (Shift("E", 480),), staff, rules=rules))
    assert [line.split(" (")[0] for line in str(error).split("\n  ")[1:]] == [
        "employee 'Bo' cannot keep the rule '8'",
        "employee 'Cy' cannot keep the rule '9'",
    ]


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (
            {"kind": "pattern", "cells": [["S0"], *[["any"]] * 38, ["S0"]]},
            "blame: the rule 'odd'.",
        ),
        ({"kind": "total", "count": "weekends", "min": 20}, "cannot keep the rule 'odd'"),
    ],
)
def test_info_names_a_stated_rule_that_stands_in_the_way(rule, message):
    document = random_ward(1, 2, 56, hard=0)
    document["rules"].append({"name": "odd", **rule})
    Path("a.json").write_text(json.dumps(document))
    result = command("info", "a.json", program=("-X", "importtime", "-m", "parallel_roster"))
    assert result.returncode == 0
    assert message in result.stderr
    assert "numba" not in result.stderr
