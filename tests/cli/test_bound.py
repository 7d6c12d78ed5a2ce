from dataclasses import replace
from pathlib import Path

import pytest

from parallel_roster.checkpoint.file import from_bytes, to_bytes
from tests.benchmark import benchmark_file, needs_benchmark
from tests.commands import SOME_RANKS, assert_refused, command, facts

SMALL = Path(__file__).parents[1] / "checkpoint" / "stored" / "instance.txt"


def test_a_bound_is_resumed_and_verified_and_a_false_claim_is_caught():
    early = facts("bound", SMALL, "--time-limit", "0.001s", ranks=SOME_RANKS)
    assert early["stop_reason"] == "time_limit"
    result = facts("bound", SMALL)
    assert (result["stop_reason"], result["resumed"]) == ("converged", True)
    assert 0 < result["lower_bound"] < facts(SMALL, "--sweeps", 100)["cost"]
    path = Path(result["checkpoint"])
    assert facts("check", SMALL, "--bound", path)["lower_bound"] == result["lower_bound"]
    assert_refused(command("check", "ward", "--bound", path), "another instance")

    run = from_bytes(path.read_bytes(), "")
    run.state.bound.milestones.append(run.state.bound.milestones[-1]._replace(cost=99999))
    path.write_bytes(to_bytes(replace(run)))
    verdict = command("check", SMALL, "--bound", path)
    assert verdict.returncode == 1
    assert "claims 99,999, which its prices do not prove" in verdict.stdout


def test_a_check_says_which_part_of_an_exact_proof_it_has_verified():
    run = facts(SMALL)
    assert (run["stop_reason"], run["exact_search"]["phase"]) == ("optimal", "closed")
    arguments = ("check", SMALL, run["roster"], "--bound", run["checkpoint"])
    checked = facts(*arguments)
    assert checked["lower_bound"] < checked["claimed_bound"] == run["cost"]
    assert not checked["claim_verified"]
    said = command(*arguments).stdout
    assert f"The run claims {run['cost']}: the rest comes from its exact search" in said
    assert "optimal" not in said


@needs_benchmark
def test_a_run_stops_when_it_meets_its_bound():
    result = facts(benchmark_file(4), ranks=SOME_RANKS)
    assert (result["stop_reason"], result["cost"], result["gap"]) == ("optimal", 1716, 0)
    verdict = command("check", benchmark_file(4), result["roster"], "--bound", result["checkpoint"])
    assert "No roster can cost less than 1,716: this one is optimal." in verdict.stdout


@pytest.mark.parametrize("method", ["guided", "descent"])
def test_a_run_stops_within_the_gap(method):
    result = facts("ward", "--gap", "99,9%", "--time-limit", "1h", "--method", method)
    assert result["stop_reason"] == "gap"
    assert result["gap"] == (result["cost"] - result["lower_bound"]) / result["cost"] <= 0.999


@pytest.mark.parametrize("text", ["0.5", "-1%", "101%", "nan%"])
def test_a_gap_must_be_a_percentage(text):
    assert_refused(command("ward", "--gap", text), "not a percentage")
