import time

import numpy as np
import pytest

from parallel_roster.parallel.simulation import Interconnect, simulate

FREE = Interconnect(latency=0, bandwidth=1e6)


def test_each_call_gives_what_mpi_would():
    def job(world):
        rank = world.rank
        sent, sums, most = np.full(2, rank), np.array([rank, 1]), np.array([rank, -rank])
        even, uneven = np.zeros(3, int), np.full((4, 1), rank)
        world.broadcast(sent, root=1)
        world.add(sums)
        world.maximum(most)
        world.gather(np.array([10 * rank]), even)
        world.gather_everywhere(uneven, [0, 1, 1, 4])
        part = world.split(rank % 2)
        arrays = [array.ravel().tolist() for array in (sent, sums, most, even, uneven)]
        return arrays, world.share(rank, root=2), part.collect(rank)

    arrays = [[1, 1], [3, 3], [2, 0], [0, 10, 20], [0, 2, 2, 2]]
    assert simulate(3, FREE, job) == [(arrays, 2, [0, 2]), (arrays, 2, [1]), (arrays, 2, [])]


def work(world, seconds):
    end = world.profile.now() + seconds
    while world.profile.now() < end:
        pass


def test_ranks_work_side_by_side_and_wait_for_the_slowest():
    def job(world):
        work(world, 0.05 * (1 + world.rank))
        world.broadcast(np.zeros(1))
        heard = world.profile.now()
        world.barrier()
        return heard, world.profile.now()

    began = time.monotonic()
    heard, met = zip(*simulate(4, FREE, job), strict=True)
    assert time.monotonic() - began >= 0.49
    assert heard == pytest.approx([0.05, 0.1, 0.15, 0.2], abs=0.04)
    assert met == pytest.approx([0.2] * 4, abs=0.04)


def test_a_message_takes_the_latency_and_the_bytes_at_each_level():
    def job(world):
        world.add(np.zeros(1000, np.int8))
        return world.profile.now()

    assert simulate(8, Interconnect(1e6, 1e-7), job) == pytest.approx([3 * (1 + 10)] * 8, abs=0.1)


def test_an_error_on_one_rank_ends_all():
    def job(world):
        world.split(world.rank % 2).barrier()
        world.share(1 / (world.rank - 2))

    with pytest.raises(ZeroDivisionError):
        simulate(4, FREE, job)
