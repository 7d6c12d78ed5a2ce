"""Turns each employee's rules into what the search by graph works on."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from parallel_roster.problem.instance import Employee, Instance
from parallel_roster.problem.rules.base import RowRule
from parallel_roster.problem.rules.forms import Automaton, CellCharge, SequenceCharge, SpanCounter
from parallel_roster.problem.rules.own import forms_key, rules_of
from parallel_roster.solver.rows.graphs.blame import product_or_blame
from parallel_roster.solver.rows.graphs.counters import (
    binding,
    merged,
    most_before,
    slots_of,
)
from parallel_roster.solver.rows.graphs.folding import folded, without_feed
from parallel_roster.solver.rows.graphs.graph import RowGraph, refined
from parallel_roster.solver.rows.graphs.lane_sizes import NARROW, lane_size, width_for
from parallel_roster.system.jit.arrays import Flags

# A counter is folded in if the graph then has at most this many arcs a day, or fewer in proportion
# where the window is not a narrow one. Beyond that, the beam keeps the counter for less.
FOLDED_ARCS = 2000
FOLDING_SLACK = (
    1.5  # a layer may have this many nodes for each of those arcs, until it is minimised
)
LEAST_GROWTH = 0.3  # of a graph, for each sum that a counter can have; it spares hopeless attempts
# Layers that folding may build for a whole instance, which take about half a second.
FOLDED_LAYERS = 4000


Poll = Callable[[str], None]  # gets the name of the employee in hand, and may raise to stop work


def no_poll(_employee: str) -> None:
    """For work that nothing stops."""


class RowForms(NamedTuple):
    """All that some rules say of one employee's row, but for the costs of single cells."""

    is_banned: Flags  # (choices, days)
    charges: tuple[SequenceCharge, ...]
    counters: tuple[SpanCounter, ...]

    @property
    def feeds(self) -> tuple[Automaton, ...]:
        """The automata that the counters read, each once."""
        return tuple(dict.fromkeys(c.feed for c in self.counters if c.feed is not None))


class RowModel(NamedTuple):
    """One employee's rules as a graph, the cells that they ban, and the counters left over."""

    is_banned: Flags
    graph: RowGraph
    entry: int  # which of the graph's entries is theirs
    main: SpanCounter | None  # the one that the backward pass follows
    others: tuple[SpanCounter, ...]


def row_forms(instance: Instance, employee: Employee, rules: Iterable[RowRule]) -> RowForms:
    """Gathers the forms of the rules. A hard limit of 0 becomes a ban on cells."""
    is_banned = np.zeros((len(instance.shifts) + 1, instance.days), np.bool_)
    charges, counters = [], []
    for form in (form for rule in rules for form in rule.forms(instance, employee)):
        if isinstance(form, CellCharge):
            if form.weight is None:
                is_banned[np.ix_(np.array([*form.cells], int), np.array(form.days, int))] = True
        elif isinstance(form, SequenceCharge):
            charges += [form] * (form.weight != 0)
        elif _bans_cells(form):
            counted = form.by_day(instance.days).T > 0
            for span in form.spans:
                days = slice(max(span.first, 0), span.end)
                is_banned[:, days] |= counted[:, days]
        else:
            counters.append(form)
    return RowForms(is_banned, tuple(charges), tuple(merged(counters)))


def _bans_cells(counter: SpanCounter) -> bool:
    is_hard = counter.over.weight is None and counter.feed is None
    return is_hard and all(span.most == 0 and (span.least or 0) <= 0 for span in counter.spans)


def row_models(
    instance: Instance, staff: Sequence[Employee], may_fold: bool = True, poll: Poll = no_poll
) -> list[RowModel]:
    """One for each of `staff`. Those with the same rules share a graph.

    Raises InputError, with the rules to blame, if a graph would pass the limits on states.
    """
    keys = [forms_key(instance, employee) for employee in staff]
    examples = dict(zip(keys, staff, strict=True))
    known = {}
    for key, one in examples.items():
        poll(one.name)
        known[key] = row_forms(instance, one, rules_of(instance, one))
    forms = [known[key] for key in keys]
    alike = defaultdict(list)
    for index, own in enumerate(forms):
        alike[own.charges, own.feeds].append(index)
    models, kinds = {}, {(own.charges, own.counters) for own in known.values()}
    in_all = max(1, FOLDED_LAYERS // instance.days) if may_fold else 0
    tickets, attempts = iter(range(in_all)), max(1, in_all // len(kinds))
    for (charges, feeds), members in alike.items():
        histories = tuple(dict.fromkeys(staff[index].history for index in members))
        entries = {history: entry for entry, history in enumerate(histories)}
        graph = product_or_blame(instance, staff[members[0]], charges, feeds, histories)
        folder = _Folder(graph, attempts, tickets)
        for index in members:
            poll(staff[index].name)
            own, entry = forms[index], entries[staff[index].history]
            graph, main, others = folder.fold(own.counters)
            models[index] = RowModel(own.is_banned, graph, entry, main, others)
    return [models[index] for index in range(len(staff))]


_Decision = tuple[RowGraph, SpanCounter | None, tuple[SpanCounter, ...]]


class _Folder:
    """Decides which counters of an employee are followed, folded and priced, for those who share
    a graph. Each may try `attempts` foldings that nobody has tried before, while `tickets` last."""

    def __init__(self, graph: RowGraph, attempts: int, tickets: Iterator[int]) -> None:
        self._graph, self._attempts, self._tickets = graph, attempts, tickets
        self._arcs = graph.arcs
        self._folded: dict[object, RowGraph | None] = {}
        self._finished: dict[object, RowGraph] = {}
        self._decided: dict[tuple[SpanCounter, ...], _Decision] = {}
        self._values = cache(partial(_values, graph))

    def fold(self, counters: tuple[SpanCounter, ...]) -> _Decision:
        """The graph, the main counter, and the counters that are left to be priced."""
        if counters not in self._decided:
            self._decided[counters] = self._decide(counters)
        return self._decided[counters]

    def _decide(self, given: tuple[SpanCounter, ...]) -> _Decision:
        graph, attempts, most_arcs = self._graph, self._attempts, FOLDED_ARCS
        counters = [c for c in (binding(counter, graph) for counter in given) if c.spans]
        followable = [c for c in counters if c.feed is None and max(slots_of(c.spans)) == 0]
        if main := max(followable, key=self._values, default=None):
            counters.remove(main)
            most_arcs = (
                most_arcs * NARROW // width_for(round(max(main.all_amounts) / lane_size(main)))
            )
        inside: tuple[SpanCounter, ...] = ()
        others, arcs = [], self._arcs
        # Prices stand in worst for a counter with a feed, such as that of weekends.
        for counter in sorted(counters, key=lambda c: (c.feed is None, self._values(c))):
            key, days = (most_arcs, *inside, counter), len(graph.layers)
            may_fit = arcs * self._values(counter) * LEAST_GROWTH <= most_arcs * days
            is_new = key not in self._folded
            if is_new and may_fit and attempts and next(self._tickets, None) is not None:
                new, attempts = folded(graph, counter, int(FOLDING_SLACK * most_arcs)), attempts - 1
                self._folded[key] = new if new and new.arcs <= most_arcs * days else None
            if new := self._folded.get(key):
                graph, inside, arcs = new, (*inside, counter), new.arcs
            else:
                others.append(counter)
        unused = tuple(feed for feed in graph.feeds if all(c.feed != feed for c in others))
        if (whole := (inside, unused, main and main.variants)) not in self._finished:
            for feed in unused:
                graph = without_feed(graph, feed)
            self._finished[whole] = refined(graph, main.variants) if main else graph
        return self._finished[whole], main, tuple(others)


def _values(graph: RowGraph, counter: SpanCounter) -> int:
    """About how many different sums matter."""
    before, unit = most_before(counter, graph), math.gcd(*counter.all_amounts) or 1
    return 1 + max(
        int(min(before[end] - before[max(first, 0)], max(least or 0, most or 0))) // unit
        for first, end, least, most in counter.spans
    )
