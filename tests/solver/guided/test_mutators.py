"""The general mutators' vector arithmetic against plain sums over the rules' lines."""

import numpy as np
import pytest
from parallel_roster.solver.guided.general_blend import GeneralBlendMutator
from parallel_roster.solver.guided.general_prices import make_general_prices
from parallel_roster.solver.guided.general_settling import GeneralRowMutator, price_cells
from parallel_roster.solver.model.general import make_general_board, make_general_tables

from parallel_roster.solver.guided.blend import Stir
from parallel_roster.solver.guided.prices import Guide
from parallel_roster.solver.model.lines import lines_of
from parallel_roster.solver.rows.by_graph.workspace import make_workspace
from tests.general import instance_of, ward_and_roster

STAFF, DAYS = 5, 35  # more days than one vector holds


def prepared(seed, kind):
    document, roster = ward_and_roster(seed, STAFF, DAYS, 3, hard=0)
    instance = instance_of(document)
    tables = make_general_tables(instance)
    board, work = make_general_board(tables, roster), make_workspace(tables.graphs, tables.counters)
    return instance, tables, board, kind(tables, board, make_general_prices(tables), work)


def cost_of_lines(instance, column, day):
    cost = 0
    for line in (line for line in lines_of(instance) if day in line.days):
        level = sum(column[e] in line.cells for e in line.added)
        level -= sum(column[e] in line.cells for e in line.subtracted)
        cost += 0 if line.least is None else (line.under or 0) * max(0, line.least - level)
        cost += 0 if line.most is None else (line.over or 0) * max(0, level - line.most)
    return cost


@pytest.mark.parametrize("seed", range(6))
def test_at_a_great_stiffness_cells_differ_by_their_true_cost(seed):
    instance, tables, board, mutator = prepared(seed, GeneralRowMutator)
    employee = seed % STAFF
    price_cells(tables, board, mutator.replanner, Guide(0, 1e4, 0.0, 0.0, 0.0, True), employee)
    for day in range(DAYS):
        column, offsets = board.cells[:, day].tolist(), []
        for column[employee] in range(-1, len(instance.shifts)):
            true = cost_of_lines(instance, column, day)
            true += tables.cell_cost[employee, column[employee], day]
            offsets.append(mutator.replanner.work.steps.cell_cost[column[employee], day] - true)
        assert np.ptp([offset for offset in offsets if np.isfinite(offset)]) < 0.01


@pytest.mark.parametrize("seed", range(6))
def test_the_blend_is_the_faded_sum_of_its_rows_and_prices_follow_its_levels(seed):
    _, tables, board, mutator = prepared(seed, GeneralBlendMutator)
    mutator.begin()
    lines, blend, prices = tables.lines, mutator.blend, mutator.blender.prices.line
    share, moves = np.eye(4)[board.cells], np.zeros((2, mutator.move_words), np.int32)
    for key in range(4):
        stir = Stir(key, 0.3, 2.0, 1.5, 0.0, 0.3, 0.5, 0.0, 0.0, False)
        mutator.sweep(stir, np.arange(STAFF), moves)
        share += 0.3 * (np.eye(4)[blend.rows] - share)
        level = np.zeros((len(lines.holds), DAYS))
        for employee in range(STAFF):
            for member in range(*lines.memberships_from[employee : employee + 2]):
                line = lines.line[member]
                level[line] += lines.sign[member] * share[employee] @ lines.holds[line]
        assert blend.level[:, :DAYS] == pytest.approx(level, abs=1e-4)

        short = np.clip(prices + 1.5 * (lines.least - blend.level), 0, lines.highest)
        spare = np.clip(prices + 1.5 * (lines.most - blend.level), lines.lowest, 0)
        mutator.adjust_prices(stir)
        assert prices == pytest.approx(short + spare, abs=1e-4)
