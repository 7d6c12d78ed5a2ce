"""Cuts the staff into the groups that are planned at once, and gives each employee an owner.

The groups decide the roster, so they follow from the instance and the batch alone. The owners
decide nothing but which rank does the work.
"""

from typing import NamedTuple

import numpy as np

from parallel_roster.parallel.communicator import Communicator
from parallel_roster.solver.encoding import Encoding
from parallel_roster.system.jit.arrays import Longs
from parallel_roster.system.jit.chance import shuffle
from parallel_roster.system.jit.compiler import pasted

# Rows whose work differs by less than this factor count as alike, and are grouped at random.
# Sorted strictly, people with the same contract and skills would crowd into the same gaps.
ALIKE_WORK = 1.3


class Partition(NamedTuple):
    """A round plans one group. It waits for its slowest rank, so the members' rows cost alike."""

    members: Longs  # (employees) group after group
    members_from: Longs  # (groups + 1)
    lines: Longs  # those that can count any of its members, group after group
    lines_from: Longs  # (groups + 1)
    owner: Longs  # (employees) the rank that plans their rows, and keeps their blend
    slot: Longs  # (employees) their number among their owner's
    rank: int  # this one
    ranks: int


def make_partition(encoding: Encoding, batch: int, ranks: Communicator) -> Partition:
    """Collective. Rank 0 makes groups of `batch`, and deals their members out."""
    employees = encoding.tables.employees
    members, owner = plan = np.zeros((2, employees), np.int64)
    members_from = np.array([*range(0, employees, batch), employees])
    if ranks.rank == 0:
        work = encoding.rows.work()
        shuffle(members, key=0)
        sizes = np.floor(np.log(work / work.min()) / np.log(ALIKE_WORK))
        members[:] = members[np.argsort(sizes[members], kind="stable")]
        dealt = 0
        for group in np.split(members, members_from[1:-1]):
            # To and fro, the dearest first. Where a group leaves ranks over, the next begins there.
            turn, seat = np.divmod(np.arange(len(group)), ranks.size)
            seat = np.where(turn % 2, ranks.size - 1 - seat, seat)
            owner[group[np.argsort(-work[group], kind="stable")]] = (seat + dealt) % ranks.size
            dealt += len(group)
    ranks.broadcast(plan)
    slot = np.cumsum(owner == ranks.rank) - 1
    lines = _lines_by_group(encoding, members, members_from)
    return Partition(members, members_from, *lines, owner, slot, ranks.rank, ranks.size)


def _lines_by_group(encoding: Encoding, members: Longs, members_from: Longs) -> tuple[Longs, Longs]:
    lines, groups = encoding.tables.lines, len(members_from) - 1
    group, count = np.empty_like(members), len(lines.is_plain)
    group[members] = np.repeat(np.arange(groups), np.diff(members_from))
    people, choices = np.nonzero(encoding.tables.is_priced)
    people = np.append(people, np.repeat(np.arange(len(group)), np.diff(lines.memberships_from)))
    pairs = np.sort(group[people] * count + np.append(lines.plain[choices], lines.line))
    pairs = pairs[np.diff(pairs, prepend=-1) > 0]  # `np.unique` takes seconds for a million
    return pairs % count, np.searchsorted(pairs, np.arange(groups + 1) * count)


@pasted
def members_of(partition: Partition, group: int) -> Longs:
    """The group's employees."""
    return partition.members[partition.members_from[group] : partition.members_from[group + 1]]


@pasted
def lines_of(partition: Partition, group: int) -> Longs:
    """The lines that can count any of them."""
    return partition.lines[partition.lines_from[group] : partition.lines_from[group + 1]]
