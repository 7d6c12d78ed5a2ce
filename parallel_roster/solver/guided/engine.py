"""A team's board, prices and blend, and the sweeps that change them. Search and bound share it."""

import time

import numpy as np

from parallel_roster.parallel.mutator import SECONDS
from parallel_roster.parallel.rounds import Rounds
from parallel_roster.solver.encoding import Encoding
from parallel_roster.solver.guided.blend import begin_blend, catch_up
from parallel_roster.solver.guided.moves import move_words
from parallel_roster.solver.guided.prices import urge_missed_lines
from parallel_roster.solver.guided.sweep import commit_rows, end_sweep, propose_rows, sweep_alone
from parallel_roster.solver.guided.workbench import Workbench, make_workbench
from parallel_roster.solver.model.parameters import Parameters, Schedule
from parallel_roster.solver.rows.search import OwnPrices, Searches, make_searches
from parallel_roster.solver.state.proof import DENOMINATOR, Proof
from parallel_roster.solver.state.search_state import TeamState
from parallel_roster.solver.team import Brief, Incumbent, Team, keep_if_best
from parallel_roster.system.jit.arrays import Cells, Floats, Ints, Longs
from parallel_roster.system.jit.chance import mix
from parallel_roster.system.jit.compiler import PartialKernel


class RowMutator:
    """Proposes each employee's cheapest row, for the sweeps of one kind: "blend" or "row"."""

    pauses = False
    sweep: Parameters  # the one in hand

    def __init__(
        self, name: str, bench: Workbench, searches: Searches, best: Incumbent, brief: Brief
    ) -> None:
        self.name, self.reprices = name, name != "blend"
        self.units, self.tally = bench.tables.employees, np.zeros(4)
        self.move_words = move_words(bench.tables.days, bench.prices.own.shape[1])
        self.rounds = rounds = Rounds(self, brief.ranks, brief.batch)
        self._propose = PartialKernel(propose_rows, bench, *searches)
        self._commit = PartialKernel(commit_rows, bench, searches[0], self.tally)
        self.end = PartialKernel(end_sweep, bench, best, self.tally)
        room = best, self.tally, rounds.order, rounds.moves
        self._sweep_alone = PartialKernel(sweep_alone, bench, *searches, *room)

    def evaluate(self, units: Longs, moves: Ints, key: int) -> None:
        self._propose(self.sweep, key, units, moves)

    def commit(self, moves: Ints, key: int) -> None:
        self._commit(self.sweep, key, moves)

    def sweep_alone(self, team: Team, schedule: Schedule) -> None:
        """In one compiled call, where no other rank takes part."""
        began = time.perf_counter()
        self._sweep_alone(schedule, team.key, team.sweeps)
        team.sweeps += len(schedule)
        self.tally[SECONDS] += team.ranks.profile.charge("evaluating", began) - began

    def sweep_in_rounds(self, team: Team, schedule: Schedule) -> None:
        """With the same result, on any number of ranks."""
        for self.sweep in schedule:
            self.rounds.play_all(mix(team.key, team.sweeps))
            team.sweeps += 1
            self.end(self.sweep, team.sweeps)


class Engine:
    """It steers by the weights of `steering`, and keeps the team's best roster by the true ones."""

    def __init__(self, team: Team, brief: Brief, steering: Encoding) -> None:
        self._team, self._truth, self._steering = team, brief.encoding, steering
        self.board, self._own = steering.board_with(brief.start.roster), OwnPrices(steering.rows)
        self.bench = bench = make_workbench(steering, self.board, self._own.array)
        searches = make_searches(steering.rows, bench.scratch.cell_cost, steering.scales.dearest)

        self._true_board, best = self.board, team.best
        if steering is not brief.encoding:  # then no cost that the kernels see may be kept
            self._true_board = brief.encoding.board_with(brief.start.roster)
            best = Incumbent(best.cells, np.array([-1, 0]))
        self._blending, self._settling = (
            RowMutator(name, bench, searches, best, brief) for name in ("blend", "row")
        )

    @property
    def mean_prices(self) -> tuple[Floats, OwnPrices]:
        """The result of an ascent: the prices of the lines, and each employee's own."""
        return self.bench.blend.mean_line, self._own

    def adopt_prices(self, proof: Proof) -> None:
        """Goes on from the prices that gave a lower bound, unless they are on another scale."""
        if self._steering is self._truth:
            lines, days = proof.line.shape
            self.bench.prices.line[:lines, :days] = proof.line / DENOMINATOR
            self._own.adopt_cap_prices(proof.cap / DENOMINATOR)

    def put_roster(self, roster: Cells) -> None:
        """Replaces the roster on the board."""
        self._steering.put_roster(self.board, roster)

    def begin_blend(self, parents: Cells | None = None) -> None:
        """Makes the blend equal to the board. A dive is pulled towards the parents."""
        begin_blend(self.bench, parents)
        self._own.begin_blend(self.bench.blend.share.sum(axis=2))

    def catch_up(self) -> None:
        """Puts the blend's latest feasible rows on the board."""
        catch_up(self.bench)

    def run(self, schedule: Schedule) -> None:
        """Makes the schedule's sweeps, which either all blend or all settle."""
        mutator = self._blending if schedule["weight"][0] > 0 else self._settling
        sweep = mutator.sweep_alone if mutator.rounds.is_private else mutator.sweep_in_rounds
        if self._true_board is self.board:
            sweep(self._team, schedule)
            return
        for index, is_scored in enumerate(schedule["is_scored"]):
            sweep(self._team, schedule[index : index + 1])
            if is_scored:
                self.keep_if_best()

    def keep_if_best(self) -> None:
        """Makes the board's roster the team's best, if it costs less at the true weights."""
        if self._true_board is not self.board:
            self._truth.put_roster(self._true_board, self.board.cells)
        keep_if_best(self.board.cells, self._true_board.cost, self._team.best, self._team.sweeps)

    def urge_missed_lines(self) -> None:
        """Makes the hard lines that the board misses count for more in the sweeps to come."""
        urge_missed_lines(self.bench.tables.lines, self.board, self.bench.prices)

    def arrays(self) -> TeamState:
        """The prices and the blend, as live arrays: writing into them restores them."""
        prices, blend = self.bench.prices, self.bench.blend._asdict()
        return {
            "line_prices": prices.line,
            "line_urgency": prices.urgency,
            "own_prices": prices.own,
            **{f"blend_{name}": array for name, array in blend.items()},
        }

    def tallies(self) -> TeamState:
        """What blending and settling have done, likewise."""
        return {"tally_blend": self._blending.tally, "tally_row": self._settling.tally}

    def rehearse(self, schedule: Schedule, is_shared: bool) -> None:
        """Calls every kernel that a sweep can need, also on several ranks if `is_shared`."""
        mutator = self._blending
        mutator.sweep_alone(self._team, schedule)
        # That has called these two already. Once they are asked for, others can compile them.
        mutator.sweep = schedule[0]
        mutator.commit(mutator.rounds.moves[:0], key=0)
        mutator.end(mutator.sweep, 0)
        if is_shared:  # the dealer learns only from the second pass
            mutator.sweep_in_rounds(self._team, schedule.repeat(2))
        self.catch_up()
        self.keep_if_best()
