"""The default method: cycles that melt the roster, harden it again, and let it settle."""

import numpy as np

from parallel_roster.solver.guided import schedule
from parallel_roster.solver.guided.cycle import Cycle
from parallel_roster.solver.guided.engine import EngineTeam
from parallel_roster.solver.guided.ladder import FACTORS, Ladder
from parallel_roster.solver.guided.polish import Polish
from parallel_roster.solver.guided.pool import Pool
from parallel_roster.solver.guided.portfolio import Portfolio
from parallel_roster.solver.guided.tuning import OPENING, crowding, tuning_for
from parallel_roster.solver.model.board import NEVER
from parallel_roster.solver.state.search_state import Best, TeamState
from parallel_roster.solver.state.stopping import gap
from parallel_roster.solver.team import COST, SHORTFALL, Brief, News
from parallel_roster.system.jit.chance import mix

# Sweeps. A younger team has too few cycles to try recipes out, and its results make poor parents.
BREEDING_AGE = 1000
SWEEPS_PER_POLISH = 90  # a pass takes as long as three to nine sweeps
# A dive's inertia bends its prices, so that they hide the last gaps. The bound's show them, but
# those of its first stage are rougher still.
STAGES_FOR_FINE_PRICES = 2


class Guided(EngineTeam):
    """The default method: cycles in which prices steer each employee's choice of a row."""

    patience = 2**14
    follows_prices = True

    def __init__(self, brief: Brief) -> None:
        steering = brief.encoding.compressed or brief.encoding
        super().__init__(brief, steering, dives=True)
        tuning, contracts = tuning_for(steering), steering.rows.contracts
        self._scales, self._days, self._recipes = (
            steering.scales,
            steering.tables.days,
            tuning.recipes,
        )
        self._crowding = crowding(steering, brief.batch)
        self._polish = contracts and Polish(contracts, steering, brief)
        self._cycle = (
            Cycle(tuning.steady_sweeps, 0, tuning.first_dive_sweeps, opening_sweeps=1)
            if brief.hurries_to_prices
            else Cycle(tuning.steady_sweeps, tuning.longest_opening, tuning.first_dive_sweeps)
        )
        self._pool = Pool(steering.tables.employees, self._days, tuning.pool_spacing)
        self._portfolio = Portfolio(len(self._recipes), first=brief.number % 2)
        self._ladder = Ladder(brief.number, has_contracts_alone=steering.rows.graphs is None)
        self._gap = np.ones(1)  # when the cycle began
        self._has_true_weights = steering is brief.encoding  # as the bound's prices have
        self._settling_prices = np.zeros_like(self.engine.bench.prices.line)  # all 0 for none

    @property
    def waiting(self) -> bool:
        return self.sweeps == self._cycle.end

    @property
    def found(self) -> Best:
        return super().found._replace(rung=self._ladder.rung)

    def restart(self, news: News) -> None:
        if self._cycle.is_whole:
            self._learn(news.best)
        best = min(news.best, self.found, key=lambda best: best.score)
        self._gap[:] = 1 if best.score.shortfall else gap(best.cost, news.bound)
        self.best.record[[COST, SHORTFALL]] = NEVER
        self._cycle.begin_next()
        self._ladder.go_home(best.rung)
        if news.duals is not None:
            self.engine.adopt_prices(news.duals)
            if self._has_true_weights and news.stages >= STAGES_FOR_FINE_PRICES:
                self._settling_prices[:] = self.engine.bench.prices.line
        parents = None
        if self.sweeps >= BREEDING_AGE:
            self._portfolio.choose(mix(self.key, -self.sweeps - 1))
            parents = self._pool.parents(mix(self.key, -self.sweeps))
        if parents is not None:
            self.put_roster(parents[0])
        self.engine.begin_blend(parents)

    def _learn(self, best: Best) -> None:
        """A trial says nothing of the recipes, and one that has failed would be a poor parent."""
        if not self._ladder.is_trial:
            is_far = self._pool.is_far(self.found.score, self._scales.fine)
            self._portfolio.learn(self._pool.learn(self.found, best), is_far)
        elif self.found.score <= best.score:
            self._pool.learn(self.found, best)

    def advance(self, most: int, left: int) -> None:
        cycle, scales = self._cycle, self._scales
        cycle.fit(self.sweeps, self.sweeps + left)
        if self.sweeps == cycle.start and cycle.end < self.sweeps + left:  # the last is no trial
            self._ladder.try_if_due(cycle.end - cycle.start, float(self._gap[0]))
        progress = cycle.progress(self.sweeps + 1, min(self.sweeps + most, cycle.end))
        recipe = OPENING if cycle.is_first else self._recipes[self._portfolio.chosen]
        scales = scales._replace(
            fine=scales.fine * FACTORS[self._ladder.rung],
            steepest=scales.steepest * float(self.engine.hard_lines.cap[0]) / scales.dearest,
        )
        share = recipe.dive_share
        diving, settling = progress[progress <= share], progress[progress > share] - share
        if len(diving):
            self.engine.run(
                schedule.dive(scales, self._days, recipe, self._crowding, diving / share)
            )
        if len(settling):
            has_dived = cycle.progress(self.sweeps, self.sweeps)[0] <= share  # until just now
            if has_dived and self._settling_prices.any():
                self.engine.bench.prices.line[:] = self._settling_prices
            self.engine.catch_up()
            self.engine.run(schedule.settling(scales, recipe, settling / (1 - share)))
        if self.waiting:
            self._end_cycle()

    def _end_cycle(self) -> None:
        if self._polish and self.sweeps >= SWEEPS_PER_POLISH:
            self._apply(self._polish)
        hard_lines, prices = self.engine.hard_lines, self.engine.bench.prices
        hard_lines.urge_missed(self.engine.board, prices)
        if self.found.score.shortfall:
            hard_lines.raise_if_reached(prices.line)

    def _apply(self, polish: Polish) -> None:
        self.put_roster(polish.polished(self.roster, mix(self.key, self.sweeps)))
        self.engine.keep_if_best()

    def arrays(self) -> TeamState:
        return {
            "cycle": self._cycle.state,
            "gap": self._gap,
            "settling_prices": self._settling_prices,
            **self._ladder.arrays(),
            **self._portfolio.arrays(),
            **self._pool.arrays(),
            **({"tally_vertical": self._polish.tally} if self._polish else {}),
        }

    def rehearse(self) -> None:
        """Its sweeps use the kernels of the bound's ascent."""
        if self._polish:
            for _ in range(2):  # the dealer learns only from the second pass
                self._apply(self._polish)
