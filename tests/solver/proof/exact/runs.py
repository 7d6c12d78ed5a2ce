"""Drives the exact search with no cycles beside it, so that it has to find the optimum itself."""

from typing import NamedTuple

import numpy as np

from parallel_roster.parallel.communicator import Solo
from parallel_roster.problem.validator import check, score_of
from parallel_roster.solver.proof.exact import master, root, search
from parallel_roster.solver.proof.exact.search import ExactSearch
from parallel_roster.solver.state.tree import Phase, Tree


class Proved(NamedTuple):
    score: int
    start: int
    highest_bound: int  # of all rounds
    tree: Tree

    @property
    def is_finished(self):
        return self.tree.has_ended or not self.score


def prove(instance, roster, hands=2, between=lambda tree: None, most_nodes=10**9):
    """`between` may return a tree, from which a new search then goes on, as after a resume."""
    start = score = score_of(check(instance, roster)).packed
    exact, highest = ExactSearch(instance, Tree(), hands, Solo()), 0
    while score and not exact.tree.has_ended and exact.tree.solved < most_nodes:
        if not exact.tree.busy:
            exact.begin_round(score)
        if found := exact.advance(60, score):
            assert score_of(check(instance, found[1])).packed == found[0] < score
            score = found[0]
        highest = max(highest, exact.bound(score))
        if tree := between(exact.tree):
            exact = ExactSearch(instance, tree, hands, Solo())
    assert exact.tree.phase is not Phase.OUT_OF_REACH
    return Proved(score, start, highest, exact.tree)


def shorten_rounds(monkeypatch):
    """A hand then solves one node a round, so that every node passes through the tree."""
    monkeypatch.setattr(search, "LEAST_HAND_WORK", search.RAMP)
    monkeypatch.setattr(search, "MOST_HAND_WORK", search.RAMP)


def weaken_root(monkeypatch):
    """Nothing is folded, so the branching has to do the root's work."""
    monkeypatch.setattr(root, "FOLDED_ARCS", 0)
    monkeypatch.setattr(root, "ASCENT_STEPS", ())


def spoil_highs(monkeypatch):
    """Now and then it finds no solution, and otherwise its prices and shares are far off."""
    solve, dice = master.Master.solve, np.random.default_rng(0)

    def spoilt(self):
        mix = yield from solve(self)
        if mix is None or dice.random() < 0.3:
            return None
        return mix._replace(
            value=mix.value + dice.normal(0, 5),
            prices=mix.prices * dice.uniform(0.7, 1.3, len(mix.prices)),
            shares=dice.permutation(mix.shares),
        )

    monkeypatch.setattr(master.Master, "solve", spoilt)
