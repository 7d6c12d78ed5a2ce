"""How much one more shift can cost. Under a square or by the hour, it is far more than a weight."""

import numpy as np

from parallel_roster.solver.rows.graphs.packing import (
    LENGTH,
    OVER_PENALTY,
    REACH,
    SIZE,
    SPAN_LEAST,
    SPAN_MOST,
    UNDER_PENALTY,
    GraphTables,
)


def steepest_step(tables: GraphTables) -> float:
    """About the most that one cell can add to what anyone's soft automata and counters charge."""
    spans, days = np.moveaxis(tables.counters.spans, -1, 0), tables.is_banned.shape[2]
    misses = {UNDER_PENALTY: spans[SPAN_LEAST], OVER_PENALTY: spans[REACH] - spans[SPAN_MOST]}
    steps = []
    for side, miss in misses.items():
        weight, power, unit = np.maximum(spans[side : side + 3], [[[0]], [[1]], [[1]]])
        slope = np.where(power == 2, 2 * np.ceil(miss / unit), miss > 0)
        steps.append(weight * slope * np.ceil(spans[SIZE] / unit))
    # On a day, a cell counts in each span that is open.
    by_person = (np.max(steps, axis=0) * spans[LENGTH] / days).sum(axis=1)
    return float(by_person.max() + tables.graphs.cost.max(initial=0))
