"""The forward pass: a beam search that keeps every counter exactly.

A *label* is the beginning of a row: a node, its cost so far, and the sum of each open span. Its
*outlook* is that cost, the cost to go from the backward pass, and the least that its open spans
will cost above their floors. Each day, only the labels with the best outlooks go on.
"""

from typing import Any

import numpy as np

from parallel_roster.solver.rows.by_graph.backward import cell_of, ends_span, lane_at
from parallel_roster.solver.rows.by_graph.workspace import (
    ARC,
    CELL,
    END,
    FIRST,
    FLOOR,
    IDEAL,
    KEY,
    PARENT,
    PENDING,
    PRICE,
    SAFE,
    SO_FAR,
    GraphSearch,
    Labels,
    Steps,
)
from parallel_roster.solver.rows.graphs.packing import (
    COUNTS,
    GOES_ON,
    LEAST,
    MOST,
    OVER,
    OVER_SQUARED,
    PAYS,
    PER_AMOUNT,
    REST,
    UNDER,
    UNDER_SQUARED,
    Counters,
)
from parallel_roster.solver.rows.graphs.walk import amounts_at
from parallel_roster.system.jit.arrays import Cells
from parallel_roster.system.jit.compiler import inlined, subroutine
from parallel_roster.system.jit.lanes import maximum, minimum, store
from parallel_roster.system.jit.short_lanes import (
    SHORT,
    lane_sum,
    load_short,
    round_up,
    splat_short,
)

ROUNDING = 1e-3  # keeps a whole number of units from being rounded up


@subroutine
def run_beam(search: GraphSearch, employee: int, cutoff: float, row: Cells) -> bool:
    """Writes the best row that it finds with an outlook below `cutoff`. False if there is none."""
    steps, labels = search.steps, search.labels
    labels.node[0, 0], count = search.counters.facts[employee].entry, 1
    labels.costs[0, 0, SO_FAR] = labels.costs[0, 0, PENDING] = 0
    for lane in range(0, labels.sums.shape[2], SHORT):
        store(labels.sums, lane, splat_short(0))
    for day in range(len(row)):
        count = _extend(search, employee, day, count, cutoff)
        if count == 0:
            return False
        _admit(search, employee, day, count)
    label = 0
    for day in range(len(row) - 1, -1, -1):
        row[day], label = cell_of(steps, labels.cell[day, label]), labels.parent[day, label]
    return True


@inlined
def _extend(search: GraphSearch, employee: int, day: int, parents: int, cutoff: float) -> int:
    """Tries each option of each arc from each label. Returns how many candidates it has kept."""
    graphs, counters, steps, window, labels = search[:5]
    graph, side = counters.facts[employee].graph, day % 2
    first_node, first_symbol = graphs.nodes_from[graph, 0], graphs.symbols_from[graph, 0]
    is_end, per_lane = ends_span(counters, employee, day), 1 / counters.lane_size[employee]
    half, costs, options_of = window.width // 2, steps.option_cost[day], steps.options_of[day]
    count, worst, limit = 0, 0, np.float32(cutoff)
    for parent in range(parents):
        so_far, pending = labels.costs[side, parent, SO_FAR], labels.costs[side, parent, PENDING]
        node = np.uint64(first_node + labels.node[side, parent])
        distance = labels.sums[side, parent, 0] - window.centre_sum[day]
        for arc in range(graphs.arcs_from[node], graphs.arcs_from[node + np.uint64(1)]):
            if graphs.toll[node] + graphs.weight[arc] > window.budget[0]:
                break
            symbol, target = graphs.symbol[arc], graphs.target[arc]
            if is_end:
                to_go = window.afresh[target]
            else:  # the lanes just outside the window are infinite
                lane = int(np.rint((distance + steps.amount[symbol]) * per_lane))
                at = lane_at(window, target, min(max(lane, -half - 1), half))
                to_go = window.to_go[np.uint64(at)]
            cheapest = so_far + graphs.weight[arc] + steps.cost[symbol]
            if not cheapest + to_go + pending < limit:
                continue
            options = options_of[graphs.symbol_class[np.uint64(first_symbol + symbol)]]
            for option in range(options[FIRST], options[END]):
                cost = cheapest + (costs[option] - costs[options[FIRST]])
                if not cost + to_go + pending < limit:
                    break
                cell = steps.option_cell[day, option]
                extra, key = _appraise(search, employee, day, parent, symbol, cell)
                outlook = cost + to_go + extra
                if not outlook < limit:
                    continue
                key = key << 32 | target
                place = _place_of(labels, key, count)
                if place < count:
                    if labels.outlook[place] <= outlook:
                        continue
                elif count < len(labels.outlook):
                    count += 1
                else:
                    place = worst
                labels.outlook[place], labels.so_far[place] = outlook, cost
                labels.origin[PARENT, place], labels.origin[ARC, place] = parent, arc
                labels.origin[CELL, place], labels.origin[KEY, place] = cell, key
                if count == len(labels.outlook):
                    worst = _worst(labels)
                    limit = labels.outlook[worst]
    return count


@inlined
def _place_of(labels: Labels, key: int, count: int) -> int:
    """The candidate with that key, or else `count`."""
    place = count
    for other in range(count):
        place = other if labels.origin[KEY, other] == key else place
    return place


@inlined
def _worst(labels: Labels) -> int:
    worst, highest = 0, labels.outlook[0]
    for place in range(1, len(labels.outlook)):
        worst = place if labels.outlook[place] > highest else worst
        highest = max(highest, labels.outlook[place])
    return worst


@inlined
def _appraise(
    search: GraphSearch, employee: int, day: int, parent: int, symbol: int, cell: int
) -> tuple[np.float32, int]:
    """What a candidate's spans will cost above their floors, and a key that is equal for sums
    which have the same future."""
    counters, steps, labels = search.counters, search.steps, search.labels
    extra = mixed = splat_short(0)
    for lane in range(0, counters.facts[employee].slots, SHORT):
        sums = _sums_after(search, employee, day, parent, symbol, cell, lane)
        extra = extra + _above_floor(counters, steps, employee, day, lane, sums)
        low = minimum(sums, _daily(counters, employee, day, LEAST, lane))
        sums = low + maximum(sums, _term(steps, day, SAFE, lane))
        sums = sums * _daily(counters, employee, day, GOES_ON, lane)
        mixed = mixed + sums * load_short(labels.salt, lane)
    return lane_sum(extra), np.int64(np.float32(lane_sum(mixed)).view(np.int32))  # type: ignore[return-value]


@inlined
def _admit(search: GraphSearch, employee: int, day: int, count: int) -> None:
    """Makes the candidates the next day's labels, the best first, and closes the spans that end."""
    graphs, counters, steps, _, labels = search[:5]
    order, side = labels.order, (day + 1) % 2
    for place in range(count):
        at = place
        while at > 0 and labels.outlook[np.uint64(order[at - 1])] > labels.outlook[place]:
            order[at] = order[at - 1]
            at -= 1
        order[at] = place
    _, beam, slots = labels.sums.shape
    for label in range(count):
        chosen = np.uint64(order[label])
        parent, cell = labels.origin[PARENT, chosen], labels.origin[CELL, chosen]
        arc = np.uint64(labels.origin[ARC, chosen])
        symbol, closed, pending = graphs.symbol[arc], splat_short(0), splat_short(0)
        for lane in range(0, counters.facts[employee].slots, SHORT):
            sums = _sums_after(search, employee, day, parent, symbol, cell, lane)
            extra = _above_floor(counters, steps, employee, day, lane, sums)
            goes_on = _daily(counters, employee, day, GOES_ON, lane)
            pending = pending + extra * goes_on
            closed = closed + (extra - extra * goes_on)
            store(labels.sums, (side * beam + label) * slots + lane, sums * goes_on)
        labels.node[side, label] = graphs.target[arc]
        labels.costs[side, label, SO_FAR] = labels.so_far[chosen] + lane_sum(closed)
        labels.costs[side, label, PENDING] = lane_sum(pending)
        labels.parent[day, label], labels.cell[day, label] = parent, cell


@inlined
def _sums_after(
    search: GraphSearch, employee: int, day: int, parent: int, symbol: int, cell: int, lane: int
) -> Any:
    counters, steps, labels = search.counters, search.steps, search.labels
    slots, beam = counters.amounts.shape[3], len(labels.outlook)
    added = load_short(counters.amounts, amounts_at(counters, employee, day, cell) + lane)
    added = added * _daily(counters, employee, day, COUNTS, lane)
    added = added + load_short(steps.fed, symbol * slots + lane)
    return added + load_short(labels.sums, ((day & 1) * beam + parent) * slots + lane)


@inlined
def _above_floor(
    counters: Counters, steps: Steps, employee: int, day: int, lane: int, sums: Any
) -> Any:
    """What each span costs above its floor, if it ends as near to its ideal as it still can."""
    highest = sums + _daily(counters, employee, day, REST, lane)
    final = minimum(maximum(_term(steps, day, IDEAL, lane), sums), highest)
    short = _daily(counters, employee, day, LEAST, lane) - final
    spare = final - _daily(counters, employee, day, MOST, lane)
    cost = _penalty(counters, employee, lane, short, UNDER, UNDER_SQUARED)
    cost = cost + _penalty(counters, employee, lane, spare, OVER, OVER_SQUARED)
    floor = _term(steps, day, PRICE, lane) * final + _term(steps, day, FLOOR, lane)
    return (cost - floor) * _daily(counters, employee, day, PAYS, lane)


@inlined
def _penalty(
    counters: Counters, employee: int, lane: int, miss: Any, plain: int, squared: int
) -> Any:
    slots = counters.amounts.shape[3]
    at = employee * (PER_AMOUNT + 1) * slots + lane
    units = miss * load_short(counters.penalties, at + PER_AMOUNT * slots)
    units = maximum(round_up(units - ROUNDING), 0)
    weight = units * load_short(counters.penalties, at + squared * slots)
    return units * (weight + load_short(counters.penalties, at + plain * slots))


@inlined
def _daily(counters: Counters, employee: int, day: int, field: int, lane: int) -> Any:
    _, days, fields, slots = counters.daily.shape
    return load_short(counters.daily, ((employee * days + day) * fields + field) * slots + lane)


@inlined
def _term(steps: Steps, day: int, field: int, lane: int) -> Any:
    _, fields, slots = steps.terms.shape
    return load_short(steps.terms, (day * fields + field) * slots + lane)
