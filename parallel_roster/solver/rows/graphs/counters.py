"""Arithmetic on counters: what they can reach, what they charge, and which are the same sum."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numpy as np

from parallel_roster.problem.days import Days
from parallel_roster.problem.rules.forms import Penalty, Span, SpanCounter
from parallel_roster.solver.rows.graphs.graph import RowGraph
from parallel_roster.system.jit.arrays import Longs


@lru_cache(maxsize=4096)
def day_mask(chosen: Days, days: int) -> Longs:
    """1 on each of the chosen days, and 0 on the others."""
    mask = np.zeros(days, np.int64)
    mask[chosen.within(days)] = 1
    return mask


def most_before(counter: SpanCounter, graph: RowGraph) -> Longs:
    """A ceiling on what all days before each boundary add, from boundary 0 to the last."""
    daily = counter.by_day(len(graph.layers)).max(axis=1)
    if counter.feed is not None:
        channel = 1 + graph.feeds.index(counter.feed)
        daily = daily + [layer.values[..., channel].max(initial=0) for layer in graph.layers]
    return np.concatenate([[0], np.cumsum(daily)])


def slots_of(spans: Iterable[Span]) -> list[int]:
    """A place for each span's sum, such that spans which share a day never share a place."""
    free_from: list[int] = []
    slots = []
    for span in spans:
        first = max(span.first, 0)
        slot = next((n for n, day in enumerate(free_from) if day <= first), len(free_from))
        free_from[slot : slot + 1] = [span.end]
        slots.append(slot)
    return slots


def charged(penalty: Penalty, miss: Any) -> Any:
    """The cost of missing a limit by so much, for numbers or arrays. A hard limit counts units."""
    units = -(-np.maximum(miss, 0) // penalty.unit)
    return (1 if penalty.weight is None else penalty.weight) * units ** (1 + penalty.squared)


def binding(counter: SpanCounter, graph: RowGraph) -> SpanCounter:
    """The counter without the limits that no row can miss, or that cost nothing to miss."""
    before, spans = most_before(counter, graph), []
    for first, end, least, most in counter.spans:
        if counter.under.weight == 0 or (least is not None and least <= 0):
            least = None
        reach = before[end] - before[max(first, 0)]
        if counter.over.weight == 0 or (most is not None and most >= reach):
            most = None
        if least is not None or most is not None:
            spans.append(Span(first, end, least, most))
    return counter._replace(spans=tuple(spans))


def merged(counters: Iterable[SpanCounter]) -> list[SpanCounter]:
    """Joins each counter that has only minima with one of the same sum that has only maxima."""
    kept: list[SpanCounter] = []
    for counter in counters:
        for index, other in enumerate(kept):
            if both := _joined(counter, other) or _joined(other, counter):
                kept[index] = both
                break
        else:
            kept.append(counter)
    return kept


def _joined(floor: SpanCounter, ceiling: SpanCounter) -> SpanCounter | None:
    if len({(c.amounts, c.special, c.days, c.feed) for c in (floor, ceiling)}) > 1:
        return None
    if [span[:2] for span in floor.spans] != [span[:2] for span in ceiling.spans]:
        return None
    spans = []
    for low, high in zip(floor.spans, ceiling.spans, strict=True):
        if low.most is not None or high.least is not None:
            return None
        if high.most is not None and (low.least or 0) > high.most:
            return None
        spans.append(low._replace(most=high.most))
    return floor._replace(spans=tuple(spans), over=ceiling.over)
