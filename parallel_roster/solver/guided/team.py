"""The default method: cycles that melt the roster, harden it again, and let it settle."""

from parallel_roster.solver.guided import schedule
from parallel_roster.solver.guided.cycle import Cycle
from parallel_roster.solver.guided.engine import EngineTeam
from parallel_roster.solver.guided.polish import Polish
from parallel_roster.solver.guided.pool import Pool
from parallel_roster.solver.guided.portfolio import Portfolio
from parallel_roster.solver.guided.tuning import OPENING, tuning_for
from parallel_roster.solver.model.board import NEVER
from parallel_roster.solver.state.layout import ROWS_PER_SHIFT
from parallel_roster.solver.state.proof import Duals
from parallel_roster.solver.state.search_state import Best, TeamState
from parallel_roster.solver.team import COST, Brief
from parallel_roster.system.jit.chance import mix

# Sweeps. A younger team has too few cycles to try recipes out, and its results make poor parents.
BREEDING_AGE = 1000
SWEEPS_PER_POLISH = 90  # a pass takes as long as three to nine sweeps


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
        batch, shifts = (
            min(brief.batch, steering.tables.employees),
            len(steering.tables.lines.plain) - 1,
        )
        self._crowding = max(1, batch / (ROWS_PER_SHIFT * shifts))
        self._polish = contracts and Polish(contracts, steering, brief)
        self._cycle = Cycle(tuning.steady_sweeps, tuning.longest_opening, tuning.first_dive_sweeps)
        self._pool = Pool(steering.tables.employees, self._days, tuning.pool_spacing)
        self._portfolio = Portfolio(len(self._recipes))

    @property
    def waiting(self) -> bool:
        return self.sweeps == self._cycle.end

    def restart(self, best: Best, duals: Duals | None) -> None:
        if self._cycle.is_whole:
            result = int(self.best.record[COST]), self.best.cells
            self._portfolio.learn(self._pool.learn(result, (best.cost, best.roster)))
        self.best.record[COST] = NEVER
        self._cycle.begin_next()
        if duals is not None:
            self.engine.adopt_prices(duals)
        parents = None
        if self.sweeps >= BREEDING_AGE:
            self._portfolio.choose(mix(self.key, -self.sweeps - 1))
            parents = self._pool.parents(mix(self.key, -self.sweeps))
        if parents is not None:
            self.put_roster(parents[0])
        self.engine.begin_blend(parents)

    def advance(self, most: int, left: int) -> None:
        self._cycle.fit(self.sweeps, self.sweeps + left)
        progress = self._cycle.progress(self.sweeps + 1, min(self.sweeps + most, self._cycle.end))
        recipe = OPENING if self._cycle.is_first else self._recipes[self._portfolio.chosen]
        share = recipe.dive_share
        diving, settling = progress[progress <= share], progress[progress > share] - share
        if len(diving):
            self.engine.run(
                schedule.dive(self._scales, self._days, recipe, self._crowding, diving / share)
            )
        if len(settling):
            self.engine.catch_up()
            self.engine.run(schedule.settling(self._scales, recipe, settling / (1 - share)))
        if self.waiting and self.sweeps >= SWEEPS_PER_POLISH:
            self._end_cycle()

    def _end_cycle(self) -> None:
        if self._polish:
            self.put_roster(self._polish.polished(self.roster, mix(self.key, self.sweeps)))
            self.engine.keep_if_best()
        self.engine.urge_missed_lines()

    def arrays(self) -> TeamState:
        return {
            "cycle": self._cycle.state,
            **self._portfolio.arrays(),
            **self._pool.arrays(),
            **({"tally_vertical": self._polish.tally} if self._polish else {}),
        }

    def rehearse(self) -> None:
        """Its sweeps use the kernels of the bound's ascent."""
        for _ in range(2):  # the dealer learns only from the second pass
            self._end_cycle()
