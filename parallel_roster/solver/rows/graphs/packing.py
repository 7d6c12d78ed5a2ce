"""The employees' row models as flat arrays, which is the only form that the kernels see.

A *symbol* is what an arc does apart from its cost: a class of cells, and what it feeds the
counters. A *slot* is a lane in a vector of sums. It holds one span of one counter at a time, and
slot 0 holds the main counter.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from parallel_roster.problem.errors import InputError
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.limits import MAX_COUNTER_BYTES
from parallel_roster.problem.rules.forms import Penalty, SpanCounter
from parallel_roster.solver.rows.graphs.counters import day_mask, most_before, slots_of
from parallel_roster.solver.rows.graphs.graph import COST, NO_ARC, Layer, RowGraph, distinct_rows
from parallel_roster.solver.rows.graphs.lane_sizes import lane_size
from parallel_roster.solver.rows.graphs.models import Poll, RowModel, no_poll, row_models
from parallel_roster.system.jit.arrays import Flags, Floats, Longs, Records, whole_records
from parallel_roster.system.jit.lanes import aligned
from parallel_roster.system.jit.short_lanes import SHORT

Indices = NDArray[np.uint32]

HARD = -1  # in place of a weight
WALL = 1e20  # a hard limit's weight among floats; it is finite, so that 0 times it is 0
NO_SPAN = 0  # every employee's first span is a blank one, for slots that are not in use

# For each day and slot: whether cells count, whether the feed does, the span's limits, the most
# that its later days can add, whether it goes on after the day, and whether a label pays for it.
COUNTS, FED, LEAST, MOST, REST, GOES_ON, PAYS = range(7)
# For each slot: the weights of a unit and of its square, and the units in an amount of 1.
UNDER, UNDER_SQUARED, OVER, OVER_SQUARED, PER_AMOUNT = range(5)
# For each span: its days, limits and penalties, the most that a day adds, and that all days do.
SLOT, LENGTH, SPAN_LEAST, SPAN_MOST, SIZE, REACH = range(6)
UNDER_PENALTY, OVER_PENALTY = 6, 9
WEIGHT, POWER, UNIT = range(3)  # from each of those two on
# For each employee: their graph, where they enter it and at what cost, the slots that they use, the
# first of those that has a feed, and their spans.
_FACTS = "graph entry entry_cost slots first_fed spans"


class Graphs(NamedTuple):
    """All row graphs, end to end. Targets and symbols are counted from their graph's first.

    A layer's nodes are in the order of their `toll`, and a node's arcs in that of their cost. So a
    search that can afford only so much takes the first few of each.
    """

    nodes_from: Longs  # (graphs, days + 2) each layer's first node
    arcs_from: Indices  # (nodes + 1)
    toll: Floats  # (nodes) the least weight of a path to it; one from it to the end is free
    target: Indices  # (arcs)
    symbol: Indices  # (arcs)
    weight: Floats  # (arcs)
    cost: Longs  # (arcs) the same, exactly
    symbols_from: Longs  # (graphs, days + 1) each day's first symbol
    symbol_class: Indices  # (symbols)
    symbol_feeds: Floats  # (symbols, feeds)
    class_of: Indices  # (graphs, choices)


class Counters(NamedTuple):
    """What is each employee's own: where they enter which graph, and their counters."""

    facts: Records  # (employees) with the fields of _FACTS
    lane_size: Floats  # (employees) the main counter's amount in a lane of the window
    by_class: Indices  # (employees, choices) the cells, with those that count alike side by side
    is_alike: NDArray[np.bool_]  # (employees, choices) whether that cell is like the one before
    kind_of_day: Indices  # (employees, days) 0, but where some counter has special amounts
    amounts: Floats  # (employees, kinds of day, choices, slots)
    feed_of: Indices  # (employees, slots)
    penalties: Floats  # (employees, UNDER ... PER_AMOUNT, slots)
    daily: Floats  # (employees, days, COUNTS ... PAYS, slots)
    span_at: Indices  # (employees, days, slots)
    spans: Longs  # (employees, spans, SLOT ... OVER_PENALTY + UNIT)


class GraphTables(NamedTuple):
    """The rules of those who are searched by graph. Its arrays count those employees alone."""

    staff: Longs  # (employees) their numbers in the instance
    place: Longs  # for each of those numbers, the one here
    is_banned: Flags  # (employees, choices, days)
    graphs: Graphs
    counters: Counters


def pack_graphs(graphs: Sequence[RowGraph]) -> Graphs:
    """Lays out the graphs, which have the same days and choices."""
    days, feeds = len(graphs[0].layers), max(1, *(len(graph.feeds) for graph in graphs))
    nodes_from = np.zeros((len(graphs), days + 2), np.int64)
    symbols_from = np.zeros((len(graphs), days + 1), np.int64)
    degrees, targets, symbols, costs, meanings = [np.zeros(1, np.int64)], [], [], [], []
    tolls, nodes, symbol_count = [], 0, 0
    for number, graph in enumerate(graphs):
        for day, (layer, toll) in enumerate(_by_toll(graph)):
            nodes_from[number, day], symbols_from[number, day] = nodes, symbol_count
            arcs = _cheapest_first(layer)
            values = layer.values[arcs]
            meaning = np.zeros((len(values), 1 + feeds), np.int64)
            meaning[:, 0], meaning[:, 1 : values.shape[1]] = arcs[1], values[:, 1:]
            firsts, symbol = distinct_rows(meaning)
            nodes += len(toll)
            tolls.append(toll)
            degrees.append(np.bincount(arcs[0], minlength=len(toll)))
            targets.append(layer.target[arcs] + nodes - nodes_from[number, 0])
            symbols.append(symbol + symbol_count - symbols_from[number, 0])
            costs.append(values[:, COST])
            meanings.append(meaning[firsts])
            symbol_count += len(firsts)
        degrees.append(np.zeros(1, np.int64))  # the node at which every row ends
        tolls.append(np.zeros(1, np.float32))
        nodes_from[number, days:], symbols_from[number, days] = (nodes, nodes + 1), symbol_count
        nodes += 1
    cost, meaning = np.concatenate(costs), np.concatenate(meanings)
    return Graphs(
        nodes_from=nodes_from,
        arcs_from=np.concatenate(degrees).cumsum().astype(np.uint32),
        toll=np.concatenate(tolls),
        target=np.concatenate(targets).astype(np.uint32),
        symbol=np.concatenate(symbols).astype(np.uint32),
        weight=cost.astype(np.float32),
        cost=cost,
        symbols_from=symbols_from,
        symbol_class=meaning[:, 0].astype(np.uint32),
        symbol_feeds=np.array(meaning[:, 1:], np.float32, order="C"),
        class_of=np.array([graph.class_of for graph in graphs], np.uint32),
    )


def _by_toll(graph: RowGraph) -> Iterator[tuple[Layer, Floats]]:
    """Each layer with its nodes sorted by their tolls, and those. The first keeps its order.

    Tolls are added as the kernels add them, so that no arc they take leads to a node they skip.
    """
    order = np.arange(len(graph.layers[0].target))
    toll = np.zeros(len(order), np.float32)
    for layer in graph.layers:
        target, values = layer.target[order], layer.values[order]
        exists = target != NO_ARC  # nowhere, if the rules allow no row
        after = np.full(target.max(initial=NO_ARC) + 1, np.inf, np.float32)
        paid = toll[:, None] + values[..., COST].astype(np.float32)
        np.minimum.at(after, target[exists], paid[exists])
        order = np.argsort(after, kind="stable")
        yield Layer(np.append(np.argsort(order), NO_ARC)[target], values), toll
        toll = after[order]


def _cheapest_first(layer: Layer) -> tuple[Longs, Longs]:
    """The node and the class of each arc."""
    nodes, classes = np.nonzero(layer.target != NO_ARC)
    order = np.lexsort((layer.values[nodes, classes, COST], nodes))
    return nodes[order], classes[order]


def make_graph_tables(instance: Instance, serves: Flags, poll: Poll = no_poll) -> GraphTables:
    """For those whom `serves` marks. Each graph is stored once, however many share it.

    Raises InputError if their rules need too many states.
    """
    people = np.flatnonzero(serves)
    models = row_models(instance, [instance.employees[index] for index in people], poll=poll)
    graphs = {id(model.graph): model.graph for model in models}
    number_of = {key: number for number, key in enumerate(graphs)}
    staff, (choices, days) = len(models), models[0].is_banned.shape
    used = max(1 + sum(1 + max(slots_of(c.spans)) for c in model.others) for model in models)
    slots = -(-used // SHORT) * SHORT
    spans = max(1 + sum(len(counter.spans) for counter in counters_of(m)) for m in models)
    if (size := staff * days * (PAYS + 2) * slots * 4) > MAX_COUNTER_BYTES:
        raise InputError(
            f"{staff:,} employees x {days:,} days x {used:,} totals that are open at once need "
            f"{size / 2**30:.1f} GB, and the limit is {MAX_COUNTER_BYTES / 2**30:.0f} GB"
        )
    kind_of_day = np.array([_kinds_of_day(model, days) for model in models], np.uint32)
    counters = Counters(
        facts=whole_records(staff, _FACTS),
        lane_size=np.ones(staff, np.float32),
        by_class=np.zeros((staff, choices), np.uint32),
        is_alike=np.zeros((staff, choices), np.bool_),
        kind_of_day=kind_of_day,
        amounts=aligned((staff, int(kind_of_day.max()) + 1, choices, slots), 0),
        feed_of=np.zeros((staff, slots), np.uint32),
        penalties=aligned((staff, PER_AMOUNT + 1, slots), 0),
        daily=aligned((staff, days, PAYS + 1, slots), 0),
        span_at=np.full((staff, days, slots), NO_SPAN, np.uint32),
        spans=np.zeros((staff, spans, OVER_PENALTY + UNIT + 1), np.int64),
    )
    firsts: dict[object, int] = {}
    for index, model in enumerate(models):
        first = firsts.setdefault((id(model.graph), model.entry, model.main, model.others), index)
        own = Counters._make(array[index : index + 1] for array in counters)
        if first == index:
            poll(instance.employees[people[index]].name)
            _write_counters(own, model, number_of[id(model.graph)])
        for array in counters:
            array[index] = array[first]
    banned = np.array([model.is_banned for model in models])
    return GraphTables(
        people, serves.cumsum() - 1, banned, pack_graphs([*graphs.values()]), counters
    )


def counters_of(model: RowModel) -> list[SpanCounter]:
    """The model's counters in the order of their spans. Those with a feed come last."""
    others = sorted(model.others, key=lambda counter: counter.feed is not None)
    return others if model.main is None else [model.main, *others]


def longest_step(counters: Counters) -> int:
    """The most lanes that one cell adds to anyone's main counter."""
    return round((counters.amounts[..., 0].max(axis=(1, 2)) / counters.lane_size).max())


def _kinds_of_day(model: RowModel, days: int) -> list[int]:
    """Days are of one kind if all counters have the same amounts on them."""
    specials = [dict(counter.special) for counter in counters_of(model) if counter.special]
    kinds: dict[object, int] = {(None,) * len(specials): 0}
    if not specials:
        return [0] * days
    return [kinds.setdefault(tuple(s.get(d) for s in specials), len(kinds)) for d in range(days)]


def _write_counters(own: Counters, model: RowModel, graph: int) -> None:
    slot, number, fed_slots = int(model.main is None), NO_SPAN + 1, 0
    for counter in counters_of(model):
        slots = slots_of(counter.spans)
        _write_counter(own, model, counter, [slot + offset for offset in slots], number)
        slot, number = slot + 1 + max(slots), number + len(slots)
        fed_slots += (1 + max(slots)) * (counter.feed is not None)
    entry = model.graph.entry[model.entry], model.graph.entry_cost[model.entry]
    own.facts[0] = graph, *entry, slot, slot - fed_slots, number
    if model.main is not None:
        own.lane_size[0] = lane_size(model.main)
        own.daily[0, :, PAYS, 0] = own.daily[0, :, GOES_ON, 0] == 0  # till then, the window pays
    traits = np.column_stack([model.graph.class_of, *own.amounts[0]])
    own.by_class[0] = order = np.lexsort(traits.T[::-1])
    own.is_alike[0, 1:] = (traits[order[1:]] == traits[order[:-1]]).all(axis=1)


def _write_counter(
    own: Counters, model: RowModel, counter: SpanCounter, slots: list[int], first_number: int
) -> None:
    graph, daily = model.graph, own.daily[0]
    counts, before = day_mask(counter.days, len(daily)), most_before(counter, graph)
    used = slice(min(slots), max(slots) + 1)
    own.amounts[0, ..., used] = np.array(counter.amounts)[:, None]
    for day, amounts in counter.special:
        own.amounts[0, own.kind_of_day[0, day], :, used] = np.array(amounts)[:, None]
    if counter.feed is not None:
        own.feed_of[0, used] = graph.feeds.index(counter.feed)
    has_least, has_most = (any(s[side] is not None for s in counter.spans) for side in (2, 3))
    sides = (UNDER, counter.under, has_least), (OVER, counter.over, has_most)
    for field, penalty, is_used in sides:
        if is_used:
            is_hard = penalty.weight is None
            weight = WALL if is_hard else penalty.weight
            own.penalties[0, field + (penalty.squared and not is_hard), used] = weight
            own.penalties[0, PER_AMOUNT, used] = 1 / penalty.unit
    for number, (span, slot) in enumerate(zip(counter.spans, slots, strict=True), first_number):
        first, end = max(span.first, 0), span.end
        least, reach = span.least or 0, before[end] - before[first]
        most = max(least, reach) if span.most is None else span.most
        days = daily[first:end, :, slot]
        days[:, COUNTS], days[:, LEAST], days[:, MOST] = counts[first:end], least, most
        days[span.first >= 0 :, FED] = counter.feed is not None
        days[:, REST] = before[end] - before[first + 1 : end + 1]
        days[:-1, GOES_ON] = days[:, PAYS] = 1
        own.span_at[0, first:end, slot] = number
        own.spans[0, number] = (
            *(slot, end - first, least, most, max(1, *counter.all_amounts), reach),
            *_penalty_fields(counter.under, span.least is not None),
            *_penalty_fields(counter.over, span.most is not None),
        )


def _penalty_fields(penalty: Penalty, is_used: bool) -> tuple[int, int, int]:
    weight = HARD if penalty.weight is None else penalty.weight
    return weight * is_used, 1 + penalty.squared, penalty.unit
