"""A wrong proof is the worst fault, so these compare with optima that were found otherwise."""

import json
import subprocess
import sys
from collections import Counter
from importlib.util import find_spec
from pathlib import Path

import pytest

from parallel_roster.problem.limits import HARD_PENALTY
from parallel_roster.problem.terms import terms_of
from parallel_roster.solver.proof.exact import root, search
from tests.brute_force import best_score
from tests.solver.proof.exact import runs
from tests.solver.proof.exact.problems import FAMILIES, problem, reweighted
from tests.terms import restated

MOST_NODES = 60  # a few searches would take minutes
HANDICAPS = {
    "none": [],
    "weak root": [runs.weaken_root, runs.shorten_rounds],
    "spoilt HiGHS": [runs.weaken_root, runs.spoil_highs],
}


def proofs(monkeypatch, instance, roster, handicaps=HANDICAPS):
    for name in handicaps:
        with monkeypatch.context() as patch:
            patch.setattr(root, "ASCENT_STEPS", (40, 10))  # which is plenty at this size
            patch.setattr(search, "LEAST_HAND_WORK", 40_000)
            for handicap in HANDICAPS[name]:
                handicap(patch)
            yield name, runs.prove(instance, roster, most_nodes=MOST_NODES)


def agrees(proved, optimum):
    """A search that was cut short must not have claimed too much either."""
    is_sound = proved.highest_bound <= optimum <= proved.score
    return is_sound and (proved.score == optimum or not proved.is_finished)


@pytest.mark.parametrize(
    "seeds",
    [
        range(20),
        *(pytest.param(range(n, n + 50), marks=pytest.mark.slow) for n in range(20, 320, 50)),
    ],
    ids=str,
)
def test_it_finds_and_proves_what_brute_force_finds(monkeypatch, seeds):
    improved = branched = short = 0
    finished = Counter()
    for seed in seeds:
        instance, roster = problem(seed, staff=2, days=4 if seed % FAMILIES == 2 else 3)
        optimum = best_score(instance)
        for name, proved in proofs(monkeypatch, instance, roster):
            assert agrees(proved, optimum), (seed, name)
            finished[name] += proved.is_finished
            branched += proved.tree.solved > 2
        improved += optimum < proved.start
        short += optimum >= HARD_PENALTY
    assert improved >= len(seeds) // 2
    assert branched >= len(seeds) // 4
    assert short
    assert finished["none"] >= 0.8 * len(seeds)
    assert min(finished.values()) >= 0.4 * len(seeds)


@pytest.mark.slow
@pytest.mark.skipif(not find_spec("ortools"), reason="no ortools: install the bench extra")
@pytest.mark.parametrize("first", range(0, 200, 50))
def test_it_finds_and_proves_what_cp_sat_does(monkeypatch, first):
    seeds, size = range(first, first + 50), {"staff": 3, "days": 7, "may_fall_short": False}
    optima = subprocess.run(
        [
            sys.executable,
            "-m",
            "tests.solver.proof.exact.cp_sat_optima",
            json.dumps([[*seeds], size]),
        ],
        cwd=Path(__file__).parents[4],
        check=True,
        capture_output=True,
        timeout=250,
    ).stdout
    branched, finished = 0, Counter()
    for seed, optimum in zip(seeds, json.loads(optima), strict=True):
        instance, roster = problem(seed, **size)
        for name, proved in proofs(monkeypatch, instance, roster, ("none", "weak root")):
            assert agrees(proved, optimum), (seed, name)
            finished[name] += proved.is_finished
            branched += proved.tree.solved > 2
    assert branched >= 5
    assert min(finished.values()) >= 0.4 * len(seeds)


@pytest.mark.parametrize("factor", [7, 9973])
def test_a_common_factor_of_the_weights_only_multiplies_the_optimum(factor):
    for seed in (4, 8, 16):
        instance, roster = problem(seed, staff=4, days=10)
        heavy = runs.prove(reweighted(instance, factor), roster)
        assert heavy.score == factor * runs.prove(instance, roster).score


def test_a_gain_of_one_is_found_beside_weights_of_a_million():
    for seed in (4, 8, 16, 20, 28, 32):
        instance, roster = problem(seed, staff=2, days=4)
        lopsided = reweighted(instance, 10_001)
        lopsided = restated(lopsided, on_requests=terms_of(instance).on_requests)
        assert runs.prove(lopsided, roster).score == best_score(lopsided)
