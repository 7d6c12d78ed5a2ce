"""Checkpoints that the first release wrote, when an empty limit on runs was the horizon."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import parallel_roster as pr
from parallel_roster.checkpoint.resume import conflicts, with_limits_lifted
from parallel_roster.checkpoint.store import CheckpointStore
from parallel_roster.problem.instance import OFF, Instance
from parallel_roster.problem.mending.replanning import with_history
from tests.commands import TIMEOUT_SECONDS, started

CASES = Path(__file__).parents[1] / "formats" / "cases"
PLAIN, AFTER_HISTORY = "long-run-guided-seed0.h5", "long-run-5e5f0ade-guided-seed0.h5"


def load(name):
    return CheckpointStore(CASES / name, pytest.fail).load()


def after_three_shifts():
    return with_history(pr.read(CASES / "long-run.xlsx"), [[OFF, 0, 0, 0]])


def test_without_a_history_the_run_is_the_same():
    old, instance = load(PLAIN), pr.read(CASES / "long-run.xlsx")
    assert with_limits_lifted(old, instance) is old
    assert not list(conflicts(old, instance, old.state.settings))


def test_after_a_history_the_roster_is_kept_and_the_proof_is_not():
    old, instance = load(AFTER_HISTORY), after_three_shifts()
    new = with_limits_lifted(old, instance)
    assert (old.state.lower_bound, old.finished) == (100, True)
    assert (new.state.lower_bound, new.finished, new.state.best.cost) == (None, False, 100)
    assert not list(conflicts(new, instance, old.state.settings))


def test_a_limit_that_is_put_in_makes_another_run():
    old, instance = load(AFTER_HISTORY), after_three_shifts()
    assert Instance.from_json(instance.as_json, "", instance.start) == instance
    new = with_limits_lifted(replace(old, instance=instance), old.instance)
    (conflict,) = conflicts(new, old.instance, old.state.settings)
    assert "limits on days in a row" in conflict


def test_the_same_command_resumes_and_finds_the_better_roster():
    Path("checkpoints").mkdir()
    shutil.copy(CASES / AFTER_HISTORY, "checkpoints")
    options = "--history", CASES / "long-run-history.csv", "--time-limit", "5s", "--json"
    with started(CASES / "long-run.xlsx", *options) as process:
        out, err = process.communicate(timeout=TIMEOUT_SECONDS)
    assert "Resuming" in err
    assert json.loads(out)["cost"] == 0
