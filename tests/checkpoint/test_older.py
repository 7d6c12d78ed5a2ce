"""Stored checkpoints of each format, which every later version must go on from."""

import shutil
from pathlib import Path

import pytest

import parallel_roster as pr
from parallel_roster.checkpoint.file import from_bytes
from parallel_roster.solver.proof.appraiser import proven_bound
from parallel_roster.solver.state.tree import Phase
from tests.commands import facts

STORED = Path(__file__).with_name("stored")


def stored(path):
    return from_bytes(Path(path).read_bytes(), "stored")


@pytest.mark.parametrize("name", ["2-general", "2-tree", "2-in-a-stage", "3-mixed"])
def test_its_bound_is_still_proved_and_it_resumes(name):
    old = stored(shutil.copy(STORED / f"{name}.h5", "old.h5"))
    state, bound = old.state, old.state.bound
    assert proven_bound(old.instance, bound.proof) == bound.priced > 0

    options = {"seed": state.settings.seed, "sweeps": state.sweeps + 200}
    result = pr.solve(old.instance, checkpoint="old.h5", **options)
    assert result.sweeps > state.sweeps or result.stop_reason == "optimal"
    assert result.feasible
    assert bound.value <= result.lower_bound <= result.cost <= state.best.cost
    new = stored("old.h5").state
    assert new.milestones[: len(state.milestones)] == state.milestones
    assert new.bound.history[: len(bound.history)] == bound.history


def test_the_exact_search_goes_on_from_its_open_nodes():
    old = stored(shutil.copy(STORED / "2-tree.h5", "old.h5"))
    tree = old.state.bound.tree
    assert tree.phase is Phase.BRANCHING
    assert len(tree.nodes) > 1
    pr.solve(old.instance, checkpoint="old.h5", sweeps=2 * old.state.sweeps)
    later = stored("old.h5").state.bound.tree
    assert later.numbering == tree.numbering  # or the nodes would have been given up
    assert later.solved > tree.solved


def test_a_stage_of_the_bound_that_was_under_way_begins_again():
    old = stored(shutil.copy(STORED / "2-in-a-stage.h5", "old.h5"))
    assert not old.state.bound.busy
    pr.solve(old.instance, checkpoint="old.h5", sweeps=old.state.sweeps + 50)
    assert stored("old.h5").state.bound.stages == old.state.bound.stages + 1


def test_clock_rules_and_breaches_that_stand_keep_their_meaning():
    old = stored(STORED / "3-clock.h5")
    assert proven_bound(old.instance, old.state.bound.proof) == old.state.best.cost == 5562
    found = facts("status", STORED / "3-clock.h5")
    assert (found["cost"], found["wage_bill"], found["feasible"]) == (5242, 2529.38, True)
    assert [one["rule"] for one in found["accepted"]] == ["Most days in a row"]
    assert [one["rule"] for one in found["past_violations"]] == ["Least hours of rest", "absence"]
