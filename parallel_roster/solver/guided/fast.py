"""Whole sweeps of the row and blend mutators, each under one line of a schedule.

On one rank they run in a single compiled call, since a round in Python would take longer than its
rows. Both ways give the same result.
"""

import time

from parallel_roster.parallel.mutator import SECONDS
from parallel_roster.parallel.rounds import Rounds
from parallel_roster.solver.guided.blend import (
    Blender,
    BlendMutator,
    Stir,
    adjust_blend_prices,
    catch_up,
    mix_in,
    propose_blend,
)
from parallel_roster.solver.guided.prices import Guide, adjust_cover_prices
from parallel_roster.solver.guided.settling import RowMutator, RowSearch, commit_rows, propose_row
from parallel_roster.solver.paper.board import Board
from parallel_roster.solver.rows.by_runs.tables import Tables
from parallel_roster.solver.state.search_state import TeamState
from parallel_roster.solver.team import Incumbent, Team, keep_if_best
from parallel_roster.system.jit.arrays import Doubles, Ints, Longs
from parallel_roster.system.jit.chance import mix, shuffle
from parallel_roster.system.jit.compiler import PartialKernel, kernel


class RowSweeps:
    """Sweeps in which employees get new rows on the real roster, and prices then move."""

    def __init__(
        self, team: Team, tables: Tables, board: Board, mutator: RowMutator, batch: int
    ) -> None:
        self._tables, self._board = tables, board
        self.mutator, self._team = mutator, team
        self._rounds = Rounds(mutator, team.ranks, batch)
        prices = mutator.search.prices
        self._adjust_prices = PartialKernel(adjust_cover_prices, tables, board, prices)

    def run(self, guides: Doubles) -> None:
        """Makes one sweep for each row of parameters in `guides`."""
        (self._alone if self._rounds.is_private else self._together)(guides)

    def rehearse(self, guides: Doubles) -> None:
        """Calls every kernel once, so that it is compiled."""
        self._alone(guides)
        self._together(guides)
        self._rounds.rehearse()

    def _together(self, guides: Doubles) -> None:
        team, mutator = self._team, self.mutator
        for line in guides:
            guide = mutator.guide = _guide(mix(team.key, team.sweeps), line)
            self._rounds.play_all(guide.key)
            self._adjust_prices(guide)
            team.sweeps += 1
            keep_if_best(team.board, team.best, team.sweeps)

    def _alone(self, guides: Doubles) -> None:
        team, rounds, began = self._team, self._rounds, time.perf_counter()
        place = (self._tables, self._board, team.best, team.key, team.sweeps)
        _sweep_rows(*place, self.mutator.search, guides, rounds.order, rounds.moves)
        team.sweeps += len(guides)
        self.mutator.tally[SECONDS] += team.ranks.profile.charge("evaluating", began) - began


class BlendSweeps:
    """Sweeps in which new rows are averaged into the fractional roster, and prices move."""

    def __init__(
        self, team: Team, tables: Tables, board: Board, mutator: BlendMutator, batch: int
    ) -> None:
        self._tables, self._board = tables, board
        self.mutator, self._team = mutator, team
        self._rounds = Rounds(mutator, team.ranks, batch)
        self._adjust_prices = PartialKernel(adjust_blend_prices, tables, mutator.blender)

    def run(self, stirs: Doubles) -> None:
        """Makes one sweep for each row of parameters in `stirs`."""
        (self._alone if self._rounds.is_private else self._together)(stirs)

    def rehearse(self, stirs: Doubles) -> None:
        """Calls every kernel once, so that it is compiled."""
        self._alone(stirs)
        self._together(stirs)
        self.mutator.catch_up()

    def arrays(self) -> TeamState:
        """The fractional roster's arrays by name, for a checkpoint."""
        blend = self.mutator.blend
        return {
            "blend_rows": blend.rows,
            "blend_feasible_rows": blend.feasible_rows,
            "blend_ahead": blend.ahead,
            "blend_share": blend.share,
            "blend_counts": blend.counts,
            "blend_surplus": blend.surplus,
            "blend_drift": blend.drift,
            "blend_mean_cover": blend.mean_cover,
            "blend_mean_cap": blend.mean_cap,
            "blend_parents": blend.parents,
        }

    def _together(self, stirs: Doubles) -> None:
        team, mutator = self._team, self.mutator
        for line in stirs:
            stir = mutator.stir = _stir(mix(team.key, team.sweeps), line)
            self._rounds.play_all(stir.key)
            self._adjust_prices(stir)
            team.sweeps += 1
            if stir.scored:
                mutator.catch_up()
                keep_if_best(team.board, team.best, team.sweeps)

    def _alone(self, stirs: Doubles) -> None:
        team, rounds, began = self._team, self._rounds, time.perf_counter()
        place = (self._tables, self._board, team.best, team.key, team.sweeps)
        _sweep_blends(*place, self.mutator.blender, stirs, rounds.order, rounds.moves)
        team.sweeps += len(stirs)
        self.mutator.tally[SECONDS] += team.ranks.profile.charge("evaluating", began) - began


@kernel
def _guide(key: int, line: Doubles) -> Guide:
    return Guide(key, line[0], line[1], line[2], line[3], line[4] > 0)


@kernel
def _stir(key: int, line: Doubles) -> Stir:
    return Stir(
        key, line[0], line[1], line[2], line[3], line[4], line[5], line[6], line[7], line[8] > 0
    )


@kernel
def _sweep_rows(
    tables: Tables,
    board: Board,
    best: Incumbent,
    key: int,
    sweeps: int,
    search: RowSearch,
    guides: Doubles,
    order: Longs,
    moves: Ints,
) -> None:
    for index in range(len(guides)):
        guide = _guide(mix(key, sweeps + index), guides[index])
        shuffle(order, guide.key)
        for first in range(0, len(order), len(moves)):
            employees = order[first : first + len(moves)]
            for slot, employee in enumerate(employees):
                propose_row(tables, board, search, guide, employee, moves[slot])
            commit_rows(tables, board, search, guide, moves[: len(employees)])
        adjust_cover_prices(tables, board, search.prices, guide)
        keep_if_best(board, best, sweeps + index + 1)


@kernel
def _sweep_blends(
    tables: Tables,
    board: Board,
    best: Incumbent,
    key: int,
    sweeps: int,
    blender: Blender,
    stirs: Doubles,
    order: Longs,
    moves: Ints,
) -> None:
    for index in range(len(stirs)):
        stir = _stir(mix(key, sweeps + index), stirs[index])
        shuffle(order, stir.key)
        for first in range(0, len(order), len(moves)):
            employees = order[first : first + len(moves)]
            for slot, employee in enumerate(employees):
                propose_blend(tables, blender, stir, employee, moves[slot])
            mix_in(tables, blender, stir, moves[: len(employees)])
        adjust_blend_prices(tables, blender, stir)
        if stir.scored:
            catch_up(tables, board, blender)
            keep_if_best(board, best, sweeps + index + 1)
