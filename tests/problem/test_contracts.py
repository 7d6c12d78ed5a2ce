from dataclasses import replace
from pathlib import Path
from random import Random

import numpy as np
import pytest

import parallel_roster as pr
from parallel_roster.formats.instances.json import reader
from parallel_roster.formats.rosters.history import read_history
from parallel_roster.problem.contracts import beyond_benchmark, contracts_of, normalised
from parallel_roster.problem.errors import InputWarning
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.mending.replanning import with_history
from parallel_roster.problem.terms import Terms, with_terms
from parallel_roster.problem.validator import check, row_violations
from tests.general import instance_of, random_roster, random_ward
from tests.terms import people, restated


def nearly_plain(seed):
    """A ward in which each person has one hard rule that a contract can, or can almost, say."""
    dice = Random(seed)
    document = random_ward(seed, 8, 9, 1 + seed % 3, rules=0, hard=0, feasible=False)
    for person in document["staff"]:
        n, shifts = dice.randint(0, 4), dice.choice([{}, {}, {"shifts": ["S0"]}])
        limits = dice.choice([{"min": n}, {"max": n}, {"min": n, "max": n + 2}])
        minutes = {key: 700 * value + 900 for key, value in limits.items()}
        rule = dice.choice(
            [
                {"kind": "run", **limits, **shifts},
                {"kind": "run", "shifts": ["off"], **limits},
                {"kind": "total", "count": "minutes", **minutes, **shifts},
                {"kind": "total", "count": "shifts", **limits, **shifts},
                {"kind": "total", "count": "weekends", "max": n // 3, **shifts},
            ]
        )
        if dice.random() < 0.5:
            rule["name"] = person["name"]
            person["carried"] = {person["name"]: dice.randint(-2, 2)} if "count" in rule else {}
        document["rules"].append(rule | {"staff": [person["name"]]})
    document["rules"] += [{"kind": "pattern", "cells": [["S0"], ["work"]]}] * (seed % 4 == 0)
    document["requests"].append({"staff": ["P0"], "days": [2], "wanted": False})
    document["cover"] += [{"shifts": ["S0"], "days": ["Mon"], "min": 3, "under": 7}] * 2
    return document


def pasts(instance, seed):
    rows = random_roster(replace(instance, days=30), seed + 1000).tolist()
    return [row[Random(seed + n).randint(0, 30) :] for n, row in enumerate(rows)]


def with_whole_history(instance, rows):
    staff = zip(instance.employees, rows, strict=True)
    return restated(instance, employees=tuple(e._replace(history=tuple(row)) for e, row in staff))


def outcome(instance, roster):
    verdict, rows = check(instance, roster), zip(instance.employees, roster.tolist(), strict=True)
    broken = [any(row_violations(instance, employee, row)) for employee, row in rows]
    return verdict.cost, verdict.shortfall, broken


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_normalising_and_a_shortened_history_change_no_rosters_cost(seed, monkeypatch):
    monkeypatch.setattr(reader, "normalised", lambda instance: instance)
    document = nearly_plain(seed) if seed % 3 else random_ward(seed, 4, 16, extras=True)
    stated = instance_of(document)
    unnamed, every = normalised(stated), normalised(stated, named=True)
    assert len(every.stated) <= len(unnamed.stated) < len(stated.stated)
    assert [r for r in unnamed.stated if r.name] == [r for r in stated.stated if r.name]
    for trial in range(10):
        roster, rows = random_roster(stated, seed + trial), pasts(stated, seed + trial)
        for index, employee in enumerate(people(unnamed)):
            roster[index, list(employee.days_off)] = OFF
        expected = outcome(with_whole_history(stated, rows), roster)
        for instance in (stated, unnamed, every):
            assert outcome(with_history(instance, rows), roster) == expected


@pytest.mark.parametrize("seed", range(10))
def test_a_history_file_gives_all_that_the_rules_look_back_on(seed):
    instance = replace(instance_of(random_ward(seed)), start=None)
    before = replace(instance, days=30)
    roster = random_roster(before, seed)
    names = [[before.shift_name(cell) or "" for cell in row] for row in roster.tolist()]
    lines = [",".join([e.name, *row]) for e, row in zip(before.employees, names, strict=True)]
    with open("before.csv", "w") as file:
        file.write("\n".join([",".join(["Name", *map(str, range(30))]), *lines]))
    free = restated(instance, employees=tuple(e._replace(days_off=()) for e in people(instance)))
    rows = read_history(Path("before.csv"), free)
    assert with_history(free, rows) == with_history(free, roster.tolist())


def test_the_files_own_history_stays_for_those_whom_another_leaves_out():
    staff = [{"name": name, "history": ["E", "E"]} for name in ("Ann", "Bo")]
    rules = [{"kind": "run", "max": 2, "cost": 1}]
    shifts = [{"name": "E", "minutes": 480}]
    instance = instance_of({"days": 1, "shifts": shifts, "staff": staff, "rules": rules})
    assert check(instance, np.zeros((2, 1), np.int16)).cost == 2
    with pytest.warns(InputWarning, match="'Bo', who keep the instance's own history"):
        verdict = pr.check(instance, {"Ann": ["E"], "Bo": ["E"]}, history={"Ann": ["E", None]})
    assert verdict.cost == 1


def test_a_rule_joins_the_contract_of_each_person_for_whom_one_can_say_it():
    staff, shifts = [{"name": "Ann"}, {"name": "Bo"}], [{"name": "E", "minutes": 480}]
    rules = [
        {"kind": "run", "max": 2, "staff": ["Bo"]},
        {"kind": "run", "min": 3, "name": "long runs"},
        {"kind": "run", "max": 4, "cost": 1, "staff": ["Ann"]},
    ]
    instance = instance_of({"days": 7, "shifts": shifts, "staff": staff, "rules": rules})
    contracts, (long_runs, soft) = contracts_of(instance), instance.stated
    assert [contract.min_run for contract in contracts.of] == [3, 1]
    assert contracts.others == ((soft,), (long_runs,))
    assert beyond_benchmark(instance) == (long_runs, soft)


@pytest.mark.parametrize("seed", range(30))
def test_a_row_keeps_its_rules_exactly_if_it_keeps_its_contract_and_the_others(seed):
    instance = instance_of(nearly_plain(seed))
    bans, contracts, others = contracts_of(instance)
    own = tuple(replace(rule, staff=(n,)) for n, rules in enumerate(others) for rule in rules)
    split = with_terms(replace(instance, rules=own), Terms(bans, contracts))
    for trial in range(10):
        roster = random_roster(instance, seed + trial)
        for index, contract in enumerate(contracts):
            roster[index, list(contract.days_off)] = OFF
        assert outcome(split, roster)[2] == outcome(instance, roster)[2]
