"""What a planner does from month to month: fair shares, a sick call and an edit."""

import json
from collections import Counter
from pathlib import Path

import pytest

import parallel_roster as pr
from tests.commands import SOME_RANKS, assert_refused, command, facts
from tests.general import instance_of

WEEKEND = [day for day in range(28) if day % 7 > 4]
NINE = {
    "start": "2027-03-01",
    "days": 28,
    "shifts": [{"name": "D", "minutes": 480}, {"name": "N", "minutes": 600}],
    "staff": [{"name": f"P{n}"} for n in range(9)],
    "cover": [
        {"shifts": ["D"], "min": 3, "max": 3, "under": 100, "over": 100},
        {"shifts": ["N"], "min": 2, "max": 2, "under": 100, "over": 100},
    ],
    "rules": [
        {"kind": "pattern", "cells": [["N"], ["D"]]},
        {"kind": "run", "min": 2, "max": 5},
        {"name": "nights", "kind": "fair", "count": "shifts", "shifts": ["N"], "cost": 10},
        {"name": "weekends", "kind": "fair", "count": "shifts", "days": ["Sat", "Sun"], "cost": 10},
    ],
}


def test_nine_equal_people_differ_by_one_at_most_and_the_balance_evens_that_out():
    nights, weekends, ward = Counter(), Counter(), NINE
    for _ in range(2):
        result = pr.solve(instance_of(ward), sweeps=400)
        for name, row in result.roster.items():
            nights[name] += row.count("N")
            weekends[name] += sum(row[day] is not None for day in WEEKEND)
        for counts in (nights, weekends):
            assert max(counts.values()) - min(counts.values()) == 1
        ward = NINE | {"staff": [{"name": n, "carried": b} for n, b in result.balances.items()]}
    assert (nights.total(), weekends.total()) == (2 * 56, 2 * 40)


def test_a_shortage_spreads_over_the_days_if_cover_is_squared():
    ward = NINE | {
        "days": 7,
        "staff": NINE["staff"][:3],
        "cover": [{"shifts": ["D"], "min": 3, "under": 10, "squared": True}],
        "requests": [{"days": ["Sat", "Sun"], "wanted": False, "cost": 3}],
        "rules": [{"kind": "total", "count": "shifts", "max": 5}],
    }
    roster = pr.solve(instance_of(ward), sweeps=200).roster
    assert min(column.count("D") for column in zip(*roster.values(), strict=True)) == 2


@pytest.mark.parametrize("name", ["", "the contract"], ids=["in the contract", "stated"])
def test_a_sick_call_needs_no_edit_of_a_contract(name):
    ward = NINE | {
        "days": 7,
        "staff": NINE["staff"][:2],
        "cover": [{"shifts": ["D"], "min": 1, "under": 100}],
        "rules": [
            {"name": name, "kind": "run", "min": 3},
            {"name": name, "kind": "total", "count": "minutes", "min": 1920, "max": 2400},
        ],
    }
    plan = {"P0": [None, None, None, "D", "D", "D", "D"], "P1": ["D"] * 4 + [None] * 3}
    replan = {"start": plan, "freeze_before": 5, "change_penalty": 1, "sweeps": 50}
    away = {"staff": ["P0"], "days": [4, 5]}
    with pytest.warns(pr.InputWarning) as warned:  # plain leave excuses nothing
        pr.solve(instance_of(ward | {"leave": [away]}), **replan)
    assert any("works 2 in a row, at least 3 needed" in str(one.message) for one in warned)
    sick = instance_of(ward | {"leave": [away | {"kind": "sick"}]})
    result = pr.solve(sick, **replan)
    assert result.roster["P0"] == [None, None, None, "D", None, None, "D"]
    assert pr.check(sick, result).feasible
    with pytest.raises(pr.InputError, match="cannot keep 'sick'"):
        pr.solve(sick, method="descent", sweeps=1)


def test_after_an_edit_the_same_command_plans_again_and_keeps_the_old_checkpoint():
    Path("a.json").write_text(json.dumps(NINE))
    solve, stored = ("a.json", "--sweeps", 20), Path("checkpoints/a-guided-seed0.h5")
    first = facts(*solve, "--output", "cal/a.ics")
    assert first["balances"]["P0"].keys() == {"nights", "weekends"}
    assert (Path(first["roster"]).suffix, len([*Path("cal").iterdir()])) == (".roster", 9)
    written = stored.read_bytes()

    Path("a.json").write_text(json.dumps(NINE | {"rules": NINE["rules"][:-1]}))
    assert_refused(command(*solve, "--checkpoint", stored), "belongs to another run")
    again = command(*solve, ranks=SOME_RANKS)
    assert again.returncode == 0
    assert "has changed in its rules (weekends), so this one starts again" in again.stderr
    assert f"is now {Path('checkpoints/a-guided-seed0.old1.h5')}" in again.stderr
    assert "Balances to carry" in again.stdout
    assert stored.with_suffix(".old1.h5").read_bytes() == written
    assert_refused(command(*solve, "--batch", 7), "--batch")
