import pytest
from hypothesis import given, settings

from parallel_roster.formats.benchmark_text import read_instance
from parallel_roster.mutators.tables import make_tables
from parallel_roster.problem.errors import InfeasibleError
from parallel_roster.problem.validator import check
from parallel_roster.search.complete import find_row
from parallel_roster.search.start import Fallback, build_start
from tests.benchmark import benchmark_file, needs_benchmark
from tests.builders import feasible_rows, planted_instance, random_instance, seeds


def start(instance, seed=0):
    return build_start(instance, make_tables(instance), seed)


@pytest.mark.parametrize(("days", "lengths"), [(13, [480]), (7, [450, 487]), (1, [480, 0])])
@settings(max_examples=60)
@given(seed=seeds)
def test_there_is_a_start_exactly_when_brute_force_finds_a_row(days, lengths, seed):
    instance = random_instance(seed, 1, days, lengths)
    rows = feasible_rows(instance, instance.employees[0])
    complete = find_row(instance, instance.employees[0])
    if rows:
        assert start(instance)[0].tolist() in rows
        assert complete.tolist() in rows
    else:
        assert complete is None
        with pytest.raises(InfeasibleError, match="employee 'E0'"):
            start(instance)


@pytest.mark.parametrize("lengths", [[480], [480, 600, 720], [450, 487]])
def test_tight_contracts_over_a_long_horizon_get_a_start(lengths):
    instance, _ = planted_instance(1, 15, 200, lengths)
    assert check(instance, start(instance)).feasible


@needs_benchmark
@pytest.mark.parametrize("number", range(1, 25))
def test_the_benchmark_needs_no_complete_search(number, monkeypatch):
    monkeypatch.delattr(Fallback, "complete_row")
    instance = read_instance(benchmark_file(number))
    assert check(instance, start(instance, seed=number)).feasible
