import pytest

from parallel_roster.formats.instances.reading import read_instance
from parallel_roster.problem.instance import Shift
from parallel_roster.problem.terms import terms_of
from parallel_roster.solver import driver
from parallel_roster.solver.guided.cycle import Cycle
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits
from parallel_roster.studies.generate import generate
from tests.benchmark import benchmark_file, needs_benchmark
from tests.builders import lenient_employee, planted_instance, ward
from tests.solver.runs import solve
from tests.terms import in_terms, restated

UNLIKE_THE_BENCHMARK = {
    "no whole number of weeks": {"days": 31},
    "ends on a Saturday": {"days": 20},
    "odd lengths": {"lengths": [450, 487]},
    "lengths with a small divisor": {"lengths": [450, 480, 510]},
    "heavy weights": {"weight": 100},
    "light weights": {"weight": 1},
    "one employee": {"employees": 1},
    "one shift": {"lengths": [480]},
    "no requests": {"requests": False},
}


@pytest.mark.parametrize("kind", UNLIKE_THE_BENCHMARK)
def test_a_hidden_roster_of_cost_0_is_matched(kind):
    shape = {"employees": 12, "days": 28, "lengths": [480, 480, 600]} | UNLIKE_THE_BENCHMARK[kind]
    instance, _ = planted_instance(3, **shape)
    assert solve(instance, Settings(), Limits(sweeps=20_000)).best.cost == 0


def test_which_team_reaches_cost_0_first_does_not_depend_on_the_clock(monkeypatch):
    instance, _ = planted_instance(1, 10, 21, [480, 480])
    found = set()
    for leg in (0.0005, 0.002, 0.01, 1.0):
        monkeypatch.setattr(driver, "LEG_SECONDS", leg)
        found.add(solve(instance, Settings(teams=6), Limits(sweeps=2000)).best[:3])
    ((cost, _, _),) = found
    assert cost == (0, 0)


def test_an_instance_without_costs_is_solved_by_its_start():
    instance = in_terms(1, (Shift("D", 480),), (lenient_employee(1, 1),))
    assert solve(instance, Settings(), Limits()).sweeps == 0


def test_the_unit_of_cost_does_not_matter():
    def scaled(factor):
        instance = ward()
        cover = [
            c._replace(under=c.under * factor, over=c.over * factor)
            for c in terms_of(instance).cover
        ]
        on, off = (
            tuple(request._replace(weight=request.weight * factor) for request in requests)
            for requests in (terms_of(instance).on_requests, terms_of(instance).off_requests)
        )
        return restated(instance, cover=tuple(cover), on_requests=on, off_requests=off)

    # Rounding sends the two runs different ways, so their costs agree only within noise.
    plain, heavy = (solve(scaled(n), Settings(), Limits(sweeps=4000)) for n in (1, 10**6))
    assert heavy.best.cost / 10**6 == pytest.approx(plain.best.cost, abs=1)
    assert heavy.bound.exact / 10**6 == pytest.approx(plain.bound.exact, abs=0.05)
    assert heavy.bound.value % 10**6 == 0 < heavy.bound.value


@needs_benchmark
@pytest.mark.parametrize(
    ("number", "best_known"), [(4, 1716), pytest.param(22, 30241, marks=pytest.mark.slow)]
)
def test_a_short_run_is_within_two_percent(number, best_known):
    state = solve(read_instance(benchmark_file(number)), Settings(), Limits(sweeps=760))
    assert best_known <= state.best.cost <= 1.02 * best_known


@pytest.mark.slow
def test_a_crowded_group_costs_neither_the_roster_nor_the_bound():
    instance, _ = generate(300, 91, 4, (480, 600, 720), seed=1)
    roomy, crowded = (solve(instance, Settings(batch=b), Limits(sweeps=150)) for b in (8, 48))
    assert crowded.best.cost <= 1.03 * roomy.best.cost
    assert crowded.bound.value >= 0.9 * roomy.bound.value > 0


def test_cycles_grow_and_the_last_ends_with_the_run():
    cycle, ends = Cycle(500), [0]
    while ends[-1] < 1000:
        cycle.fit(ends[-1], last_sweep=1000)
        assert cycle.progress(ends[-1], cycle.end)[[0, -1]].tolist() == [0, 1]
        ends.append(cycle.end)
        cycle.begin_next()
    assert ends == [0, 24, 72, 216, 1000]


def test_a_cycle_that_is_cut_short_still_reaches_its_end():
    cycle = Cycle(500)
    cycle.fit(12, last_sweep=14)
    assert cycle.progress(12, 14).tolist() == [0.5, 0.75, 1]


def test_a_last_cycle_leaves_no_scrap_when_the_search_speeds_up():
    cycle = Cycle(500)
    cycle.begin_next()  # from sweep 24, and usually 48 long
    cycle.fit(24, last_sweep=160)
    cycle.fit(100, last_sweep=190)
    assert cycle.end == 190


@pytest.mark.parametrize(("last_sweep", "end"), [(72, 72), (400, 400), (401, 24)])
def test_a_short_run_may_be_all_opening(last_sweep, end):
    cycle = Cycle(1200, longest_opening=400)
    cycle.fit(0, last_sweep)
    assert cycle.end == end
