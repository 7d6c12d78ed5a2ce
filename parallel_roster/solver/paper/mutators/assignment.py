"""The vertical mutator at unlimited depth, which is an assignment problem.

With the other days fixed, each employee's feasible shifts are fixed too, and the cost of cover is
convex. So this is a minimum-cost flow, solved from the current roster by cancelling negative
cycles. The graph has a node for each choice. An arc moves one employee from choice to choice, and
a *hub* node stands for cover: an arc from it takes a person off a shift, an arc to it adds one.
"""

from typing import NamedTuple

import numpy as np

from parallel_roster.parallel.mutator import SIZE
from parallel_roster.problem.roster import OFF
from parallel_roster.solver.model.board import NEVER
from parallel_roster.solver.paper.board import PaperBoard, joining_cost
from parallel_roster.solver.paper.feasibility import change_fits
from parallel_roster.solver.paper.mutators.changes import (
    ChangeMutator,
    end_step,
    make_change,
    room_left,
    take_back,
)
from parallel_roster.solver.rows.by_runs.tables import ContractTables
from parallel_roster.system.jit.arrays import Ints, Longs
from parallel_roster.system.jit.chance import mix
from parallel_roster.system.jit.compiler import inlined, kernel

DICE = 256  # added to each option to choose among equals; costs are scaled to outweigh them all
CHANGES_PER_EMPLOYEE = 8  # room in a move; one that is full stops short of the optimum


class FlowNetwork(NamedTuple):
    """Choices are nodes from 0, so a shift's node is `shift - OFF`. The hub is the last."""

    option: Longs  # (employees, choices) scaled request cost and dice, or NEVER
    arc: Longs  # (nodes, nodes)
    mover: Longs  # (nodes, nodes) the employee whom the arc moves
    distance: Longs  # (nodes)
    previous: Longs  # (nodes)


class AssignmentMutator(ChangeMutator):
    """A unit is a day, and each cycle is a step."""

    name = "vertical"

    def __init__(self, tables: ContractTables, board: PaperBoard) -> None:
        nodes = tables.shifts + 2
        super().__init__(
            tables, board, tables.days, CHANGES_PER_EMPLOYEE * tables.employees + nodes
        )
        self._network = FlowNetwork(
            option=np.zeros((tables.employees, nodes - 1), np.int64),
            arc=np.zeros((nodes, nodes), np.int64),
            mover=np.zeros((nodes, nodes), np.int64),
            distance=np.zeros(nodes, np.int64),
            previous=np.zeros(nodes, np.int64),
        )

    def _evaluate_unit(self, unit: int, move: Ints, key: int) -> None:
        assign_day(self._tables, self._board, self._network, unit, key, move)


@kernel
def assign_day(
    tables: ContractTables, board: PaperBoard, network: FlowNetwork, day: int, key: int, move: Ints
) -> None:
    """Finds the best reassignment of one day's shifts, as a flow of least cost."""
    hub, scale = tables.shifts + 1, DICE * tables.employees
    for employee in range(tables.employees):
        for shift in range(OFF, tables.shifts):
            cost = NEVER
            holds = shift == board.cells[employee, day]
            if holds or change_fits(tables, board, employee, day, shift):
                dice = mix(key, employee * hub + shift) % DICE
                cost = scale * tables.request[employee, shift, day] + dice
            network.option[employee, shift - OFF] = cost

    move[SIZE] = 0
    while room_left(move) >= hub:
        _draw_arcs(tables, board, network, day, scale)
        first = node = _node_on_negative_cycle(network)
        if first < 0:
            break
        while True:
            before = network.previous[node]
            if before != hub and node != hub:
                make_change(tables, board, move, network.mover[before, node], day, node + OFF)
            node = before
            if node == first:
                break
        end_step(move)
    take_back(tables, board, move)


@inlined
def _draw_arcs(
    tables: ContractTables, board: PaperBoard, network: FlowNetwork, day: int, scale: int
) -> None:
    arc, hub = network.arc, tables.shifts + 1
    for node in range(hub):
        shift, surplus = node + OFF, board.surplus[node + OFF, day]
        arc[hub, node] = -scale * joining_cost(tables, shift, day, surplus - 1)
        arc[node, hub] = scale * joining_cost(tables, shift, day, surplus)
        for other in range(hub):
            arc[node, other] = NEVER
    for employee in range(tables.employees):
        node, options = board.cells[employee, day] - OFF, network.option[employee]
        for other in range(hub):
            if options[other] != NEVER and options[other] - options[node] < arc[node, other]:
                arc[node, other] = options[other] - options[node]
                network.mover[node, other] = employee


@inlined
def _node_on_negative_cycle(network: FlowNetwork) -> int:
    """Bellman and Ford's method. Returns -1 if there is no such cycle."""
    distance, previous, nodes = network.distance, network.previous, len(network.distance)
    for node in range(nodes):
        distance[node], previous[node] = 0, -1
    while True:
        improved = -1
        for node in range(nodes):
            for other in range(nodes):
                if distance[node] + network.arc[node, other] < distance[other]:
                    distance[other] = distance[node] + network.arc[node, other]
                    previous[other], improved = node, other
        if improved < 0:
            return -1
        # A walk back that has not ended after this many steps has entered a cycle.
        for _ in range(nodes):
            improved = previous[improved] if improved >= 0 else -1
        if improved >= 0:
            return improved
