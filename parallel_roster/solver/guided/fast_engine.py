"""The engine for the benchmark's rules, on the fast row search."""

from functools import cached_property

import numpy as np

from parallel_roster.parallel.rounds import Rounds
from parallel_roster.solver.guided import schedule
from parallel_roster.solver.guided.blend import BlendMutator
from parallel_roster.solver.guided.fast import BlendSweeps, RowSweeps
from parallel_roster.solver.guided.schedule import OPENING, Recipe
from parallel_roster.solver.guided.settling import RowMutator
from parallel_roster.solver.model.weights import (
    compressed,
    first_prices,
    measure_weights,
    search_weights,
)
from parallel_roster.solver.paper.board import Board
from parallel_roster.solver.paper.mutators.assignment import AssignmentMutator
from parallel_roster.solver.rows.by_runs.caps import LONG_PERIOD_DAYS
from parallel_roster.solver.rows.by_runs.tables import Tables
from parallel_roster.solver.state.layout import CELLS_WORTH_SHARING
from parallel_roster.solver.state.proof import DENOMINATOR, AnyProof, Proof
from parallel_roster.solver.state.search_state import TeamState
from parallel_roster.solver.team import Team
from parallel_roster.system.jit.arrays import Cells, Doubles, Floats


class FastEngine:
    """An `Engine`. One that is `for_bound` is steered by the true weights, whatever their range."""

    steady_sweeps, longest_opening, pool_spacing = 500, 0, 0.0

    def __init__(
        self, team: Team, tables: Tables, board: Board, batch: int, for_bound: bool
    ) -> None:
        steering = tables if for_bound else compressed(tables)
        cells = tables.employees * tables.days * tables.shifts
        is_large = tables.days >= LONG_PERIOD_DAYS or cells >= CELLS_WORTH_SHARING
        self.recipes: tuple[Recipe, ...] = schedule.LARGE_RECIPES if is_large else schedule.RECIPES
        self._shares_prices = steering is tables  # else the bound's are on another scale
        self._team, self._tables, self._board, self._batch = team, steering, board, batch
        self._weights = measure_weights(tables) if for_bound else search_weights(steering)
        rows = RowMutator(steering, board)
        self._prices = rows.search.prices
        self._prices.cover[:] = first_prices(steering, self._weights)
        self._blend = BlendMutator(steering, board, self._prices, rows.search.planner)
        self._blending = BlendSweeps(team, steering, board, self._blend, batch)
        self._settling = RowSweeps(team, steering, board, rows, batch)

    @property
    def mean_prices(self) -> tuple[Floats, Floats]:
        return self._blend.blend.mean_cover, self._blend.blend.mean_cap

    def adopt_prices(self, proof: AnyProof) -> None:
        if isinstance(proof, Proof) and self._shares_prices:
            self._prices.cover[:, : self._tables.days] = proof.cover / DENOMINATOR
            self._prices.cap[:] = proof.cap / DENOMINATOR

    def begin_blend(self, parents: Cells | None = None) -> None:
        self._blend.begin(parents)

    def catch_up(self) -> None:
        self._blend.catch_up()

    def ascend(self, sweeps: int, progress: Doubles) -> None:
        self._blending.run(schedule.ascent(self._weights, self._tables.days, sweeps, progress))

    def dive(self, recipe: Recipe, progress: Doubles) -> None:
        self._blending.run(schedule.dive(self._weights, self._tables.days, recipe, progress))

    def settle(self, recipe: Recipe, progress: Doubles) -> None:
        self._settling.run(schedule.settling(self._weights, recipe, progress))

    def end_cycle(self, key: int) -> None:
        self._polishing.play_all(key)

    def arrays(self) -> TeamState:
        prices = {"cover_prices": self._prices.cover, "cap_prices": self._prices.cap}
        return prices | self._blending.arrays()

    def tallies(self) -> TeamState:
        return {
            "tally_blend": self._blend.tally,
            "tally_row": self._settling.mutator.tally,
            "tally_vertical": self._polishing.mutator.tally,
        }

    def rehearse_ascent(self) -> None:
        self._blending.rehearse(schedule.ascent(self._weights, self._tables.days, 1, np.zeros(1)))

    def rehearse_cycle(self) -> None:
        self._settling.rehearse(schedule.settling(self._weights, OPENING, np.zeros(1)))
        self._polishing.rehearse()

    @cached_property
    def _polishing(self) -> Rounds:
        return Rounds(AssignmentMutator(self._tables, self._board), self._team.ranks, self._batch)
