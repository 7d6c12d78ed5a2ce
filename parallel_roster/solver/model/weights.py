"""Brings weights that lie far apart into a range that prices can hold."""

from collections.abc import Iterable
from itertools import pairwise

# Prices are float32, whose seven digits must hold a row's sum of large weights and still show a
# small one. Where the largest weight is over WIDEST_SPAN times the smallest, the factor from one
# weight to the next is cut to WIDEST_STEP.
WIDEST_SPAN, WIDEST_STEP = 30_000, 200


def compressed(weights: Iterable[int]) -> dict[int, int] | None:
    """A smaller weight to steer by in place of each, or None if they serve as they are.

    Weights keep their order, and those of like size their ratios.
    """
    sizes = sorted(set(weights))
    if not sizes or sizes[-1] <= WIDEST_SPAN * sizes[0]:
        return None
    smaller, factor = {sizes[0]: sizes[0]}, 1.0
    for lower, higher in pairwise(sizes):
        factor *= min(1, WIDEST_STEP * lower / higher)
        smaller[higher] = round(higher * factor)
    return smaller if factor < 1 else None
