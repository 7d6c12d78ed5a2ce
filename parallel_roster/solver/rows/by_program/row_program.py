"""The hard forms of one employee's rules as an integer program.

A binary variable says that a day holds a *kind* of cell: cells that no form tells apart are of one
kind. One unit flows through each graph, along arcs that match those variables, and each span of a
counter is a limit on a sum.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

import numpy as np

from parallel_roster.problem.instance import OFF
from parallel_roster.problem.rules.forms import Automaton, SequenceCharge, Span, SpanCounter
from parallel_roster.solver.rows.by_program.program import IntegerProgram, LinearSum
from parallel_roster.solver.rows.graphs.counters import day_mask, slots_of
from parallel_roster.solver.rows.graphs.graph import (
    NO_ARC,
    RowGraph,
    TooManyStatesError,
    distinct_rows,
    product,
)
from parallel_roster.solver.rows.graphs.models import RowForms
from parallel_roster.system.jit.arrays import Cells, Doubles, Flags, Longs

# One flow through the product of the automata is a tighter program than a flow through each. It
# is used while it has at most so many times their arcs.
JOINT_GROWTH = 2
JOINT_STATES = 200  # on a day


class RowProgram:
    """Its solutions are the rows that keep `forms`, all of which are hard, after `history`.

    `takes` holds the variables of the days, and `counts` those of the totals of each kind.
    """

    def __init__(self, forms: RowForms, history: tuple[int, ...], poll: Callable[[], None]) -> None:
        self._history, self._poll = history, poll
        self._choices, self._days = forms.is_banned.shape
        graphs = list(self._graphs(forms.charges, forms.feeds))
        traits = [np.zeros(self._choices, np.int64), *(graph.class_of for graph in graphs)]
        traits += [np.array(one) for counter in forms.counters for one in counter.variants]
        self._examples, kind_of = distinct_rows(np.array(traits).T)
        of_kind = kind_of == np.arange(len(self._examples))[:, None]
        self._allowed: Flags = ~forms.is_banned.T[:, None] & of_kind  # (days, kinds, choices)

        self.program = program = IntegerProgram()
        self.takes = program.variables(self._allowed.any(axis=2))
        program.enter(program.constraints(self._days, 1, 1)[:, None], self.takes, 1)
        self._fed: dict[Automaton, list[LinearSum]] = {}
        self._counts: dict[tuple[int, ...], Longs] = {}
        for graph in graphs:
            poll()
            if graph.entry[0] == NO_ARC:
                program.constraints(1, 1, 1)  # an empty sum, so nothing keeps it
            elif _recalls_one_day(graph):
                self._add_pairs(graph)
            else:
                self._add_flow(graph)
        for counter in forms.counters:
            poll()
            self._add_counter(counter)

    @property
    def counts(self) -> Longs:
        """The variables that say how often each kind stands on the days of some total."""
        return np.concatenate([np.zeros(0, np.int64), *self._counts.values()])

    def row(self, values: Doubles) -> Cells:
        """The row that a solution stands for."""
        cells = self._allowed[np.arange(self._days), values[self.takes].argmax(axis=1)]
        return np.where(cells[:, OFF], OFF, cells.argmax(axis=1)).astype(np.int16)

    def sum_of(self, counter: SpanCounter, span: Span) -> LinearSum:
        """What one of the program's counters adds up in a span."""
        first, amounts = max(span.first, 0), np.array(counter.amounts)[self._examples]
        days = first + np.flatnonzero(day_mask(counter.days, self._days)[first : span.end])
        special = [(day, own) for day, own in counter.special if day in days]
        days = np.setdiff1d(days, [day for day, _ in special]).astype(np.int64)
        # Odd shift lengths make the minutes a knapsack, which branching on single days never
        # solves. So such a sum is over counts, as is any over the whole period.
        is_knapsack = len({*amounts} - {0}) > 1 and max(slots_of(counter.spans[:2])) == 0
        if is_knapsack or len(days) == self._days:
            parts = [LinearSum(self._counts_on(days), amounts)]
        else:
            parts = [LinearSum(self.takes[days].ravel(), np.tile(amounts, len(days)))]
        parts += [LinearSum(self.takes[d], np.array(own)[self._examples]) for d, own in special]
        if counter.feed is not None:
            parts += self._fed.get(counter.feed, [])[max(span.first + 1, 0) : span.end]
        return LinearSum._make(map(np.concatenate, zip(*parts, strict=True)))

    def _graphs(
        self, charges: Sequence[SequenceCharge], feeds: Sequence[Automaton]
    ) -> Iterator[RowGraph]:
        shape = self._days, self._choices - 1, (self._history,)
        longer, apart = [], []
        for charge in dict.fromkeys(charges):
            self._poll()
            if _recalls_one_day(graph := product([charge], [], *shape)):
                yield graph
            else:
                longer.append(charge)
                apart.append(graph)
        apart += [product([], [feed], *shape) for feed in feeds]
        if len(apart) > 1:
            with suppress(TooManyStatesError):
                joint = product(longer, feeds, *shape, most_states=JOINT_STATES)
                if joint.arcs <= JOINT_GROWTH * sum(graph.arcs for graph in apart):
                    apart = [joint]
        yield from apart

    def _add_pairs(self, graph: RowGraph) -> None:
        """No flow is needed where the day before tells the node: some pairs of cells are banned."""
        classes, before = graph.class_of[self._examples], None
        for day, layer in enumerate(graph.layers):
            target = layer.target[:, classes]
            bans = target == NO_ARC
            for banned in bans[distinct_rows(bans.astype(np.int64))[0]]:
                if banned.any():
                    limit = self.program.constraints(1, None, int(before is not None))
                    self.program.enter(limit, self.takes[day], banned)
                    if before is not None:
                        bans_them = bans[before][:, banned].all(axis=1) & (before != NO_ARC)
                        self.program.enter(limit, self.takes[day - 1], bans_them)
            before = target.max(axis=0)

    def _add_flow(self, graph: RowGraph) -> None:
        program, classes = self.program, graph.class_of[self._examples]
        balances = program.constraints(1, 1, 1)  # after one history, the first layer has one node
        for day, layer in enumerate(graph.layers):
            nodes, labels = np.nonzero(layer.target != NO_ARC)
            arcs = program.variables(np.ones(len(nodes)))
            program.enter(balances[nodes], arcs, 1)
            if day + 1 < self._days:
                balances = program.constraints(len(graph.layers[day + 1].target), 0, 0)
                program.enter(balances[layer.target[nodes, labels]], arcs, -1)
            matches = program.constraints(layer.target.shape[1], 0, 0)
            program.enter(matches[labels], arcs, 1)
            program.enter(matches[classes], self.takes[day], -1)
            for channel, feed in enumerate(graph.feeds, 1):
                counted = LinearSum(arcs, layer.values[nodes, labels, channel])
                self._fed.setdefault(feed, []).append(counted)

    def _add_counter(self, counter: SpanCounter) -> None:
        for span in counter.spans:
            variables, weights = self.sum_of(counter, span)
            unit = math.gcd(*np.unique(weights).tolist()) or 1
            least = None if span.least is None else -(-span.least // unit)
            most = None if span.most is None else span.most // unit
            if least is not None and most is not None and least > most:
                self.program.constraints(1, 1, 1)
            else:
                limit = self.program.constraints(1, least, most)
                self.program.enter(limit, variables, weights // unit)

    def _counts_on(self, days: Longs) -> Longs:
        if (key := tuple(days.tolist())) not in self._counts:
            kinds = len(self._examples)
            self._counts[key] = self.program.variables([len(days)] * kinds)
            sums = self.program.constraints(kinds, 0, 0)
            self.program.enter(sums, self.takes[days], 1)
            self.program.enter(sums, self._counts[key], -1)
        return self._counts[key]


def _recalls_one_day(graph: RowGraph) -> bool:
    """Whether it counts nothing, and all the arcs of a day and class lead to the same node."""
    return not graph.feeds and all(
        ((layer.target == NO_ARC) | (layer.target == layer.target.max(0, initial=NO_ARC))).all()
        for layer in graph.layers
    )
