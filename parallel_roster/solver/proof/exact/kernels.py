"""The loops of the exact search. All that a proof rests on is worked out in whole numbers.

A network comes as its four arrays; see `Network`. `gain` holds what the prices pay for each
symbol, and `scale` is what one unit of cost is worth in the same money.
"""

from parallel_roster.system.jit.arrays import Doubles, Flags, Ints, Longs
from parallel_roster.system.jit.compiler import kernel

FAR = 2**61  # the length of a path that does not exist; two of them add up without overflow
NO_PATH = -1


@kernel
def cheapest_path(
    arcs_from: Ints,
    head: Ints,
    symbol: Ints,
    cost: Longs,
    gain: Longs,
    scale: int,
    to_go: Longs,
    path: Ints,
) -> int:
    """Fills in each node's distance to the sink, and a shortest path. Returns that path's cost."""
    sink = len(arcs_from) - 2
    to_go[sink] = 0
    for node in range(sink - 1, -1, -1):
        least = FAR
        for arc in range(arcs_from[node], arcs_from[node + 1]):
            least = min(least, cost[arc] * scale - gain[symbol[arc]] + to_go[head[arc]])
        to_go[node] = least
    node = total = 0
    for day in range(len(path)):
        arc = arcs_from[node]
        while cost[arc] * scale - gain[symbol[arc]] + to_go[head[arc]] != to_go[node]:
            arc += 1
        path[day], node = symbol[arc], head[arc]
        total += cost[arc]
    return total


@kernel
def mark_short_paths(
    arcs_from: Ints,
    head: Ints,
    symbol: Ints,
    cost: Longs,
    gain: Longs,
    scale: int,
    to_go: Longs,
    longest: int,
    so_far: Longs,
    is_kept: Flags,
) -> None:
    """Marks the arcs that lie on a path of at most the `longest` length."""
    for node in range(len(arcs_from) - 1):
        so_far[node] = FAR
    so_far[0] = 0
    for node in range(len(arcs_from) - 2):
        for arc in range(arcs_from[node], arcs_from[node + 1]):
            length = so_far[node] + cost[arc] * scale - gain[symbol[arc]]
            is_kept[arc] = length + to_go[head[arc]] <= longest
            so_far[head[arc]] = min(so_far[head[arc]], length)


@kernel
def keep_whole_paths(
    arcs_from: Ints, head: Ints, is_kept: Flags, number: Ints, new_arcs_from: Ints
) -> int:
    """Unmarks the arcs that lie on no marked path from the source to the sink.

    Gives the nodes that remain their new `number` and first arc, and returns how many they are.
    """
    sink = len(arcs_from) - 2
    dead, alive, reached = -1, -2, -3
    number[sink] = alive
    for node in range(sink - 1, -1, -1):
        number[node] = dead
        for arc in range(arcs_from[node], arcs_from[node + 1]):
            is_kept[arc] &= number[head[arc]] == alive
            if is_kept[arc]:
                number[node] = alive
    if number[0] == alive:
        number[0] = reached
    nodes = arcs = 0
    for node in range(sink + 1):
        is_reached = number[node] == reached
        if is_reached:
            number[node], new_arcs_from[nodes] = nodes, arcs
            nodes += 1
        for arc in range(arcs_from[node], arcs_from[node + 1]):
            is_kept[arc] &= is_reached
            if is_kept[arc]:
                number[head[arc]] = reached
                arcs += 1
    new_arcs_from[nodes] = arcs
    return nodes


@kernel
def path_costs(
    arcs_from: Ints, head: Ints, symbol: Ints, cost: Longs, paths: Ints, costs: Longs
) -> None:
    """Fills in the cost of each sequence of symbols, or NO_PATH if the network has no such path."""
    for index in range(len(paths)):
        node = total = 0
        for day in range(paths.shape[1]):
            arc, end = arcs_from[node], arcs_from[node + 1]
            while arc < end and symbol[arc] != paths[index, day]:
                arc += 1
            if arc == end:
                total = NO_PATH
                break
            node = head[arc]
            total += cost[arc]
        costs[index] = total


@kernel
def symbol_gains(
    entries_from: Ints, entry_sum: Ints, entry_amount: Longs, prices: Longs, gain: Longs
) -> None:
    """Fills in what each symbol earns, at these prices, for all that it adds to the sums."""
    for symbol in range(len(gain)):
        total = 0
        for entry in range(entries_from[symbol], entries_from[symbol + 1]):
            total += prices[entry_sum[entry]] * entry_amount[entry]
        gain[symbol] = total


@kernel
def cheapest_totals(
    table_at: Longs,
    charge: Longs,
    lack: Longs,
    prices: Longs,
    scale: int,
    allowance: int,
    ranges: Longs,
    least: Longs,
) -> None:
    """Fills in the `least` that each sum can cost at these prices, over the totals of its range.

    Then takes the totals that cost over `allowance` more than that off both ends of the range.
    """
    for index in range(len(prices)):
        at, price, cheapest = table_at[index], prices[index], FAR
        for total in range(ranges[0, index], ranges[1, index] + 1):
            priced = charge[at + total] * scale + price * total - prices[0] * lack[at + total]
            cheapest = min(cheapest, priced)
        least[index] = cheapest
        for side in range(2):
            while True:
                total = ranges[side, index]
                priced = charge[at + total] * scale + price * total - prices[0] * lack[at + total]
                if priced - cheapest <= allowance:
                    break
                ranges[side, index] += 1 - 2 * side


@kernel
def hull_corners(table_at: Longs, charge: Longs, ranges: Longs, sums: Longs, found: Longs) -> int:
    """Lists the corners of the lower convex hull of each sum's charges, from left to right.

    `found` gets each corner's sum and total. Returns how many there are.
    """
    count = 0
    for index in sums:
        at, first = table_at[index], count
        for total in range(ranges[0, index], ranges[1, index] + 1):
            while count - first >= 2:
                left, middle = found[1, count - 2], found[1, count - 1]
                before = (charge[at + middle] - charge[at + left]) / (middle - left)
                if before < (charge[at + total] - charge[at + middle]) / (total - middle):
                    break
                count -= 1
            found[0, count], found[1, count] = index, total
            count += 1
    return count


@kernel
def path_entries(
    entries_from: Ints,
    entry_sum: Ints,
    entry_amount: Longs,
    paths: Ints,
    row_of: Ints,
    totals: Longs,
    starts: Ints,
    rows: Ints,
    amounts: Doubles,
) -> None:
    """Lists, path after path, what it adds to each sum that has a row. `totals` stays all 0."""
    count = 0
    for index in range(len(paths)):
        starts[index] = count
        for symbol in paths[index]:
            for entry in range(entries_from[symbol], entries_from[symbol + 1]):
                totals[entry_sum[entry]] += entry_amount[entry]
        for symbol in paths[index]:
            for entry in range(entries_from[symbol], entries_from[symbol + 1]):
                which = entry_sum[entry]
                if totals[which] != 0 and row_of[which] >= 0:
                    rows[count], amounts[count] = row_of[which], totals[which]
                    count += 1
                totals[which] = 0
    starts[len(paths)] = count


@kernel
def stepped_prices(
    table_at: Longs,
    charge: Longs,
    ranges: Longs,
    totals: Doubles,
    steps: Doubles,
    prices: Doubles,
    stepped: Doubles,
) -> None:
    """Moves each price by its step for every unit by which the total is below the one that the
    sum would choose, but never past a slope of its charges, where it would choose another."""
    for index in range(len(prices)):
        at, price, step, chosen, cheapest = table_at[index], prices[index], steps[index], 0, 1e300
        low, high = ranges[0, index], ranges[1, index]
        for total in range(low, high + 1):
            priced = charge[at + total] + price * total + step / 2 * (total - totals[index]) ** 2
            if priced < cheapest:
                chosen, cheapest = total, priced
        price += step * (chosen - totals[index])
        if chosen < high:
            price = max(price, charge[at + chosen] - charge[at + chosen + 1])
        if chosen > low:
            price = min(price, charge[at + chosen - 1] - charge[at + chosen])
        stepped[index] = price
