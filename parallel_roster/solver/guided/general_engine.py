"""The engine for any rules, on the general row search."""

import time

import numpy as np

from parallel_roster.parallel.mutator import SECONDS
from parallel_roster.parallel.rounds import Rounds
from parallel_roster.solver.guided import general_schedule
from parallel_roster.solver.guided.blend import Stir
from parallel_roster.solver.guided.general_blend import GeneralBlendMutator
from parallel_roster.solver.guided.general_prices import (
    first_line_prices,
    make_general_prices,
    urge_missed_lines,
)
from parallel_roster.solver.guided.general_settling import GeneralRowMutator
from parallel_roster.solver.guided.prices import Guide
from parallel_roster.solver.guided.schedule import OPENING, Recipe
from parallel_roster.solver.model.general import GeneralBoard, GeneralTables
from parallel_roster.solver.rows.by_graph.workspace import make_workspace
from parallel_roster.solver.state.layout import CELLS_WORTH_SHARING
from parallel_roster.solver.state.proof import DENOMINATOR, AnyProof, GeneralProof
from parallel_roster.solver.state.search_state import TeamState
from parallel_roster.solver.team import Team, keep_if_best
from parallel_roster.system.jit.arrays import Cells, Doubles, Floats
from parallel_roster.system.jit.chance import mix, shuffle
from parallel_roster.system.jit.compiler import PartialKernel


class GeneralEngine:
    """An `Engine`. On one rank a sweep is one compiled call, with the same result as in rounds."""

    recipes: tuple[Recipe, ...] = general_schedule.RECIPES
    steady_sweeps, pool_spacing = (
        1200,
        0.3,
    )  # with less of either, eight weeks of INRC-II stick early

    def __init__(self, team: Team, tables: GeneralTables, board: GeneralBoard, batch: int) -> None:
        self._team, self._days, self._scales = team, tables.days, tables.scales
        self._prices, work = (
            make_general_prices(tables),
            make_workspace(tables.graphs, tables.ledgers),
        )
        is_large = tables.cell_cost.size >= CELLS_WORTH_SHARING
        self.longest_opening = general_schedule.LONGEST_OPENING * is_large
        self._lines, self._board = tables.lines, board
        self._prices.line[:] = first_line_prices(tables)
        self._rows = GeneralRowMutator(tables, board, self._prices, work)
        self._blend = GeneralBlendMutator(tables, board, self._prices, work)
        self._settling = Rounds(self._rows, team.ranks, batch)
        self._blending = Rounds(self._blend, team.ranks, batch)
        self._keep_if_best = PartialKernel(keep_if_best, board, team.best)

    @property
    def mean_prices(self) -> tuple[Floats, Floats]:
        return self._blend.blend.mean_line, self._prices.span

    def adopt_prices(self, proof: AnyProof) -> None:
        if isinstance(proof, GeneralProof):
            self._prices.line[:, : self._days] = proof.line / DENOMINATOR

    def begin_blend(self, parents: Cells | None = None) -> None:
        self._blend.begin(parents)

    def catch_up(self) -> None:
        self._blend.catch_up()

    def ascend(self, sweeps: int, progress: Doubles) -> None:
        self._stir(general_schedule.ascent(self._scales, sweeps, progress))

    def dive(self, recipe: Recipe, progress: Doubles) -> None:
        self._stir(general_schedule.dive(self._scales, recipe, progress))

    def settle(self, recipe: Recipe, progress: Doubles) -> None:
        for *figures, is_quench in general_schedule.settling(
            self._scales, recipe, progress
        ).tolist():
            guide = self._rows.guide = Guide._make((self._sweep_key(), *figures, is_quench > 0))
            self._sweep(self._rows, self._settling, guide)
            self._keep_if_best(self._team.sweeps)

    def end_cycle(self, key: int) -> None:
        urge_missed_lines(self._lines, self._board, self._prices)

    def arrays(self) -> TeamState:
        blend = self._blend.blend
        return {
            "line_prices": self._prices.line,
            "span_prices": self._prices.span,
            "line_urgency": self._prices.urgency,
            "blend_rows": blend.rows,
            "blend_ahead": blend.ahead,
            "blend_share": blend.share,
            "blend_level": blend.level,
            "blend_mean_line": blend.mean_line,
            "blend_parents": blend.parents,
        }

    def tallies(self) -> TeamState:
        return {"tally_blend": self._blend.tally, "tally_row": self._rows.tally}

    def rehearse_ascent(self) -> None:
        self.ascend(1, np.zeros(1))
        self._blending.rehearse()
        self.catch_up()

    def rehearse_cycle(self) -> None:
        self.settle(OPENING, np.zeros(1))
        self._settling.rehearse()

    def _stir(self, schedule: Doubles) -> None:
        for *figures, is_scored in schedule.tolist():
            stir = self._blend.stir = Stir._make((self._sweep_key(), *figures, is_scored > 0))
            self._sweep(self._blend, self._blending, stir)
            if is_scored:
                self.catch_up()
                self._keep_if_best(self._team.sweeps)

    def _sweep_key(self) -> int:
        return mix(self._team.key, self._team.sweeps)

    def _sweep(
        self,
        mutator: GeneralRowMutator | GeneralBlendMutator,
        rounds: Rounds,
        figures: Guide | Stir,
    ) -> None:
        if rounds.is_private:
            began = time.perf_counter()
            shuffle(rounds.order, figures.key)
            mutator.sweep(figures, rounds.order, rounds.moves)
            mutator.tally[SECONDS] += self._team.ranks.profile.charge("evaluating", began) - began
        else:
            rounds.play_all(figures.key)
        mutator.adjust_prices(figures)
        self._team.sweeps += 1
