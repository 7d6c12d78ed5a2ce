"""The default method: cycles that melt the roster, harden it again, and let it settle."""

from parallel_roster.solver.guided.cycle import Cycle
from parallel_roster.solver.guided.engines import make_engine
from parallel_roster.solver.guided.pool import Pool
from parallel_roster.solver.guided.portfolio import Portfolio
from parallel_roster.solver.guided.schedule import OPENING
from parallel_roster.solver.model.either import put_roster
from parallel_roster.solver.paper.board import NEVER
from parallel_roster.solver.state.proof import AnyProof
from parallel_roster.solver.state.search_state import Best, TeamState
from parallel_roster.solver.team import COST, Brief, Team, keep_if_best
from parallel_roster.system.jit.chance import mix

# Sweeps. A younger team has too few cycles to try recipes out, and its results make poor parents.
BREEDING_AGE = 1000
SWEEPS_PER_POLISH = 90  # a pass takes as long as three to nine sweeps


class Guided(Team):
    """The default method: cycles in which prices steer each employee's choice of a row."""

    patience = 2**14
    follows_prices = True

    def __init__(self, brief: Brief) -> None:
        super().__init__(brief)
        self._engine = make_engine(self, brief.batch)
        self._cycle = Cycle(self._engine.steady_sweeps, self._engine.longest_opening)
        self._pool = Pool(self.tables.employees, self.tables.days, self._engine.pool_spacing)
        self._portfolio = Portfolio(len(self._engine.recipes))

    @property
    def waiting(self) -> bool:
        return self.sweeps == self._cycle.end

    def restart(self, best: Best, proof: AnyProof | None) -> None:
        if self._cycle.is_whole:
            result = int(self.best.record[COST]), self.best.cells
            self._portfolio.learn(self._pool.learn(result, (best.cost, best.roster)))
        self.best.record[COST] = NEVER
        self._cycle.begin_next()
        if proof is not None:
            self._engine.adopt_prices(proof)
        parents = None
        if self.sweeps >= BREEDING_AGE:
            self._portfolio.choose(mix(self.key, -self.sweeps - 1))
            parents = self._pool.parents(mix(self.key, -self.sweeps))
        if parents is not None:
            put_roster(self.tables, self.board, parents[0])
        self._engine.begin_blend(parents)

    def advance(self, most: int, left: int) -> None:
        self._cycle.fit(self.sweeps, self.sweeps + left)
        progress = self._cycle.progress(self.sweeps + 1, min(self.sweeps + most, self._cycle.end))
        recipe = OPENING if self._cycle.is_first else self._engine.recipes[self._portfolio.chosen]
        share = recipe.dive_share
        diving, settling = progress[progress <= share], progress[progress > share] - share
        if len(diving):
            self._engine.dive(recipe, diving / share)
        if len(settling):
            self._engine.catch_up()
            self._engine.settle(recipe, settling / (1 - share))
        if self.waiting and self.sweeps >= SWEEPS_PER_POLISH:
            self._engine.end_cycle(mix(self.key, self.sweeps))
            keep_if_best(self.board, self.best, self.sweeps)

    def arrays(self) -> TeamState:
        return {
            "cycle": self._cycle.state,
            **self._portfolio.arrays(),
            **self._pool.arrays(),
            **self._engine.arrays(),
            **self._engine.tallies(),
        }

    def rehearse(self) -> None:
        self._engine.rehearse_cycle()
