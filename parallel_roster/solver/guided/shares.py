"""A blend's shares as a checkpoint holds them: only those of cells that were lately worked.

All others have faded to the least share. They are most of the table, which is by far the largest
part of a team's state, and rank 0 must hold all that it saves.
"""

import numpy as np

from parallel_roster.parallel.communicator import Communicator
from parallel_roster.solver.guided.blend import LEAST_SHARE
from parallel_roster.solver.state.search_state import TeamState
from parallel_roster.system.jit.arrays import Floats, Longs


def saved_shares(share: Floats, employees: Longs, ranks: Communicator) -> TeamState:
    """Collective. Each rank gives the shares of its own `employees`, and rank 0 gets everyone's."""
    own = {}
    for employee, table in zip(employees.tolist(), share, strict=False):  # an ascent has none
        is_held = table > np.float32(LEAST_SHARE)
        own[employee] = np.packbits(is_held), table[is_held]
    found = {employee: part for parts in ranks.collect(own) for employee, part in parts.items()}
    if not found:
        return {}
    marks, values = zip(*(found[employee] for employee in sorted(found)), strict=True)
    return {"blend_share_marks": np.array(marks), "blend_share": np.concatenate(values)}


def load_shares(share: Floats, employees: Longs, state: TeamState) -> None:
    """Fills in the shares of this rank's own `employees`, if the state has any."""
    if "blend_share_marks" not in state:
        return
    marks, values = state["blend_share_marks"], state["blend_share"]
    starts = np.cumsum([0, *(int(np.unpackbits(own).sum()) for own in marks)])
    for employee, table in zip(employees, share, strict=False):
        is_held = np.unpackbits(marks[employee]).view(np.bool_).reshape(table.shape)
        table[:] = LEAST_SHARE
        table[is_held] = values[starts[employee] : starts[employee + 1]]
