"""Folds a counter into a row graph, whose nodes then remember its sums and whose arcs charge it."""

import numpy as np

from parallel_roster.problem.rules.forms import Automaton, SpanCounter
from parallel_roster.solver.rows.graphs.counters import charged, most_before, slots_of
from parallel_roster.solver.rows.graphs.graph import (
    COST,
    NO_ARC,
    RowGraph,
    distinct_rows,
    minimised,
    next_layer,
    refined,
)


def folded(graph: RowGraph, counter: SpanCounter, most_nodes: int) -> RowGraph | None:
    """None if a layer would pass `most_nodes` before it is minimised."""
    graph, days = refined(graph, counter.variants), len(graph.layers)
    amounts = np.zeros((days, graph.class_of.max() + 1), np.int64)
    amounts[:, graph.class_of] = counter.by_day(days)
    before, slots = most_before(counter, graph), slots_of(counter.spans)
    open_on: list[list[int]] = [[] for _ in range(days)]
    for number, span in enumerate(counter.spans):
        for day in range(max(span.first, 0), span.end):
            open_on[day].append(number)

    # A state is a node of the old graph, and then the sums.
    firsts, entry = distinct_rows(graph.entry[:, None])
    states = np.zeros((len(firsts), 2 + max(slots)), np.int64)
    states[:, 0] = graph.entry[firsts]
    if NO_ARC in states[:, 0]:
        return None
    layers = []
    for day, layer in enumerate(graph.layers):
        after = np.repeat(states[:, None], amounts.shape[1], axis=1)
        after[..., 0], values = layer.target[states[:, 0]], layer.values[states[:, 0]]
        allowed = after[..., 0] != NO_ARC
        for number in open_on[day]:
            span, sums = counter.spans[number], after[..., 1 + slots[number]]
            sums += amounts[day]
            if counter.feed is not None and day > span.first:
                sums += values[..., 1 + graph.feeds.index(counter.feed)]
            rest, least = before[span.end] - before[day + 1], span.least or 0
            most = before[-1] + least if span.most is None else span.most
            for penalty, miss in (
                (counter.under, least - sums - rest),
                (counter.over, sums - most),
            ):
                if penalty.weight is None:
                    allowed &= miss <= 0
                elif day + 1 == span.end:
                    values[..., COST] += charged(penalty, miss)
            sums[(sums >= least) & (sums + rest <= most)] = most - rest  # these are all as good
            sums *= day + 1 < span.end
        states, new = next_layer(after, values, allowed)
        if len(states) > most_nodes:
            return None
        layers.append(new)
    return minimised(graph._replace(layers=layers, entry=entry))


def without_feed(graph: RowGraph, feed: Automaton) -> RowGraph:
    """The graph once no counter needs the feed, whose states can then merge."""
    channel = graph.feeds.index(feed)
    layers = [
        layer._replace(values=np.delete(layer.values, 1 + channel, axis=2))
        for layer in graph.layers
    ]
    feeds = graph.feeds[:channel] + graph.feeds[channel + 1 :]
    return minimised(graph._replace(feeds=feeds, layers=layers))
