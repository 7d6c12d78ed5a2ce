"""Runs the exact search on all ranks, in rounds.

In the first rounds the last rank alone tightens the root, which is mostly linear programming, and
then sends it to the others. In each later round the open nodes are dealt to *hands*, the ranks
share the hands out, and all apply the results in the hands' order. A round that is cut short is
simply played again.

Scores are *packed* into one number here, so it leaves alone rosters whose cost does not fit.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np

from parallel_roster.parallel.communicator import Communicator
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.scores import Score
from parallel_roster.problem.validator import check, require_feasible_rows, score_of
from parallel_roster.solver.proof.exact.branching import no_gains
from parallel_roster.solver.proof.exact.model import Steps
from parallel_roster.solver.proof.exact.plunge import Found, HandResult, Plunge, add_gain
from parallel_roster.solver.proof.exact.root import Root, RootMaker
from parallel_roster.solver.state.tree import Node, Phase, Tree
from parallel_roster.system.jit.arrays import Cells

ROOT_ROUND_WORK = 250_000
# A hand gets as much work as the root took, within these limits, so that little goes on setting up.
LEAST_HAND_WORK, MOST_HAND_WORK = 200_000, 2_000_000
RAMP = 8  # while some hands have no node, rounds are this many times shorter
NODES_PER_HAND = 16
# One round in so many looks for rosters instead of branching: while the tree is young, and later.
ROUNDING_EVERY, YOUNG_ROUNDS = (3, 10), 50
MOST_NODE_BYTES = 32 * 2**20  # beyond this the deepest nodes go first, which makes no more

_WHOLE_SPACE = Node(0, np.zeros((0, 3), np.int64), np.zeros(0, np.float32))


class ExactSearch:
    """Every rank makes each call, and knows the whole tree."""

    def __init__(self, instance: Instance, tree: Tree, hands: int, world: Communicator) -> None:
        self.tree = tree
        self._instance, self._hands, self._world = instance, hands, world
        self._maker: RootMaker | None = None  # on the last rank, while it makes the root
        self._root: Root | None = None
        self.longest_step = 0.0  # in seconds, between two pauses of the latest `advance`
        self._round: Iterator[int] | None = None
        self._results: dict[int, HandResult] = {}
        self._undealt: list[Node] = []  # in this round
        self._found: Found | None = None

    @property
    def is_rooting(self) -> bool:
        """Whether it is in a round that has work for the last rank alone."""
        return self.tree.busy and self._root is None

    def bound(self, best_score: int) -> int:
        """What it has proved: no roster has a lower score."""
        if self.tree.phase is Phase.CLOSED:
            return best_score
        least = min((node.bound for node in self.tree.nodes), default=0)
        return min(best_score, max(least, self.tree.root_bound))

    def begin_round(self, best_score: int) -> None:
        """The best score may fall before the round has ended. That loses no node."""
        tree = self.tree
        was, now = (Score.unpacked(score) for score in (tree.root_score, best_score))
        if tree.phase is Phase.UNBEGUN or was.shortfall != now.shortfall:
            tree = replace(tree, phase=Phase.UNBEGUN, nodes=(_WHOLE_SPACE,))
        # With half the gap, far more arcs go and far more spans can be folded.
        has_halved = 2 * (best_score - tree.root_bound) <= tree.root_score - tree.root_bound
        if tree.phase is Phase.UNBEGUN or has_halved:
            tree = replace(tree, phase=Phase.ROOT, root_score=best_score, root_work=0)
            self._maker = self._root = None
        self.tree = replace(tree, busy=True)

    def advance(self, seconds: float, best_score: int, share: float = 1.0) -> Found | None:
        """Works on the round for about so long, and ends it once every rank has done its part.

        Returns a better roster if the round has ended and has found one. It is charged the `share`
        of the time that stands for the ranks which it keeps from other work.
        """
        clock, self._found = self._world.profile.now, None
        began = paused = clock()
        self._round = self._round or (
            self._branch(self._root, best_score) if self._root else self._make_root()
        )
        is_unfinished, longest = False, 0.0
        for _ in self._round:
            longest, paused = max(longest, clock() - paused), clock()
            if is_unfinished := paused - began >= seconds:
                break
        news = np.array([is_unfinished, longest, paused - began])
        self._world.maximum(news)
        self.longest_step, ended = float(news[1]), clock()
        if not news[0]:
            self._round = None
            self.tree = (
                self._after_branching(best_score) if self._root else self._after_rooting(best_score)
            )
        took = share * float(news[2]) + clock() - ended
        self.tree = replace(self.tree, seconds=self.tree.seconds + took)
        if self.tree.busy and not news[0]:  # it has only made the root again, after a resume
            return self.advance(seconds - float(news[2]), best_score)
        return self._found

    def _make_root(self) -> Steps[None]:
        """After a resume, it must make all of one that the tree has been branching from."""
        tree = self.tree
        if self._world.rank == self._world.size - 1:
            self._maker = self._maker or RootMaker(self._instance, tree.root_score)
            is_new = tree.phase is Phase.ROOT
            yield from self._maker.work_until(tree.root_work + ROOT_ROUND_WORK if is_new else None)

    def _branch(self, root: Root, best_score: int) -> Steps[None]:
        tree = self.tree
        budget = min(max(tree.root_work, LEAST_HAND_WORK), MOST_HAND_WORK)
        is_ramping = len(tree.nodes) < self._hands
        budget //= RAMP if is_ramping else 1
        is_for_rounding = (
            not is_ramping and tree.rounds % ROUNDING_EVERY[tree.rounds >= YOUNG_ROUNDS] == 0
        )
        dealt, self._undealt = self._dealt(best_score)
        for hand in range(self._world.rank, len(dealt), self._world.size):
            plunge = Plunge(root, tree.gains, best_score)
            if is_for_rounding:
                yield from plunge.round_off(dealt[hand], budget, tree.rounds + hand)
            self._results[hand] = yield from plunge.run(dealt[hand], budget)

    def _dealt(self, best_score: int) -> tuple[list[list[Node]], list[Node]]:
        """The nodes of each hand, and those that no hand gets."""
        nodes = [node for node in self.tree.nodes if node.bound < best_score]
        if sum(node.prices.nbytes + node.splits.nbytes for node in nodes) > MOST_NODE_BYTES:
            nodes.sort(key=lambda node: -len(node.splits))
        else:
            nodes.sort(key=lambda node: (node.bound, -len(node.splits)))
        count = self._hands * NODES_PER_HAND
        hands = range(min(self._hands, len(nodes)))
        return [nodes[hand : count : self._hands] for hand in hands], nodes[count:]

    def _after_rooting(self, best_score: int) -> Tree:
        made: Any = self._maker and (self._maker.report(), self._maker.numbering, self._maker.root)
        report, numbering, self._root = self._world.share(made, self._world.size - 1)
        tree, self._maker = self.tree, None if report.is_done else self._maker
        if self._root and tree.phase is Phase.BRANCHING and numbering == tree.numbering:
            return tree  # the round that a resume has cut short can now be played
        tree = replace(
            tree,
            busy=False,
            rounds=tree.rounds + 1,
            root_bound=max(tree.root_bound, report.bound),
            root_work=report.work,
            work=tree.work + max(0, report.work - tree.root_work),
        )
        if report.is_out_of_reach:
            return replace(tree, phase=Phase.OUT_OF_REACH, nodes=())
        if tree.root_bound >= best_score:
            return replace(tree, phase=Phase.CLOSED, nodes=())
        if self._root is None:
            return tree
        # The open nodes outlast a new root, unless their splits would now mean something else.
        if numbering != tree.numbering:
            gains = no_gains(self._root.model)
            tree = replace(tree, nodes=(_WHOLE_SPACE,), gains=gains, numbering=numbering)
        return replace(tree, phase=Phase.BRANCHING)

    def _after_branching(self, best_score: int) -> Tree:
        everyones, self._results = self._world.share(self._world.collect(self._results)), {}
        results = dict(chain.from_iterable(own.items() for own in everyones))
        tree = replace(self.tree, busy=False, rounds=self.tree.rounds + 1)
        if tree.root_bound >= best_score:
            return replace(tree, phase=Phase.CLOSED, nodes=())
        return self._merged(tree, [results[hand] for hand in sorted(results)], best_score)

    def _merged(self, tree: Tree, results: list[HandResult], best_score: int) -> Tree:
        nodes, gains = [*self._undealt], tree.gains.copy()
        for own in results:
            nodes += own.nodes
            for gain in own.gains:
                add_gain(gains, gain)
            if own.found is not None and own.found[0] < best_score:
                self._require_score(*own.found)
                self._found, best_score = own.found, own.found[0]
        still_open = tuple(node for node in nodes if node.bound < best_score)
        return replace(
            tree,
            phase=Phase.BRANCHING if still_open else Phase.CLOSED,
            nodes=still_open,
            gains=gains,
            solved=tree.solved + sum(own.solved for own in results),
            work=tree.work + sum(own.work for own in results),
        )

    def _require_score(self, score: int, roster: Cells) -> None:
        """If the model and the validator disagreed, no proof could be trusted."""
        require_feasible_rows(self._instance, roster)
        if (judged := score_of(check(self._instance, roster)).packed) != score:
            raise RuntimeError(f"the exact search took a roster of {judged} for one of {score}")
