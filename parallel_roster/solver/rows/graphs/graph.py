"""The rows that some automata allow, as the paths through a graph with one layer for each day.

Cells that no automaton tells apart form a *class*. A node has at most one arc for each class.
"""

from collections.abc import Hashable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from parallel_roster.problem.instance import OFF
from parallel_roster.problem.limits import MAX_NODES, MAX_STATES
from parallel_roster.problem.rules.forms import Automaton, SequenceCharge
from parallel_roster.system.jit.arrays import Longs

NO_ARC = -1
COST = 0  # an arc's first value; the others are what the graph's feeds count

History = tuple[int, ...]


class TooManyStatesError(Exception):
    """Some automata need more states together than the limits allow."""


class Layer(NamedTuple):
    """The arcs of one day."""

    target: Longs  # (nodes, classes) a node of the next layer, or NO_ARC
    values: Longs  # (nodes, classes, 1 + feeds)


class RowGraph(NamedTuple):
    """A row costs its entry's cost, and then that of each arc. The last arcs all lead to node 0."""

    class_of: Longs  # (choices)
    feeds: tuple[Automaton, ...]
    layers: list[Layer]
    entry: Longs  # (histories) the first layer's node after each, or NO_ARC if no row can follow
    entry_cost: Longs  # (histories)

    @property
    def arcs(self) -> int:
        """How many there are in all layers."""
        return sum(int(np.count_nonzero(layer.target != NO_ARC)) for layer in self.layers)


class _Table(NamedTuple):
    phase_of: Longs  # (days)
    target: Longs  # (phases, states, choices)
    found: Longs  # (phases, states, choices)
    starts: Longs  # (histories)


def product(
    charges: Sequence[SequenceCharge],
    feeds: Sequence[Automaton],
    days: int,
    shifts: int,
    histories: tuple[History, ...],
    most_states: int = MAX_STATES,
) -> RowGraph:
    """The smallest graph that charges what all of `charges` do, and counts what each feed does."""
    automata = [*(charge.automaton for charge in charges), *feeds]
    tables = [_tabulated(automaton, days, shifts, histories) for automaton in automata]
    columns = [part.reshape(-1, shifts + 1) for t in tables for part in (t.target, t.found)]
    examples, class_of = distinct_rows(np.vstack([np.zeros((1, shifts + 1), np.int64), *columns]).T)

    starts = np.array([[0] * len(histories), *(table.starts for table in tables)]).T
    firsts, entry = distinct_rows(starts)
    narrow = np.min_scalar_type(2 * MAX_STATES)  # hundreds of automata make a state long
    states, layers, nodes = starts[firsts].astype(narrow), [], 0
    phases = np.array([[0] * days, *(table.phase_of for table in tables)]).T

    def advance(day: int, states: Longs) -> tuple[Longs, Layer]:
        after = np.zeros((len(states), len(examples), 1 + len(tables)), states.dtype)
        values = np.zeros((*after.shape[:2], 1 + len(feeds)), np.int64)
        allowed = np.ones(after.shape[:2], np.bool_)
        for index, table in enumerate(tables):
            at = table.phase_of[day], states[:, 1 + index, None], examples
            after[..., 1 + index], count = table.target[at], table.found[at]
            if index >= len(charges):
                values[..., 1 + index - len(charges)] = count
            elif (weight := charges[index].weight) is None:
                allowed &= count == 0
            else:
                values[..., COST] += weight * count
        return next_layer(after, values, allowed)

    # After the first days, most layers repeat those of the day or the week before.
    known: dict[tuple[bytes, bytes], tuple[Longs, Layer]] = {}
    for day in range(days):
        if (key := (phases[day].tobytes(), states.tobytes())) not in known:
            known[key] = advance(day, states)
        states, layer = known[key]
        layers.append(layer)
        nodes += len(states)
        if len(states) > most_states or nodes > MAX_NODES:
            raise TooManyStatesError
    return minimised(RowGraph(class_of, tuple(feeds), layers, entry, np.zeros_like(entry)))


def next_layer(after: Longs, values: Longs, allowed: Longs) -> tuple[Longs, Layer]:
    """Numbers the states that the allowed arcs lead to. Returns those states, and the layer."""
    reached = after[allowed]
    firsts, numbers = distinct_rows(reached)
    target = np.full(allowed.shape, NO_ARC)
    target[allowed] = numbers
    return reached[firsts], Layer(target, values)


def minimised(graph: RowGraph) -> RowGraph:
    """Drops the nodes that lead nowhere, and merges those whose futures cost the same.

    Each node's cheapest arc is first made free, and the arcs into the node pay instead. Nodes whose
    futures differ by a constant then merge too.
    """
    ends = int(graph.layers[-1].target.max(initial=0)) + 1
    # Each has one more place at its end, which NO_ARC indexes.
    renamed, owed = np.array([0] * ends + [NO_ARC]), np.zeros(ends + 1, np.int64)
    layers = []
    for layer in reversed(graph.layers):
        target, values = renamed[layer.target], layer.values.copy()
        exists = target != NO_ARC
        values[..., COST] += owed[layer.target]
        is_alive = exists.any(axis=1)
        least = values[..., COST].min(axis=1, where=exists, initial=2**62) * is_alive
        values[..., COST] -= least[:, None]
        values *= exists[..., None]
        target, values = target[is_alive], values[is_alive]
        firsts, numbers = distinct_rows(np.dstack([target, values]))
        renamed, owed = np.full(len(is_alive) + 1, NO_ARC), np.append(least, 0)
        renamed[:-1][is_alive] = numbers
        layers.append(Layer(target[firsts], values[firsts]))
    entry_cost = graph.entry_cost + owed[graph.entry]
    return graph._replace(layers=layers[::-1], entry=renamed[graph.entry], entry_cost=entry_cost)


def refined(graph: RowGraph, variants: Sequence[Sequence[int]]) -> RowGraph:
    """The same graph, with its classes split so that the cells of each have the same amounts."""
    examples, class_of = distinct_rows(np.column_stack([graph.class_of, *variants]))
    old = graph.class_of[examples]
    layers = [Layer(layer.target[:, old], layer.values[:, old]) for layer in graph.layers]
    return graph._replace(class_of=class_of, layers=layers)


def distinct_rows(rows: Longs) -> tuple[Longs, Longs]:
    """The index of the first of each distinct row, and for each row the number of its like."""
    if len(rows) == 0:
        return np.zeros(0, np.int64), np.zeros(0, np.int64)
    flat = np.ascontiguousarray(rows).reshape(len(rows), -1)
    as_bytes = flat.view(np.dtype((np.void, flat[0].nbytes))).ravel()
    _, firsts, numbers = np.unique(as_bytes, return_index=True, return_inverse=True)
    return firsts, numbers


@lru_cache(maxsize=1024)
def _tabulated(
    automaton: Automaton, days: int, shifts: int, histories: tuple[History, ...]
) -> _Table:
    phases: dict[Hashable, int] = {}
    phase_of = [phases.setdefault(automaton.phase(day), len(phases)) for day in range(days)]
    numbers: dict[Hashable, int] = {}
    starts = [numbers.setdefault(_after(automaton, past), len(numbers)) for past in histories]
    # Only the pairs of a phase and a state that some day can see are worked out.
    steps: dict[tuple[int, int], list[tuple[int, int]]] = {}
    states, reached, named = list(numbers), set(starts), list(phases)
    targets: dict[tuple[int, int], set[int]] = {}
    nodes = 0
    for phase in phase_of:
        for number in sorted(reached):
            if len(states) > MAX_STATES:
                raise TooManyStatesError
            if (phase, number) not in steps:
                steps[phase, number] = arcs = []
                for cell in (*range(shifts), OFF):
                    state, count = automaton.step(named[phase], states[number], cell)
                    if numbers.setdefault(state, len(states)) == len(states):
                        states.append(state)
                    arcs.append((numbers[state], count))
                targets[phase, number] = {target for target, _ in arcs}
        reached = {target for number in reached for target in targets[phase, number]}
        nodes += len(reached)
        if len(states) > MAX_STATES or nodes > MAX_NODES:
            raise TooManyStatesError
    table = np.zeros((len(phases), len(states), shifts + 1, 2), np.int64)
    for at, arcs in steps.items():
        table[at] = arcs
    return _Table(np.array(phase_of), table[..., 0], table[..., 1], np.array(starts))


def _after(automaton: Automaton, history: History) -> Hashable:
    state = automaton.start
    for day, cell in enumerate(history, -len(history)):
        state, _ = automaton.step(automaton.phase(day), state, cell)
    return state
