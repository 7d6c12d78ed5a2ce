"""A team's board, prices and blend, and the sweeps that change them. Search and bound share it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from parallel_roster.parallel.mutator import SAVED, SECONDS
from parallel_roster.problem.roster import OFF
from parallel_roster.solver.encoding import Encoding
from parallel_roster.solver.guided.blend import begin_blend, catch_up
from parallel_roster.solver.guided.hard_lines import HardLines
from parallel_roster.solver.guided.partition import make_partition
from parallel_roster.solver.guided.shares import load_shares, saved_shares
from parallel_roster.solver.guided.sweep import (
    LENGTH,
    PLANNED,
    PLANNING,
    TAKING,
    make_post,
    play_rounds,
)
from parallel_roster.solver.guided.workbench import make_workbench
from parallel_roster.solver.model.board import score_on
from parallel_roster.solver.model.parameters import Schedule
from parallel_roster.solver.rows.search import OwnPrices, make_searches
from parallel_roster.solver.state.proof import DENOMINATOR, Duals
from parallel_roster.solver.state.search_state import TeamState
from parallel_roster.solver.team import Brief, Incumbent, Team, keep_if_best
from parallel_roster.system.jit.arrays import Cells, Doubles, Floats
from parallel_roster.system.jit.bundle import PartialKernel

# To score a blend, all ranks need all rows. So with a batch above 1, few of its sweeps are scored.
SWEEPS_PER_SCORE = 8


class Engine:
    """It steers by the weights of `steering`, and keeps the team's best roster by the true ones.

    All the team's ranks make each call. Only one that `dives` keeps each employee's shares.
    """

    def __init__(self, team: Team, brief: Brief, steering: Encoding, dives: bool) -> None:
        self._team, self._truth, self._steering = team, brief.encoding, steering
        self._ranks, self._batch = brief.ranks, brief.batch
        self.board, self._own = steering.board_with(brief.start.roster), OwnPrices(steering.rows)
        partition = make_partition(steering, brief.batch, brief.ranks)
        self._is_own = partition.owner == partition.rank
        self.hard_lines = HardLines(steering.tables.lines, steering.scales, self.board.cells.size)
        own = steering._replace(tables=steering.tables._replace(lines=self.hard_lines.lines))
        self.bench = bench = make_workbench(own, self.board, self._own.array, partition, dives)
        searches = make_searches(steering.rows, bench.scratch.cell_cost, steering.scales.dearest)

        self._true_board, best = self.board, team.best
        if steering is not brief.encoding:  # then no cost that the kernels see may be kept
            self._true_board = brief.encoding.board_with(brief.start.roster)
            best = Incumbent(best.cells, np.full_like(best.record, -1))
        self._post = make_post(bench, brief.ranks.wire)
        self._play = PartialKernel(play_rounds, (bench, *searches, best, self._post))
        self._tallies = {"tally_blend": np.zeros(4), "tally_row": np.zeros(4)}  # of this rank
        self._is_behind = False  # whether the blend may have rows that the board lacks

    def mean_prices(self) -> tuple[Floats, OwnPrices]:
        """The result of an ascent: the prices of the lines, and each employee's own."""
        self._gather(self._own.array)
        return self.bench.blend.mean_line, self._own

    def adopt_prices(self, duals: Duals) -> None:
        """Goes on from the prices of an ascent, unless they are on another scale."""
        if self._steering is self._truth:
            lines, days = duals.line.shape
            self.bench.prices.line[:lines, :days] = duals.line / DENOMINATOR
            self._own.adopt_cap_prices(duals.cap / DENOMINATOR)

    def put_roster(self, roster: Cells) -> None:
        """Replaces the roster on the board."""
        self._steering.put_roster(self.board, roster)

    def begin_blend(self, parents: Cells | None = None) -> None:
        """Makes the blend equal to the board. A dive is pulled towards the parents."""
        board, blend = self.board, self.bench.blend
        begin_blend(self.bench, self._post.counts)
        blend.rows[:], blend.ahead[:], blend.drift[:] = board.cells, False, 0
        blend.parents[:] = OFF if parents is None else parents
        blend.surplus[:], blend.pace[:] = board.surplus, 0
        blend.mean_line[:] = blend.earlier_line[:] = self.bench.prices.line
        self._own.begin_blend(board.cells)

    def catch_up(self) -> None:
        """Puts the blend's latest feasible rows on the board."""
        if self._is_behind:
            blend, self._is_behind = self.bench.blend, False
            self._gather(blend.feasible_rows, blend.rule_costs, blend.ahead.view(np.int8))
            catch_up(self.bench)

    def run(self, schedule: Schedule) -> None:
        """Makes the schedule's sweeps, which either all blend or all settle."""
        is_blend, began = bool(schedule["weight"][0] > 0), self._ranks.profile.now()
        tally = self._tallies["tally_blend" if is_blend else "tally_row"]
        if is_blend and self._batch > 1:
            numbers = self._team.sweeps + 1 + np.arange(len(schedule))
            schedule["is_scored"] &= numbers % SWEEPS_PER_SCORE == 0
        is_scored_here = self._true_board is not self.board or (is_blend and self._ranks.size > 1)
        ends = np.flatnonzero(schedule["is_scored"][:-1] & is_scored_here) + 1
        for part in np.split(schedule, ends) if len(ends) else [schedule]:
            self._sweep(part, is_blend, tally)
            if is_scored_here and part["is_scored"][-1]:
                before = self.board.cost[0]
                self.catch_up()
                tally[SAVED] += (before - self.board.cost[0]) * (self._ranks.rank == 0)
                self.keep_if_best()
        tally[SECONDS] += (self._ranks.profile.now() - began) * (self._ranks.rank == 0)

    def _sweep(self, schedule: Schedule, is_blend: bool, tally: Doubles) -> None:
        team, post, ranks, play = self._team, self._post, self._ranks, self._play
        post.state[[PLANNED, PLANNING, TAKING]] = 0
        while not play(tally, schedule, team.key, team.sweeps):
            size = int(post.state[LENGTH])
            if is_blend:
                ranks.add(post.counts[:size])
            else:
                ranks.gather(post.sent[:size], post.received[: size * ranks.size])
        team.sweeps += len(schedule)
        self._is_behind |= is_blend
        ranks.profile.add("evaluating", float(post.state[PLANNING]) / 1e9)
        ranks.profile.add("applying" if is_blend else "committing", float(post.state[TAKING]) / 1e9)

    def _gather(self, *by_employee: NDArray[Any]) -> None:
        """Gives every rank the owners' entries."""
        for array in by_employee if self._ranks.size > 1 else ():
            array[~self._is_own] = 0
            self._ranks.add(array)

    def keep_if_best(self) -> None:
        """Makes the board's roster the team's best, if it scores lower at the true weights."""
        if self._true_board is not self.board:
            self._truth.put_roster(self._true_board, self.board.cells)
        score = score_on(self._true_board)
        keep_if_best(self.board.cells, *score, self._team.best, self._team.sweeps)

    def save(self) -> TeamState:
        """Copies of the prices, the blend and the tallies. Only rank 0's are whole."""
        blend, ranks = self.bench.blend, self._ranks
        self._gather(self._own.array, blend.rows, blend.feasible_rows, blend.rule_costs)
        self._gather(blend.ahead.view(np.int8))
        state = {name: array.copy() for name, array in (self._arrays() | self._tallies).items()}
        for name in self._tallies:
            ranks.add(state[name])
        state["blend_members"] = self.bench.partition.members
        state["blend_group_counts"] = blend.group_counts.copy()
        return state | saved_shares(blend.share, np.flatnonzero(self._is_own), ranks)

    def load(self, state: TeamState) -> None:
        """Goes on from what `save` returned, on any ranks. The board must hold its roster."""
        blend, partition = self.bench.blend, self.bench.partition
        self.begin_blend()
        for name, array in (
            self._arrays() | (self._tallies if partition.rank == 0 else {})
        ).items():
            array[...] = state.get(name, array)  # an older run lacks an array that is new
        self.hard_lines.apply()
        load_shares(blend.share, np.flatnonzero(self._is_own), state)
        counts = state.get("blend_group_counts", np.zeros(0))
        if counts.shape == blend.group_counts.shape and np.array_equal(
            state["blend_members"], partition.members
        ):
            blend.group_counts[:] = counts
        else:  # the batch has changed; only their sum matters, as the parts soon fade
            lines, missing = partition.lines, blend.surplus - self.board.surplus
            blend.group_counts[:] += missing[lines] / np.bincount(lines)[lines, None]
        self._is_behind = True

    def _arrays(self) -> TeamState:
        """Those that have the same shape on any ranks, and with any batch."""
        prices, blend = self.bench.prices, self.bench.blend._asdict()
        del blend["share"], blend["group_counts"]
        return {
            "line_prices": prices.line,
            "line_urgency": prices.urgency,
            "line_least_urgency": prices.least_urgency,
            "own_prices": prices.own,
            "hard_price": self.hard_lines.cap,
            **{f"blend_{name}": array for name, array in blend.items()},
        }


class EngineTeam(Team):
    """A team whose sweeps an engine makes."""

    def __init__(self, brief: Brief, steering: Encoding, dives: bool) -> None:
        super().__init__(brief)
        self.engine = Engine(self, brief, steering, dives)

    @property
    def roster(self) -> Cells:
        return self.engine.board.cells

    def put_roster(self, roster: Cells) -> None:
        self.engine.put_roster(roster)

    def save(self) -> TeamState:
        return super().save() | self.engine.save()

    def load(self, state: TeamState) -> None:
        super().load(state)
        self.engine.load(state)
