"""Brings prices down where they are all too high together.

Where everyone's hours are nearly fixed, prices that are all ten times too high choose much the same
rows. Few people are then spare, so the prices sink very slowly. Momentum mends that for plain
cover. For other lines, all prices are scaled down, the faster the longer they have been sinking.
"""

from parallel_roster.solver.guided.workbench import Workbench
from parallel_roster.system.jit.compiler import subroutine

DEFLATION_SWEEPS = 4  # between two looks at the prices
PACE_GROWTH, TOP_PACE = 1.5, 30.0
MOST_DEFLATION = 0.15  # of the prices, at one look


@subroutine
def deflate(bench: Workbench) -> None:
    """Repeats, `blend.pace` - 1 times, the share by which the prices have sunk since the last call.

    A price at the end of its range is held there by its line, and is left out.
    """
    lines, price, blend = bench.tables.lines, bench.prices.line, bench.blend
    size = change = 0.0
    for line in range(len(price)):
        for day in range(bench.tables.days):
            if lines.lowest[line, day] < price[line, day] < lines.highest[line, day]:
                size += price[line, day] * price[line, day]
                change += price[line, day] * (price[line, day] - blend.earlier_line[line, day])
    pace = blend.pace[0]
    share = min(-change / size * max(pace - 1, 0), MOST_DEFLATION) if change < 0 else 0.0
    blend.pace[0] = min(max(pace, 1) * PACE_GROWTH, TOP_PACE) if change < 0 else 0
    for line in range(len(price)):
        for day in range(bench.tables.days):
            if lines.lowest[line, day] < price[line, day] < lines.highest[line, day]:
                price[line, day] *= 1 - share
            blend.earlier_line[line, day] = price[line, day]
