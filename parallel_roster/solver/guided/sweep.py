"""The kernel of the sweeps. Each round plans one group, and each sweep then moves the prices.

A rank plans the members that it owns. In a blend it then sends how many of their cells each line
counts, and in settling the cells that change. All ranks take that in, and come to the same result.
"""

from typing import NamedTuple

import numpy as np

from parallel_roster.parallel import sending
from parallel_roster.parallel.mutator import ACCEPTED, PROPOSED, SAVED
from parallel_roster.parallel.wire import Wire
from parallel_roster.solver.guided.blend import (
    begin_counts,
    catch_up,
    count_row,
    mix_in_counts,
    mix_in_row,
    price_against_blend,
    step_blend_prices,
)
from parallel_roster.solver.guided.deflation import DEFLATION_SWEEPS, deflate
from parallel_roster.solver.guided.moves import commit_move, most_words, write_pieces
from parallel_roster.solver.guided.partition import members_of
from parallel_roster.solver.guided.settling import find_gains, price_against_board, step_prices
from parallel_roster.solver.guided.workbench import Workbench
from parallel_roster.solver.model.board import copy_row
from parallel_roster.solver.model.parameters import Parameters, Schedule
from parallel_roster.solver.rows.by_graph.workspace import GraphSearch
from parallel_roster.solver.rows.by_runs.search import RunSearch
from parallel_roster.solver.rows.search import keep_what_pays, search_row
from parallel_roster.solver.team import Incumbent, keep_if_best
from parallel_roster.system.jit.arrays import Doubles, Ints, Longs, Shorts
from parallel_roster.system.jit.bundle import Bundle, opened
from parallel_roster.system.jit.chance import mix, shuffle
from parallel_roster.system.jit.clock import nanoseconds
from parallel_roster.system.jit.compiler import inlined, kernel, pasted

# The rounds of the schedule that have been planned; the length of the message in hand; the room for
# each rank's next moves; and the nanoseconds spent on planning and on taking rounds in.
PLANNED, LENGTH, ROOM, PLANNING, TAKING = range(5)
SPARE_WORDS = 1.5  # a message has room for so many times the longest of the round before


class Post(NamedTuple):
    """A round's messages, and how far the sweeps have come while those are under way."""

    counts: Shorts  # (the group's lines x columns) this rank's, and then the sum over all ranks
    sent: Ints  # its length in words, and then the moves of this rank
    received: Ints  # the same from each rank in turn; on one rank, it is `sent` itself
    read: Longs  # (ranks) where each one's next move is in `received`
    order: Longs  # (groups) in this sweep
    state: Longs  # (PLANNED ... TAKING)
    wire: Wire


Kit = tuple[Workbench, RunSearch | None, GraphSearch | None, Incumbent, Post]


def make_post(bench: Workbench, wire: Wire) -> Post:
    """With room for the largest group."""
    partition = bench.partition
    lines, members = (
        int(np.diff(edges).max()) for edges in (partition.lines_from, partition.members_from)
    )
    sent = np.zeros(1 + -(-members // partition.ranks) * most_words(bench.tables.days), np.int32)
    return Post(
        counts=np.zeros(lines * bench.blend.surplus.shape[1], np.int16),
        sent=sent,
        received=np.zeros(partition.ranks * len(sent), np.int32) if partition.ranks > 1 else sent,
        read=np.zeros(partition.ranks, np.int64),
        order=np.zeros(len(partition.members_from) - 1, np.int64),
        state=np.ones(TAKING + 1, np.int64),
        wire=wire,
    )


@kernel
def play_rounds(
    bundle: Bundle[Kit], tally: Doubles, schedule: Schedule, team_key: int, done: int
) -> bool:
    """Makes a schedule's sweeps, after the first `done`, and returns whether it has made them all.

    Ranks that have no wire return for each message. They must exchange it, and call again.
    """
    bench, by_runs, by_graph, best, post = opened(bundle)
    while _play_to_message(bench, by_runs, by_graph, best, post, tally, schedule, team_key, done):
        if not post.wire.allreduce:
            return False
        if schedule[0].weight > 0:
            sending.add(post.wire, post.counts, post.state[LENGTH])
        else:
            sending.gather(post.wire, post.sent, post.received, post.state[LENGTH])
    return True


@inlined
def _play_to_message(
    bench: Workbench,
    by_runs: RunSearch | None,
    by_graph: GraphSearch | None,
    best: Incumbent,
    post: Post,
    tally: Doubles,
    schedule: Schedule,
    team_key: int,
    done: int,
) -> bool:
    """Takes in the latest round's messages, and plans the next round. One rank just goes on.

    Returns whether there is a message to send. Numba leaves out the branch of a search that is
    None only if that is an argument.
    """
    groups, is_shared = len(post.order), bench.partition.ranks > 1
    clock = nanoseconds()
    while True:
        if post.state[PLANNED]:
            index, turn = divmod(post.state[PLANNED] - 1, groups)
            sweep, key = schedule[index], mix(team_key, done + index)
            if sweep.weight > 0:
                mix_in_counts(bench, sweep.weight, post.order[turn], post.counts)
            elif _find_moves(post):
                _commit_moves(bench, post, tally, sweep, key, post.order[turn])
            else:
                post.state[LENGTH] = post.state[ROOM]
                return True
            if turn + 1 == groups:
                end_sweep(bench, best, tally, sweep, done + index + 1)
            if is_shared:
                began, clock = clock, nanoseconds()
                post.state[TAKING] += clock - began
        index, turn = divmod(post.state[PLANNED], groups)
        if index < len(schedule):
            sweep, key = schedule[index], mix(team_key, done + index)
            if turn == 0:
                shuffle(post.order, key)
            size = _plan(bench, by_runs, by_graph, post, tally, sweep, key, post.order[turn])
            post.state[LENGTH] = size if sweep.weight > 0 else post.state[ROOM]
            post.state[PLANNED] += 1
        if is_shared or index == len(schedule):
            post.state[PLANNING] += nanoseconds() - clock
            return index < len(schedule)


@pasted
def _plan(
    bench: Workbench,
    by_runs: RunSearch | None,
    by_graph: GraphSearch | None,
    post: Post,
    tally: Doubles,
    sweep: Parameters,
    key: int,
    group: int,
) -> int:
    """Finds the cheapest row of each member that this rank owns, and writes the message."""
    _, board, prices, blend, scratch, partition = bench
    members, row, is_blend = members_of(partition, group), scratch.row, sweep.weight > 0
    size = begin_counts(bench, group, post.counts) if is_blend else 1
    for turn in range(len(members)):
        employee = members[(key + turn) % len(members)]  # each is the first in some sweeps
        if partition.owner[employee] != partition.rank:
            continue
        if is_blend:
            old = blend.rows[employee]
            price_against_blend(bench, sweep, employee)
        else:
            old = board.cells[employee]
            price_against_board(bench, sweep, key, employee)
        own, changed = prices.own[employee], 0
        keeps_rules, rule_cost = search_row(by_runs, by_graph, sweep, key, employee, own, old, row)
        for day in range(np.uint64(len(row))):
            changed += row[day] != old[day]
        tally[PROPOSED] += changed > 0
        if is_blend:
            count_row(bench, employee, row, post.counts)
            if sweep.inertia > 0:
                mix_in_row(bench, sweep.weight, employee, row)
            copy_row(row, old)
            if changed and keeps_rules:
                copy_row(row, blend.feasible_rows[employee])
                blend.rule_costs[employee], blend.ahead[employee] = rule_cost, True
                tally[ACCEPTED] += 1
            continue
        if changed:
            find_gains(bench, sweep, key, employee, row)
            gain = board.rule_costs[employee] - rule_cost
            if keep_what_pays(
                by_runs, sweep, employee, own, gain, scratch.gains, old, row, scratch.piece_of
            ):
                size = write_pieces(bench, employee, row, -gain, post.sent, size)
        post.sent[size] = 0
        size += 1
    post.sent[0] = size
    return size


@inlined
def _find_moves(post: Post) -> bool:
    """Finds each rank's moves in `received`, and sets the room for the next message.

    Returns False if the room was too little for some rank, so that all must send again.
    """
    room, longest = post.state[LENGTH], 0
    for rank in range(len(post.read)):
        longest = max(longest, post.received[rank * room])
        post.read[rank] = rank * room + 1
    post.state[ROOM] = min(max(int(SPARE_WORDS * longest), room * 9 // 10), len(post.sent))
    return longest <= room or len(post.read) == 1


@pasted
def _commit_moves(
    bench: Workbench, post: Post, tally: Doubles, sweep: Parameters, key: int, group: int
) -> None:
    """In the order in which one rank would have planned them."""
    partition, before, is_stale = bench.partition, bench.board.cost[0], False
    members = members_of(partition, group)
    for turn in range(len(members)):
        employee = members[(key + turn) % len(members)]
        owner = partition.owner[employee]
        post.read[owner], has_changed = commit_move(
            bench, sweep, employee, is_stale, post.received, post.read[owner]
        )
        is_stale |= has_changed
        tally[ACCEPTED] += has_changed and owner == partition.rank
    tally[SAVED] += (before - bench.board.cost[0]) * (partition.rank == 0)


@kernel
def end_sweep(
    bench: Workbench, best: Incumbent, tally: Doubles, sweep: Parameters, number: int
) -> None:
    """Moves the prices of the lines, and keeps the roster if it is the best so far.

    A blend on several ranks is left for the caller to score, who must first gather its rows.
    """
    board = bench.board
    if sweep.weight > 0:
        step_blend_prices(bench, sweep)
        if len(bench.tables.lines.line) and number % DEFLATION_SWEEPS == 0:
            deflate(bench)
    else:
        step_prices(bench, sweep)
    if sweep.is_scored and (sweep.weight == 0 or bench.partition.ranks == 1):
        before = board.cost[0]
        catch_up(bench)
        tally[SAVED] += before - board.cost[0]
        keep_if_best(board.cells, board.shortfall[0], board.cost[0], best, number)
