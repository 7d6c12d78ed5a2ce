"""The default method: the row mutator under moving prices, in cycles that each end in a quench."""

import time

import numpy as np

from parallel_roster.mutators.arrays import Doubles, Ints, Longs
from parallel_roster.mutators.assignment import AssignmentMutator
from parallel_roster.mutators.board import Board
from parallel_roster.mutators.chance import mix, shuffle
from parallel_roster.mutators.compiler import kernel
from parallel_roster.mutators.prices import Guide, adjust_cover_prices
from parallel_roster.mutators.protocol import SECONDS
from parallel_roster.mutators.row import RowMutator, RowSearch, commit_rows, propose_rows
from parallel_roster.mutators.tables import Tables
from parallel_roster.problem.roster import Roster
from parallel_roster.search import schedule
from parallel_roster.search.cycle import Cycle
from parallel_roster.search.rounds import Rounds
from parallel_roster.search.state import TeamState
from parallel_roster.search.team import Brief, Incumbent, Team, keep_if_best

FIRST_PRICE = 0.05  # coarse weights; too low a price costs less than too high a one
SWEEPS_PER_POLISH = 90  # a pass takes as long as three to nine sweeps
MOST_POLISHES = 3  # passes after one cycle; later ones seldom gain


class Guided(Team):
    patience = 2**14

    def __init__(self, brief: Brief) -> None:
        super().__init__(brief)
        self._weights = schedule.measure_weights(self.tables)
        self._cycle = Cycle()
        self._rows = RowMutator(self.tables, self.board)
        self._rounds = Rounds(self._rows, self.ranks, brief.batch)
        self._polish = Rounds(AssignmentMutator(self.tables, self.board), self.ranks, brief.batch)
        self._prices = self._rows.search.prices
        self._prices.cover[:] = np.minimum(
            FIRST_PRICE * self._weights.coarse, self.tables.under[:-1]
        )

    @property
    def waiting(self) -> bool:
        return self.sweeps == self._cycle.end

    def restart(self, roster: Roster) -> None:
        super().restart(roster)
        self._cycle.begin_next()

    def advance(self, most: int, left: int) -> None:
        self._cycle.fit(self.sweeps, self.sweeps + left)
        last = min(self.sweeps + most, self._cycle.end)
        guides = schedule.guides(self._weights, self._cycle.progress(self.sweeps + 1, last))
        if self.ranks.size == 1:
            self._sweep_alone(guides)
        else:
            self._sweep_together(guides)
        if self.waiting:
            self._polish_result()

    def arrays(self) -> TeamState:
        return {
            "cycle": self._cycle.state,
            "cover_prices": self._prices.cover[:, : self.tables.days],
            "cap_prices": self._prices.cap,
            "tally_row": self._rows.tally,
            "tally_vertical": self._polish.mutator.tally,
        }

    def rehearse(self) -> None:
        guides = schedule.guides(self._weights, np.zeros(1))
        self._sweep_alone(guides)
        self._sweep_together(guides)
        self._rounds.rehearse()
        self._polish.rehearse()

    def _polish_result(self) -> None:
        """Of the paper's mutators, only this one finds enough after a quench to repay its time."""
        for turn in range(min(self.sweeps // SWEEPS_PER_POLISH, MOST_POLISHES)):
            self._polish.play_all(mix(mix(self.key, self.sweeps), turn))
        keep_if_best(self.board, self.best, self.sweeps)

    def _sweep_together(self, guides: Doubles) -> None:
        for row in guides:
            guide = self._rows.guide = _guide(mix(self.key, self.sweeps), row)
            self._rounds.play_all(guide.key)
            adjust_cover_prices(self.tables, self.board, self._prices, guide)
            self.sweeps += 1
            keep_if_best(self.board, self.best, self.sweeps)

    def _sweep_alone(self, guides: Doubles) -> None:
        began, room = time.perf_counter(), (self._rounds.order, self._rounds.moves)
        _sweep(
            self.tables,
            self.board,
            self._rows.search,
            self.best,
            self.key,
            self.sweeps,
            guides,
            *room,
        )
        self.sweeps += len(guides)
        self._rows.tally[SECONDS] += time.perf_counter() - began


@kernel
def _guide(key: int, row: Doubles) -> Guide:
    return Guide(
        key,
        row[schedule.STIFFNESS],
        row[schedule.PRICE_STEP],
        row[schedule.CAP_STEP],
        row[schedule.NOISE],
        row[schedule.QUENCHING] > 0,
    )


@kernel
def _sweep(
    tables: Tables,
    board: Board,
    search: RowSearch,
    best: Incumbent,
    key: int,
    sweeps: int,
    guides: Doubles,
    order: Longs,
    moves: Ints,
) -> None:
    """`_sweep_together` for one rank, where a round in Python would take longer than its rows."""
    for index in range(len(guides)):
        guide = _guide(mix(key, sweeps + index), guides[index])
        shuffle(order, guide.key)
        for first in range(0, len(order), len(moves)):
            employees = order[first : first + len(moves)]
            propose_rows(tables, board, search, guide, employees, moves)
            commit_rows(tables, board, search, guide, moves[: len(employees)])
        adjust_cover_prices(tables, board, search.prices, guide)
        keep_if_best(board, best, sweeps + index + 1)
