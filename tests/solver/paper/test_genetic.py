"""The genetic method, against plain Python judged by the validator."""

import numpy as np
import pytest

from parallel_roster.parallel.mutator import ACCEPTED
from parallel_roster.problem.instance import OFF
from parallel_roster.problem.validator import check
from parallel_roster.solver.paper import genetic
from parallel_roster.solver.paper.board import make_paper_board
from parallel_roster.system.jit.chance import mix
from tests.builders import rough_problem
from tests.solver.encodings import contract_tables


def slow_breed(instance, start, key):
    def cost(roster):
        return check(instance, roster).total

    best, accepted = (cost(start), start), 0
    members = [best] * genetic.POPULATION
    for generation in range(genetic.GENERATIONS_PER_SWEEP):
        for index, (_, roster) in enumerate(members):
            dice = mix(key, generation * genetic.POPULATION + index)
            child = roster.copy()
            cell = mix(dice, 0) % len(roster), mix(dice, 1) % instance.days
            child[cell] = mix(dice, 2) % (len(instance.shifts) + 1) + OFF
            if child[cell] != roster[cell] and check(instance, child).feasible:
                members[index], accepted = (cost(child), child), accepted + 1
                best = min(best, members[index], key=lambda member: member[0])
        for index in sorted(range(len(members)), key=lambda i: -members[i][0])[: genetic.REPLACED]:
            if members[index][0] > best[0]:
                members[index] = best
    return best, members, accepted


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(5))
def test_breed(seed):
    instance, start = rough_problem(seed, 3, 10, [480, 600])
    tables, tally = contract_tables(instance), np.zeros(4)
    board = make_paper_board(tables, start)
    population = genetic.Population._make(np.stack([part] * genetic.POPULATION) for part in board)
    genetic.breed(tables, board, population, seed, tally)
    (cost, best), members, accepted = slow_breed(instance, start, seed)
    assert (board.cost[0], board.cells.tolist()) == (cost, best.tolist())
    assert population.cost[:, 0].tolist() == [cost for cost, _ in members]
    assert population.cells.tolist() == [roster.tolist() for _, roster in members]
    assert tally[ACCEPTED] == accepted > 0
