"""Raises the lower bound in stages. Each is an ascent of the prices, and then their proof."""

import time
from dataclasses import replace

import numpy as np

from parallel_roster.parallel.communicator import Communicator
from parallel_roster.parallel.trace import ASCENT
from parallel_roster.problem.instance import Instance
from parallel_roster.solver.encoding import Encoding
from parallel_roster.solver.pacer import Pacer
from parallel_roster.solver.proof.ascent import Ascent
from parallel_roster.solver.proof.proving import Proving
from parallel_roster.solver.rows.search import OwnPrices
from parallel_roster.solver.state.layout import largest_batch
from parallel_roster.solver.state.proof import DENOMINATOR
from parallel_roster.solver.state.search_state import Bound, Milestone, SearchState
from parallel_roster.solver.state.settings import BOUND_ALONE
from parallel_roster.solver.state.stopping import ENDLESS
from parallel_roster.solver.team import Brief

FIRST_STAGE_SWEEPS = 100
GROWTH = 4  # from one stage's length to the next
LEAST_STAGES, MOST_STAGES = 3, 6
# The bound has converged when a stage adds less than both a fine weight and this share of it.
LEAST_GAIN = 2e-4


class Bounder:
    """Every rank makes each call, and knows the bound. Only a few ranks make the ascent.

    The ascent owes nothing to the teams. So on ranks of its own it works ahead, beside their
    cycles, and its prices are still proved at the same sweep as on any other number of ranks.
    """

    def __init__(
        self, instance: Instance, encoding: Encoding, state: SearchState, world: Communicator
    ) -> None:
        self._instance, self._encoding, self._world = instance, encoding, world
        self.bound = state.bound
        self._fine = encoding.scales.fine
        batch = min(state.layout.batch, largest_batch(instance))
        is_alone = state.settings.method == BOUND_ALONE  # then there are no cycles to be beside
        self._crew = state.layout.ascent_ranks(
            batch, min(batch, world.size) if is_alone else world.size
        )
        ranks = world.split(world.rank in self._crew)
        self._ascent = self._pacer = None
        if world.rank in self._crew:
            with world.profile.working_for(ASCENT):
                self._ascent = Ascent(
                    Brief(encoding, state.settings, batch, ASCENT, ranks, state.best)
                )
                if state.bound.proof:  # for a checkpoint that holds no later prices
                    self._ascent.engine.adopt_prices(state.bound.proof)
                if state.bound.ascent:
                    self._ascent.load(state.bound.ascent)
            self._pacer = Pacer(self._ascent)
        self._proving: Proving | None = None
        self._stored_findings = state.bound.ascent.get("findings")

    @property
    def sweeps(self) -> int:
        """Of the ascent. Only the ranks that make it know."""
        return self._ascent.sweeps if self._ascent else 0

    @property
    def next_stage_sweeps(self) -> int:
        """The length of the next stage. Each is a fixed factor longer than the last."""
        return int(FIRST_STAGE_SWEEPS * GROWTH**self.bound.stages)

    def begin_stage(self, sweeps: int) -> None:
        """`sweeps` is the age of the search for rosters."""
        if self._ascent:
            self._ascent.begin_stage(self.next_stage_sweeps)
        self.bound = replace(self.bound, busy=True, begun_at=sweeps)

    def work_ahead(self, seconds: float) -> None:
        """Ascends for about so long towards the next stage, if this rank is kept for that."""
        if self._crew.start > 0 and self._ascent and self._pacer and not self.bound.converged:
            self._ascent.begin_stage(self.next_stage_sweeps)
            self._pacer.run(seconds, ENDLESS, ENDLESS, ENDLESS)

    def advance(self, seconds: float, now: float) -> None:
        """Works on the stage for about so long. `now` is the search's age in seconds."""
        began = time.monotonic()
        if self._proving is None:
            self._ascend(seconds)
        elif (fractions := self._proving.advance(self._world, seconds)) is not None:
            self._end_stage(self._proving, fractions, now + time.monotonic() - began)
            self._proving = None
        self.bound = replace(self.bound, seconds=self.bound.seconds + time.monotonic() - began)

    def snapshot(self) -> Bound:
        """Collective. Only rank 0's is whole."""
        ascent = {}
        if self._ascent and self._world.rank == self._crew.start and not self.bound.converged:
            ascent = self._ascent.save()
        ascent = next(filter(None, self._world.collect(ascent)), {})
        findings = self._proving.findings if self._proving else self._stored_findings
        if findings is not None:
            ascent["findings"] = findings.copy()
        return replace(self.bound, ascent=ascent)

    def _ascend(self, seconds: float) -> None:
        if self._pacer:
            self._pacer.run(seconds, ENDLESS, ENDLESS, ENDLESS)
        ended = np.array([self._ascent is not None and self._ascent.waiting], np.int64)
        self._world.maximum(ended)
        if ended[0]:
            self._proving = self._begin_proving()
            if self._stored_findings is not None:
                self._proving.findings[:], self._stored_findings = self._stored_findings, None

    def _begin_proving(self) -> Proving:
        """Hands the ascent's prices to all ranks."""
        if self._ascent:
            line, own = self._ascent.engine.mean_prices
        else:
            line, own = (
                np.zeros_like(self._encoding.tables.lines.highest),
                OwnPrices(self._encoding.rows),
            )
        self._world.broadcast(line, self._crew.start)
        self._world.broadcast(own.array, self._crew.start)
        return Proving(self._instance, self._encoding, line, own, self.bound.stages)

    def _end_stage(self, proving: Proving, fractions: int, now: float) -> None:
        old, exact = self.bound, fractions / DENOMINATOR
        small = exact - old.exact < min(self._fine, LEAST_GAIN * max(exact, self._fine))
        stages = old.stages + 1
        converged = stages == MOST_STAGES or (stages >= LEAST_STAGES and small)
        self.bound = replace(old, busy=False, stages=stages, converged=converged)
        if old.proof is None or exact >= old.exact:
            value = proving.appraiser.rounded_up(fractions)
            milestones = [*old.milestones, Milestone(now, old.begun_at, value)]
            self.bound = replace(
                self.bound, exact=exact, proof=proving.proof, milestones=milestones
            )
