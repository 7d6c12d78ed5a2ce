"""The paper's genetic baseline (section 5.3). It is here to be compared with, not to be used.

In each generation every roster of the population tries one random change to one cell, and keeps
it if it is feasible, whatever it costs. The worst are then replaced by the best ever seen.
"""

from typing import NamedTuple

import numpy as np

from parallel_roster.parallel.mutator import ACCEPTED, PROPOSED, SAVED, SECONDS
from parallel_roster.problem.roster import OFF
from parallel_roster.solver.paper.board import PaperBoard, assign
from parallel_roster.solver.paper.feasibility import change_fits
from parallel_roster.solver.paper.team import PaperTeam
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.solver.state.search_state import TeamState
from parallel_roster.solver.team import Brief
from parallel_roster.system.jit.arrays import Cells, Doubles, Ints, Longs
from parallel_roster.system.jit.chance import mix
from parallel_roster.system.jit.compiler import inlined, kernel, pasted

# The paper gives neither figure.
POPULATION = 20
REPLACED = 10
GENERATIONS_PER_SWEEP = 100


class Population(NamedTuple):
    """The arrays of a PaperBoard, each with one more axis in front."""

    cells: Cells
    surplus: Ints
    counts: Longs
    minutes: Longs
    weekends: Longs
    cost: Longs


class Genetic(PaperTeam):
    """The team's board is the best ever seen. A generation takes microseconds, too little to
    share out, so a team is one rank, and more ranks are more populations."""

    patience = 10_000

    def __init__(self, brief: Brief) -> None:
        super().__init__(brief)
        self._population = Population._make(np.stack([part] * POPULATION) for part in self.board)
        self._tally = np.zeros(4)

    def advance(self, most: int, left: int) -> None:
        began = self.ranks.profile.now()
        for _ in range(most):
            key = mix(self.key, self.sweeps)
            breed(self.tables, self.board, self._population, key, self._tally)
            self.sweeps += 1
            self.keep_if_best(self.sweeps)
        self._tally[SECONDS] += self.ranks.profile.charge("evaluating", began) - began

    def arrays(self) -> TeamState:
        population = self._population
        return {
            "tally_cell": self._tally,
            "population_cells": population.cells,
            "population_surplus": population.surplus,
            "population_counts": population.counts,
            "population_minutes": population.minutes,
            "population_weekends": population.weekends,
            "population_cost": population.cost,
        }

    def rehearse(self) -> None:
        self.advance(1, 1)


@kernel
def breed(
    tables: ContractTables, best: PaperBoard, population: Population, key: int, tally: Doubles
) -> None:
    """One sweep of the genetic method: some generations, in which every member is mutated."""
    for generation in range(GENERATIONS_PER_SWEEP):
        for index in range(POPULATION):
            member = _member(population, index)
            tally[PROPOSED] += 1
            tally[ACCEPTED] += _mutate(tables, member, mix(key, generation * POPULATION + index))
            if member.cost[0] < best.cost[0]:
                tally[SAVED] += best.cost[0] - member.cost[0]
                _copy_board(member, best)
        _replace_worst(population, best)


@pasted
def _member(population: Population, index: int) -> PaperBoard:
    cells, surplus, counts, minutes, weekends, cost = population
    return PaperBoard(
        cells[index], surplus[index], counts[index], minutes[index], weekends[index], cost[index]
    )


@inlined
def _mutate(tables: ContractTables, board: PaperBoard, key: int) -> bool:
    employee, day = mix(key, 0) % tables.employees, mix(key, 1) % tables.days
    shift = mix(key, 2) % (tables.shifts + 1) + OFF
    if shift == board.cells[employee, day] or not change_fits(tables, board, employee, day, shift):
        return False
    assign(tables, board, employee, day, shift)
    return True


@inlined
def _replace_worst(population: Population, best: PaperBoard) -> None:
    for _ in range(REPLACED):
        worst = 0
        for index in range(POPULATION):
            if population.cost[index, 0] > population.cost[worst, 0]:
                worst = index
        if population.cost[worst, 0] == best.cost[0]:
            return  # all are as good as the best, and copying would only cost time
        _copy_board(best, _member(population, worst))


@inlined
def _copy_board(source: PaperBoard, target: PaperBoard) -> None:
    _copy(source.cells, target.cells)
    _copy(source.surplus, target.surplus)
    _copy(source.counts, target.counts)
    _copy(source.minutes, target.minutes)
    _copy(source.weekends, target.weekends)
    _copy(source.cost, target.cost)


@inlined
def _copy(source: Cells | Ints | Longs, target: Cells | Ints | Longs) -> None:
    origin, copy = source.reshape(source.size), target.reshape(target.size)
    for index in range(source.size):
        copy[index] = origin[index]
