"""How long a pass of the set or vertical mutator will take, known before it begins."""

import math
from collections.abc import Iterator

from parallel_roster.problem.instance import Instance
from parallel_roster.solver.state.settings import Settings

# These came within a factor of ten of passes at depths 2 to 4 on benchmark instances.
SECONDS_PER_NODE = 1e-6
SURVIVING_SHARE = 0.1  # of the changes at each level beyond the first


def log_seconds_per_pass(
    instance: Instance, settings: Settings
) -> Iterator[tuple[str, int, float]]:
    """Each deep mutator in use, its depth, and the decimal logarithm of its time on one rank."""
    if settings.method != "descent":
        return
    in_a_day = len(instance.employees) * len(instance.shifts)
    anywhere = in_a_day * instance.days
    searches = [("set", settings.depth, anywhere)]
    if settings.depth_in_a_day < len(instance.employees):  # deeper, it is an assignment, and quick
        searches.append(("vertical", settings.depth_in_a_day, in_a_day))
    for name, depth, changes in searches:
        if name in settings.mutators:
            deeper = max(0, depth - 2) * math.log10(max(2, SURVIVING_SHARE * changes))
            yield name, depth, math.log10(SECONDS_PER_NODE * anywhere) + deeper
