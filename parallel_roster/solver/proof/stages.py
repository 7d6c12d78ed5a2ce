"""Raises the lower bound in stages. Each is an ascent of the prices, and then their proof."""

import math
from dataclasses import replace

import numpy as np

from parallel_roster.parallel.communicator import Communicator
from parallel_roster.problem.instance import Instance
from parallel_roster.solver.encoding import Encoding
from parallel_roster.solver.guided.tuning import tuning_for
from parallel_roster.solver.pacer import Pacer
from parallel_roster.solver.proof.ascent import Ascent
from parallel_roster.solver.proof.proving import Offer, Proving
from parallel_roster.solver.rows.search import OwnPrices
from parallel_roster.solver.state.layout import largest_batch, working_ranks
from parallel_roster.solver.state.proof import DENOMINATOR, Duals
from parallel_roster.solver.state.search_state import Bound, Milestone, SearchState
from parallel_roster.solver.state.settings import BOUND_ALONE
from parallel_roster.solver.state.stopping import ENDLESS
from parallel_roster.solver.team import Brief

ASCENT = -1  # in place of a team's number
# Each stage is twice as long as the one before, and up to this one four times.
LAST_QUADRUPLED = 3
LEAST_STAGES, MOST_STAGES = 3, 6  # before the bound counts as converged
# It has converged when a stage adds less than both a fine weight and this share of it.
LEAST_GAIN = 2e-4


class Bounder:
    """Every rank makes each call, and knows the bound. Only the *crew* makes the ascent.

    The ascent owes nothing to the teams. So a crew that belongs to no team works ahead, beside
    their cycles, and its prices still reach them at the same sweep as on any other ranks.
    """

    def __init__(
        self, instance: Instance, encoding: Encoding, state: SearchState, world: Communicator
    ) -> None:
        self._instance, self._encoding, self._world = instance, encoding, world
        self.bound, self._first_sweeps = state.bound, tuning_for(encoding).first_ascent_sweeps
        batch = min(state.layout.batch, largest_batch(instance))
        is_alone = state.settings.method == BOUND_ALONE  # then there are no cycles to be beside
        working = working_ranks(world.size, world.cores)
        crew = range(working) if is_alone else state.layout.crew(working)
        self.is_in_crew = world.rank in crew
        # Where the ascent has a smaller batch than the teams, more ranks would only slow it.
        self._crew = crew[:batch] if is_alone or batch < state.layout.batch else crew
        ranks = world.split(world.rank in self._crew)
        self._ascent = self._pacer = None
        stored = state.bound.ascent
        if world.rank in self._crew:
            self._ascent = Ascent(Brief(encoding, state.settings, batch, ASCENT, ranks, state.best))
            if state.bound.proof:  # for a checkpoint that holds no later prices
                self._ascent.engine.adopt_prices(state.bound.proof.duals)
            if "sweeps" in stored:
                self._ascent.load(stored)
            self._pacer = Pacer(self._ascent)
        self._offer = None  # the prices of an ascent that has ended, until they are proved
        if "offered_line" in stored:
            self._offer = Offer(
                stored["offered_line"], stored["offered_cap"], stored["offered_own"]
            )
        self._proving: Proving | None = None
        self._stored_findings = stored.get("findings") if self._offer else None

    @property
    def sweeps(self) -> int:
        """Of the ascent. Only the crew knows."""
        return self._ascent.sweeps if self._ascent else 0

    @property
    def next_stage_sweeps(self) -> int:
        """The length of the next stage, if there is time for it."""
        stages = self.bound.stages
        return self._first_sweeps << stages + min(stages, LAST_QUADRUPLED)

    @property
    def is_ascending(self) -> bool:
        """Whether a stage has begun, and has no prices to offer yet."""
        return self.bound.busy and self._offer is None

    @property
    def awaits_proof(self) -> bool:
        """Whether a stage's ascent has ended, and its proof has not."""
        return self._offer is not None

    @property
    def duals(self) -> Duals | None:
        """The best prices, or else the first ones. To steer by, those need no proof."""
        known = self.bound.proof or self._offer
        return known and Duals(known.line, known.cap)

    def begin_stage(self, sweeps: int) -> None:
        """`sweeps` is the age of the search for rosters."""
        self.bound = replace(self.bound, busy=True, begun_at=sweeps)

    def ascend(self, seconds: float, seconds_left: float = math.inf) -> None:
        """Has the crew ascend for about so long. The ascent ends within `seconds_left`."""
        if not (self._ascent and self._pacer):
            return
        began = self._world.profile.now()
        self._ascent.begin_stage(self.bound.stages, self.next_stage_sweeps)
        self._pacer.run(seconds, seconds_left, ENDLESS, ENDLESS)
        if self.is_ascending:
            self._count_time(began)

    def hear_from_crew(self) -> None:
        """Hands the ascent's prices to all ranks, if it has ended."""
        news = np.array([self._ascent is not None and self._ascent.waiting, self.bound.seconds])
        self._world.broadcast(news, self._crew.start)
        self.bound = replace(self.bound, seconds=float(news[1]))
        if not news[0]:
            return
        line, own = (
            np.zeros_like(self._encoding.tables.lines.highest),
            OwnPrices(self._encoding.rows),
        )
        if self._ascent:
            line, own = self._ascent.engine.mean_prices()
        self._world.broadcast(line, self._crew.start)
        self._world.broadcast(own.array, self._crew.start)
        self._offer = Offer.of(self._instance, line, own)

    def prove(self, seconds: float, now: float) -> None:
        """Works on the proof for about so long. `now` is the search's age in seconds."""
        assert self._offer, "there are no prices to prove"
        began = self._world.profile.now()
        if self._proving is None:
            self._proving = Proving(self._instance, self._encoding, self._offer, self.bound.stages)
            if self._stored_findings is not None:
                self._proving.findings[:], self._stored_findings = self._stored_findings, None
        fractions = self._proving.advance(self._world, seconds)
        took = self._count_time(began)
        if fractions is not None:
            self._end_stage(self._proving, fractions, now + took)
            self._proving = self._offer = None

    def snapshot(self) -> Bound:
        """Collective. Only rank 0's is whole."""
        saved = self._ascent.save() if self._ascent else {}
        parts = self._world.collect(saved if self._world.rank == self._crew.start else {})
        ascent = next(filter(None, parts), {})
        if self._offer:
            ascent |= {f"offered_{name}": part for name, part in self._offer._asdict().items()}
        findings = self._proving.findings if self._proving else self._stored_findings
        if findings is not None:
            ascent["findings"] = findings.copy()
        return replace(self.bound, ascent=ascent)

    def _count_time(self, since: float) -> float:
        took = self._world.profile.now() - since
        self.bound = replace(self.bound, seconds=self.bound.seconds + took)
        return took

    def _end_stage(self, proving: Proving, fractions: int, now: float) -> None:
        old, exact, fine = self.bound, fractions / DENOMINATOR, self._encoding.scales.fine
        small = exact - old.exact < min(fine, LEAST_GAIN * max(exact, fine))
        stages = old.stages + 1
        converged = stages >= MOST_STAGES or (stages >= LEAST_STAGES and small)
        self.bound = replace(old, busy=False, stages=stages, converged=converged)
        if old.proof is None or exact >= old.exact:
            value = proving.appraiser.rounded_up(fractions)
            milestones = [*old.milestones, Milestone(now, old.begun_at, value)]
            self.bound = replace(
                self.bound, exact=exact, proof=proving.proof, milestones=milestones
            )
