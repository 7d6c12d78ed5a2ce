"""How finely, and how far from its centre line, the backward pass follows a main counter."""

import math

import numpy as np

from parallel_roster.problem.rules.forms import SpanCounter

# The window on the main counter, in lanes. The narrow one serves where every shift adds 1.
NARROW, WIDE = 16, 32  # a wider one is a multiple of the second
WINDOW_SHIFTS = 4  # how many of the longest shifts it spans, at least
# Rounded lanes mislead where the limits are close together, so a range gets this many. Exact lanes
# are worth being finer by the bonus.
LANES_A_RANGE, EXACT_LANES_BONUS = 8, 1.5
FEWEST_LANES_A_SHIFT, MOST_LANES_A_SHIFT = 8, 48


def lane_size(counter: SpanCounter) -> float:
    """The common divisor of the amounts or, if that is needlessly fine, a size that rounds well."""
    divisor, largest = math.gcd(*counter.all_amounts) or 1, max(counter.all_amounts)
    ranges = (most - least for _, _, least, most in counter.spans if least and most is not None)
    narrowest = min(ranges, default=math.inf) + divisor
    lanes = min(max(LANES_A_RANGE * largest / narrowest, FEWEST_LANES_A_SHIFT), MOST_LANES_A_SHIFT)
    if largest <= min(EXACT_LANES_BONUS * lanes, MOST_LANES_A_SHIFT) * divisor:
        return divisor
    sizes = largest / np.linspace(0.7 * lanes, lanes, 49)
    errors = np.outer(1 / sizes, counter.all_amounts)
    return float(sizes[(np.ptp(errors - errors.round(), axis=1) * sizes).argmin()])


def width_for(longest_step: int) -> int:
    """The lanes of a window in which a cell adds at most so many."""
    lanes = WINDOW_SHIFTS * longest_step
    return NARROW if lanes <= NARROW else -(-lanes // WIDE) * WIDE
