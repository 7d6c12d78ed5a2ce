"""The guided method on instances with any rules."""

import json
from pathlib import Path

import pytest

import parallel_roster
from parallel_roster.checkpoint.file import Checkpoint, from_bytes, to_bytes
from parallel_roster.problem.errors import InfeasibleError, InputError
from parallel_roster.solver.proof.appraiser import proven_bound
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits
from tests.brute_force import best_score
from tests.commands import command, facts
from tests.general import instance_of, random_ward
from tests.solver.runs import begin, solve


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(24))
def test_a_tiny_instance_ends_at_its_optimum_with_a_bound_below_it(seed):
    staff, days, shifts = ((2, 4, 2), (2, 7, 1), (3, 4, 1))[seed % 3]
    document = random_ward(seed, staff, days, shifts, feasible="rows", history=seed % 2)
    instance = instance_of(document)
    state, best = solve(instance, Settings(seed=seed), Limits(sweeps=4000)), best_score(instance)
    assert state.best.score.packed == best
    if state.bound.proof is not None:
        assert state.bound.priced == proven_bound(instance, state.bound.proof)
        assert state.bound.score.packed <= best


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_a_ward_built_around_a_feasible_roster_gets_one(seed):
    document = random_ward(seed, 8, 21, 3, rules=14, history=seed % 2, extras=seed % 3 == 0)
    instance = instance_of(document)
    result = parallel_roster.solve(instance, sweeps=250)
    verdict = parallel_roster.check(instance, result)
    assert (verdict.violations, verdict.cost) == ((), result.cost)


@pytest.mark.slow
def test_a_run_that_is_stored_and_resumed_again_and_again_ends_the_same():
    instance, limits = parallel_roster.read("medical"), Limits(sweeps=100)
    whole, state = solve(instance, Settings(), limits), None
    while not (search := begin(instance, Settings(), limits, state)).reason_to_stop():
        for _ in range(3):  # the first only prepares a proof that is due
            if not search.reason_to_stop():
                search.advance()
        stored = Checkpoint(instance, search.snapshot(), limits, ranks=1, stop=None)
        state = from_bytes(to_bytes(stored), "memory").state
    assert (state.best.roster == whole.best.roster).all()
    assert state.bound.exact == whole.bound.exact


@pytest.mark.slow
def test_any_number_of_ranks_gives_the_same_roster_and_bound():
    options = ("medical", "--sweeps", 100, "--batch", 4, "--teams", 2)
    runs = [
        facts(*options, "--checkpoint", f"{ranks}.h5", "--output", f"{ranks}.csv", ranks=ranks)
        for ranks in (1, 4)
    ]
    assert Path("1.csv").read_text() == Path("4.csv").read_text()
    assert runs[0]["lower_bound"] == runs[1]["lower_bound"] > 0
    checked = command("check", "medical", "4.csv", "--bound", "4.h5")
    assert checked.returncode == 0, checked.stderr


def test_hard_cover_that_cannot_be_met_still_gives_the_best_roster():
    staff, shifts = [{"name": "A"}, {"name": "B"}], [{"name": "D", "minutes": 480}]
    document = {"version": 1, "start": "2027-03-01", "days": 7, "shifts": shifts, "staff": staff}
    document |= {"leave": [{"staff": ["A"], "days": [2]}], "cover": [{"min": 2}]}
    Path("short.json").write_text(json.dumps(document))
    result = command("short.json", "--sweeps", 100, "--output", "short.csv", "--json")
    assert result.returncode == 1, result.stderr
    assert [found["day"] for found in json.loads(result.stdout)["violations"]] == [2]
    assert Path("short.csv").read_text().count("D") >= 13


def test_a_replan_keeps_its_frozen_days_and_pins_and_changes_little():
    instance = parallel_roster.read("medical")
    plan = parallel_roster.solve(instance, sweeps=100).roster
    name, day = next((n, d) for n, row in plan.items() for d in range(12, 20) if row[d] == "E")
    options = {"change_penalty": 20, "freeze_before": 7, "pins": {(name, day): None}}
    result = parallel_roster.solve(instance, sweeps=250, start=plan, **options)
    assert parallel_roster.check(instance, result).feasible
    assert result.roster[name][day] is None
    assert all(change.day >= 7 for change in result.changes)
    assert len(result.changes) <= 15


def test_someone_who_can_have_no_row_is_named_with_the_rules_that_conflict():
    document = random_ward(0, rules=0) | {"requests": []}
    document["rules"] = [
        {"name": "short runs", "kind": "run", "max": 1, "staff": ["P1"]},
        {"name": "many shifts", "kind": "total", "count": "shifts", "min": 8, "staff": ["P1"]},
    ]
    with pytest.raises(InfeasibleError, match="P1") as refusal:
        parallel_roster.solve(instance_of(document), sweeps=10)
    assert "short runs" in str(refusal.value)
    assert "many shifts" in str(refusal.value)


def test_the_papers_methods_refuse_a_rule_by_name():
    with pytest.raises(InputError, match=r"--method descent .* cannot keep .*'"):
        parallel_roster.solve(parallel_roster.read("medical"), method="descent", sweeps=1)
