"""Rounds: what they find must not depend on resumes, on pauses, or on who else uses HiGHS."""

import numpy as np
import pytest

from parallel_roster.checkpoint.schema import read_tree, stored_tree
from parallel_roster.parallel.communicator import Solo
from parallel_roster.problem.validator import check, score_of
from parallel_roster.solver.proof.exact import model
from parallel_roster.solver.proof.exact.search import ExactSearch
from parallel_roster.solver.state.tree import Phase, Tree
from tests.commands import command
from tests.solver.proof.exact import runs
from tests.solver.proof.exact.problems import problem

BRANCHY = [(11, 2, 3), (30, 2, 4), (38, 2, 4)]  # seed, staff and days

AFTER_ANOTHER_PROGRAM = """
import highspy
from tests.solver.proof.exact.problems import problem
from tests.solver.proof.exact.runs import prove

other = highspy.Highs()
other.setOptionValue("threads", 3)
other.addVar(0, 1)
other.run()

def is_quick(tree):
    assert tree.solved < 200  # without prices it takes many thousands

prove(*problem(4, staff=4, days=10), between=is_quick)
"""


@pytest.fixture
def many_rounds(monkeypatch):
    runs.weaken_root(monkeypatch)
    runs.shorten_rounds(monkeypatch)


@pytest.mark.usefixtures("many_rounds")
@pytest.mark.parametrize("case", BRANCHY)
def test_storing_the_tree_after_every_round_changes_nothing(case):
    whole = runs.prove(*problem(*case))
    resumed = runs.prove(*problem(*case), between=lambda tree: read_tree(*stored_tree(tree)))
    assert whole.tree.rounds > 4
    assert (resumed.score, resumed.tree.solved) == (whole.score, whole.tree.solved)
    assert np.array_equal(resumed.tree.gains, whole.tree.gains)


@pytest.mark.usefixtures("many_rounds")
def test_nodes_that_another_version_has_numbered_are_searched_again():
    def renumbered(tree):
        if tree.solved and not spoilt:
            spoilt.append(tree)
            attributes, arrays = stored_tree(tree)
            arrays["splits"] = arrays["splits"] + [10**6, 0, 0]
            return read_tree(attributes | {"numbering": "another"}, arrays)

    spoilt, case = [], problem(*BRANCHY[0])
    assert runs.prove(*case, between=renumbered).score == runs.prove(*case).score
    assert spoilt[0].nodes


@pytest.mark.usefixtures("many_rounds")
def test_it_pauses_within_a_round_and_claims_nothing_until_the_round_ends():
    instance, roster = problem(*BRANCHY[0])
    score, exact = (
        score_of(check(instance, roster)).packed,
        ExactSearch(instance, Tree(), 2, Solo()),
    )
    exact.begin_round(score)
    for _ in range(3):
        assert exact.advance(0, score) is None
        assert (exact.tree.busy, exact.bound(score)) == (True, 0)


def test_an_instance_that_is_too_large_is_left_with_no_claim(monkeypatch):
    monkeypatch.setattr(model, "MOST_ARCS", 100)
    instance, roster = problem(4, staff=4, days=10)
    score, exact = (
        score_of(check(instance, roster)).packed,
        ExactSearch(instance, Tree(), 2, Solo()),
    )
    exact.begin_round(score)
    exact.advance(60, score)
    assert (exact.tree.phase, exact.bound(score)) == (Phase.OUT_OF_REACH, 0)


def test_highs_still_works_after_another_program_has_set_its_threads(request):
    env = {"PYTHONPATH": str(request.config.rootpath)}
    result = command(program=("-c", AFTER_ANOTHER_PROGRAM), env=env)
    assert result.returncode == 0, result.stderr
