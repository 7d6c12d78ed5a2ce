"""The exact search as part of a solve."""

import itertools
import random
import time
from dataclasses import replace
from pathlib import Path

import pytest

from parallel_roster.checkpoint.file import from_bytes
from parallel_roster.formats.instances.reading import format_instance
from parallel_roster.parallel.communicator import Solo
from parallel_roster.problem.scores import Score
from parallel_roster.solver import exact_turns
from parallel_roster.solver.encoding import encode
from parallel_roster.solver.exact_turns import ExactTurns
from parallel_roster.solver.guided.team import Guided
from parallel_roster.solver.state.search_state import Bound, Milestone
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits, Stop
from parallel_roster.solver.state.tree import Phase, Tree
from tests.builders import rough_problem, ward
from tests.commands import SOME_RANKS, facts, finish, interrupt, kill_all, started, wait_until
from tests.solver.runs import begin, solve

CHECKPOINT = Path("a.h5")
# The solver with no other bound. The exact search begins early, gets most time, and has to branch.
HANDICAPPED = """
from parallel_roster.cli.main import main
from parallel_roster.solver.proof.exact import root, search
from parallel_roster.solver import driver, exact_turns

driver.Search._stage_is_due = lambda self: False
exact_turns.FIRST_SWEEP, exact_turns.PAYING_SHARE = 200, 1000
exact_turns.LEAST_SHARE = exact_turns.STALE_SHARE = exact_turns.MOST_SHARE = 1000
search.LEAST_HAND_WORK = search.MOST_HAND_WORK = 20_000
root.FOLDED_ARCS = 0
"""
SLOWED = """
import time
begin = search.ExactSearch.begin_round
search.ExactSearch.begin_round = lambda *arguments: (begin(*arguments), time.sleep(0.1))
"""
PROGRAM, SLOW_PROGRAM = (("-c", f"{HANDICAPPED}{more}main()") for more in ("", SLOWED))


def stored_tree(path=CHECKPOINT):
    try:
        return from_bytes(path.read_bytes(), "").state.bound.tree
    except OSError:  # between two generations
        return None


def has_solved_more_than(nodes):
    return (tree := stored_tree()) is not None and tree.solved > nodes


def test_where_prices_prove_little_it_begins_early():
    state = solve(ward(), Settings(), Limits(sweeps=0))
    turns = ExactTurns(ward(), encode(ward()), state, Limits(seconds=60), Solo())
    best = state.best._replace(score=Score(0, 100))
    weak, strong = (Bound(milestones=[Milestone(0, 0, value)]) for value in (49, 50))
    assert turns.is_due(best, weak, 200, other_seconds=1)
    assert not turns.is_due(best, weak, 199, other_seconds=1)
    assert not turns.is_due(best, strong, 200, other_seconds=1)
    assert turns.is_due(best, strong, 2000, other_seconds=1)


@pytest.mark.parametrize(
    ("cost", "then", "now", "share"),
    [(1000, 500, 501, 0.25), (1000, 500, 600, 0.8), (1000, 500, 900, 2), (1000, 995, 995, 1)],
)
def test_once_the_cycles_are_stale_it_gets_time_by_what_it_has_gained(cost, then, now, share):
    state = solve(ward(), Settings(), Limits(sweeps=0))
    points = [Milestone(0, 100, then), Milestone(0, 9000, now)]
    bound = Bound(tree=Tree(Phase.BRANCHING, seconds=1), tree_milestones=points)
    turns = ExactTurns(ward(), encode(ward()), replace(state, bound=bound), Limits(60), Solo())
    best = state.best._replace(score=Score(0, cost))
    assert turns.is_due(best, bound, 10_000, other_seconds=1.01 / share)
    assert not turns.is_due(best, bound, 10_000, other_seconds=0.99 / share)
    assert not turns.is_due(best._replace(found_at=6000), bound, 10_000, other_seconds=9)


@pytest.mark.slow
def test_a_run_that_has_stalled_waits_for_the_exact_search(monkeypatch):
    monkeypatch.setattr(exact_turns, "FIRST_SWEEP", 10**9)
    monkeypatch.setattr(exact_turns, "LEAST_TURN_SECONDS", 10**6)  # however slow the machine
    monkeypatch.setattr(Guided, "patience", 100)
    search = begin(ward(), Settings(), Limits())
    while not search.reason_to_stop():
        search.advance()
    assert (search.reason_to_stop(), search.best.cost) == (Stop.OPTIMAL, 5)
    assert search.bound.tree.solved > 0


@pytest.mark.slow
def test_kills_and_resumes_on_other_ranks_end_with_the_same_proof():
    instance, _ = rough_problem(11, 8, 14, [480, 600])
    Path("rough.json").write_bytes(format_instance(instance, Path("rough.json")))
    arguments, dice = ("rough.json", "--sweeps", 10**6), random.Random(0)
    whole = facts(*arguments, "--checkpoint", "whole.h5", program=PROGRAM)
    assert whole["stop_reason"] == "optimal"
    assert stored_tree(Path("whole.h5")).rounds > 20

    arguments += ("--checkpoint", CHECKPOINT, "--checkpoint-every", "0.01s")
    solved = 0
    for _, ranks in zip(range(3), itertools.cycle((2, 3, 1) if SOME_RANKS else (None,))):
        with started(*arguments, ranks=ranks, program=SLOW_PROGRAM) as job:
            wait_until(lambda solved=solved: has_solved_more_than(solved), job)
            time.sleep(dice.uniform(0, 0.2))
            kill_all(job)
        tree = stored_tree() or stored_tree(Path(f"{CHECKPOINT}.prev"))
        assert tree.nodes
        solved = tree.solved

    resumed = facts(*arguments, ranks=SOME_RANKS, program=PROGRAM)
    for key in ("stop_reason", "cost", "lower_bound", "sweeps"):
        assert resumed[key] == whole[key]
    assert Path(resumed["roster"]).read_bytes() == Path(whole["roster"]).read_bytes()
    ours, theirs = stored_tree(), stored_tree(Path("whole.h5"))
    assert (ours.rounds, ours.solved, ours.work) == (theirs.rounds, theirs.solved, theirs.work)


@pytest.mark.slow
def test_ctrl_c_in_the_exact_search_leaves_its_open_nodes():
    arguments = ("intensive", "--checkpoint", CHECKPOINT, "--checkpoint-every", "0.2s")
    with started(*arguments, program=PROGRAM) as job:
        wait_until(lambda: has_solved_more_than(0), job)
        interrupt(job)
        assert finish(job).returncode == 75
    assert facts("status", CHECKPOINT)["exact_search"]["open_nodes"] > 0
