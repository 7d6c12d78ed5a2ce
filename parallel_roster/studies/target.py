"""The time to a target, measured so that the end of one cycle does not decide it.

The best cost falls in steps, at the ends of cycles, and the early cycles triple in length. A run
that just misses one target would seem three times as slow as one that just makes it.
"""

History = list[tuple[float, int]]  # seconds, and the best cost by then

BAND = 0.02  # of the target


def seconds_to_target(history: History, target: int) -> float:
    """The mean time to reach each cost from the target, which the run met, to `BAND` above it."""
    above = target + int(BAND * target) + 1  # the least cost that meets none of them
    costs, total = above - target, 0.0
    for seconds, cost in history:
        if (met := above - max(cost, target)) > 0:
            total, above = total + met * seconds, above - met
    return total / costs
