"""The unit in which the search by runs counts time."""

import math

# Units in the longest shift. The search's time grows with their square.
MOST_EXACT_UNITS = 24
ROUNDED_UNITS = range(8, 17)


def has_exact_units(lengths: list[int]) -> bool:
    """Whether shifts of these minutes are all a few whole units long, with nothing to round."""
    return max(lengths) <= MOST_EXACT_UNITS * (math.gcd(*lengths) or 1)


def choose_unit(lengths: list[int]) -> tuple[float, bool]:
    """The common divisor of the shift lengths or, if that is tiny, the unit that rounds best.

    With it comes whether it is exact.
    """
    if has_exact_units(lengths):
        return float(math.gcd(*lengths) or 1), True
    candidates = (max(lengths) / count for count in ROUNDED_UNITS)
    return min(candidates, key=lambda u: max(abs(m / u - round(m / u)) for m in lengths)), False
