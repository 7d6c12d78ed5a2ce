import numpy as np
import pytest

from parallel_roster.parallel.trace import ASCENT, Trace
from parallel_roster.solver.pacer import LEG_SECONDS
from parallel_roster.solver.state.layout import Layout
from parallel_roster.studies.projection import Interconnect, project

FREE = Interconnect(latency=0, bandwidth=1e12)


def visit(trace, seconds, batch, team=0, besides=0.0):
    trace.team = team
    trace.team_seconds[team] += sum(seconds) + besides
    traced = trace.add_pass("row", batch, 1000, np.arange(len(seconds)))
    for first in range(0, len(seconds), batch):
        traced.add_round(len(trace.meetings), 1e6 * np.array(seconds[first : first + batch]))


def times(trace, layout, ranks, network=FREE):
    history = project(Trace.from_json(trace.as_json()), layout, ranks, network)
    return pytest.approx([seconds for seconds, _ in history])


def test_a_round_lasts_as_long_as_its_slowest_rank_and_the_rest_stays_serial():
    trace = Trace()
    visit(trace, [1, 2, 3, 4, 5, 6], batch=4, besides=1)
    trace.meet(30, cost=9, stages=0)
    assert times(trace, Layout(4, 1), 1) == [30]
    assert times(trace, Layout(4, 1), 2) == [9 + (2 + 4) + 6]
    assert times(trace, Layout(4, 1), 256) == [9 + 4 + 6]


def test_later_passes_are_dealt_by_what_earlier_ones_took():
    trace = Trace()
    for seconds in (8, 16):
        visit(trace, [3, 1, 3, 1], batch=4)
        trace.meet(seconds, cost=100 - seconds, stages=0)
    assert times(trace, Layout(4, 1), 2) == [6, 6 + 4]


def test_messages_pay_latency_and_bandwidth_at_each_level_of_a_tree():
    trace = Trace()
    visit(trace, [0] * 8, batch=8)
    trace.meet(0, cost=9, stages=0)
    network = Interconnect(latency=5, bandwidth=1)
    assert times(trace, Layout(8, 1), 8, network) == [3 * (5e-6 + 8000e-9 + 5e-6 + 128e-9)]


def test_teams_work_side_by_side_and_the_bound_in_its_own_turn():
    trace = Trace()
    trace.team_seconds.update({0: 10.0, 1: 7.0, 2: 4.0})
    trace.meet(21, cost=9, stages=0)
    visit(trace, [2, 2], batch=2, team=ASCENT)
    trace.add_turns(batch=6, move_bytes=8, seconds=[1] * 6)
    trace.meet(31, cost=9, stages=1)
    assert times(trace, Layout(2, 3), 2) == [10 + 4, 14 + 2 + 3]
    assert times(trace, Layout(2, 3), 6) == [10, 10 + 2 + 1]


def test_on_spare_ranks_the_ascent_gets_ahead_by_the_cycles_since_its_last_stage():
    trace = Trace()
    for stage, (cycle, ascent, seconds) in enumerate([(5, 2, 7), (3, 8, 18)]):
        trace.team_seconds[0] = cycle
        trace.meet(seconds - ascent, cost=9, stages=stage)
        trace.team_seconds[ASCENT] = ascent
        trace.meet(seconds, cost=9, stages=stage + 1)
    assert times(trace, Layout(1, 1), 1) == [5, 7, 10, 18]
    assert times(trace, Layout(1, 1), 2) == [5, 5, 8 + LEG_SECONDS / 2, 13]
