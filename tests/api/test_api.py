import json
import os
from datetime import date, datetime
from pathlib import Path

import pytest

import parallel_roster as pr
from parallel_roster.problem.instance import Shift
from parallel_roster.problem.terms import NO_RUN_LIMIT, Cover, Request
from tests.commands import ENDLESS, command, facts
from tests.terms import Person, ShiftType, in_terms


def test_the_public_names():
    assert [name for name in dir(pr) if name[0] != "_" and getattr(pr, name)] == [
        *(
            "InfeasibleError",
            "InputError",
            "InputWarning",
            "Instance",
            "Model",
            "Option",
            "Progress",
            "Result",
            "Roster",
        ),
        *("RosterError", "Takers", "Verdict", "check", "next_period", "read", "solve"),
        *("who_can", "write"),
    ]


def test_solving_is_silent_writes_nothing_and_agrees_with_the_command(capfd):
    ward = pr.read("ward")
    result = pr.solve(ward, sweeps=300, seed=4)
    assert (capfd.readouterr(), os.listdir()) == (("", ""), [])
    run = facts("ward", "--sweeps", 300, "--seed", 4)
    assert result.roster == pr.read(run["roster"], ward)
    keys = ("cost", "lower_bound", "gap", "stop_reason", "sweeps")
    assert [getattr(result, key) for key in keys] == [run[key] for key in keys]


def test_a_callback_can_stop_the_search_and_a_checkpoint_resumes_it():
    seen = []

    def watch(progress):
        seen.append(progress)
        return len(seen) == 3 or len(seen)  # only True stops it

    first = pr.solve(pr.read(ENDLESS), time_limit=3600, progress=watch, checkpoint="a.h5")
    assert (first.stop_reason, first.cost, len(seen)) == ("callback", seen[-1].cost, 3)
    second = pr.solve(pr.read(ENDLESS), target=first.cost, checkpoint="a.h5")
    assert (second.stop_reason, second.sweeps) == ("target", first.sweeps)


def test_a_model_builds_the_instance_that_it_describes():
    model = pr.Model(3, start=datetime(2027, 3, 5))
    model.add_request("Ann", date(2027, 3, 6), None, cost=4)
    model.add_request("Ann", 0, "N")
    model.add_cover("E", 2)
    model.add_cover("E", 1, days=[2], under=30)
    model.add_employee("Ann", max_minutes=1000, min_off=2, caps={"N": 1}, days_off=[2])
    model.add_shift("E", 480)
    model.add_shift("N", 600, not_followed_by=["E"])
    assert model.build() == in_terms(
        days=3,
        shifts=(Shift("E", 480), ShiftType("N", 600, (0,))),
        employees=(Person("Ann", (3, 1), 1000, 0, NO_RUN_LIMIT, 1, 2, 1, (2,)),),
        cover=(Cover(0, 0, 2, 100, 1), Cover(1, 0, 2, 100, 1), Cover(2, 0, 1, 30, 1)),
        on_requests=(Request(0, 0, 1, 1),),
        off_requests=(Request(0, 1, 0, 4), Request(0, 1, 1, 4)),
        start=date(2027, 3, 5),
    )
    pr.write("model.xlsx", model.build())
    assert pr.read("model.xlsx") == model.build()
    with pytest.raises(pr.InputError, match="exists already"):
        pr.write("model.xlsx", pr.read("ward"))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda m: m.add_employee("Bo", max_run=-1),
            r"add_employee\('Bo'\): max_run cannot be neg",
        ),
        (lambda m: m.add_employee("Ann"), "Model: employee 'Ann' is listed twice"),
        (lambda m: m.add_cover("Erly", 1), r"add_cover\('Erly'\): .* did you mean 'Early'"),
        (lambda m: m.add_request("Ann", 7, "Early"), "between 0 and 6, not 7"),
        (lambda m: m.add_request("Ann", date(2027, 1, 1), "Early"), "has no dates"),
        (lambda m: m.add_shift("N", 7.5), "minutes must be a whole number"),
    ],
)
def test_a_mistake_in_a_model_names_its_call(call, message):
    model = pr.Model(7)
    model.add_shift("Early", 480)
    model.add_employee("Ann")
    call(model)
    with pytest.raises(pr.InputError, match=message):
        model.build()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "best"}, "method must be one of"),
        ({"time_limit": 0}, "positive"),
        ({"time_limit": "60s"}, "positive"),
        ({"pins": [("Nurse1", 3, None)]}, "wrong form"),
        ({"gap": 5}, "from 0 to 1"),
        ({"seed": -1}, "seed must be"),
        ({"change_penalty": 1}, "need a start"),
        ({"start": {"Nurse1": ["E"]}}, "start: 'Nurse1' has 1 days, not 28"),
        ({"start": {"Nurse1": [None] * 28}}, "no row for 'Senior1'"),
        ({"pins": {("Nurse1", 3): "X"}}, "pins: unknown shift 'X'"),
        ({"history": {"Nurse1": ["E"], "Nurse2": []}}, "from 0 to 1 days"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(pr.InputError, match=message):
        pr.solve(pr.read("ward"), **arguments)


def test_a_replan_and_the_next_period():
    ward = pr.read("ward")
    first = pr.solve(ward, sweeps=300)
    day = next(day for day in range(14, 28) if first.roster["Nurse1"][day])
    pins = {("Nurse1", day): None}
    second = pr.solve(ward, start=first, pins=pins, change_penalty=10, freeze_before=7, sweeps=300)
    assert ("Nurse1", day, first.roster["Nurse1"][day], None) in second.changes
    assert min(change.day for change in second.changes) >= 7
    assert pr.check(ward, second.roster).cost == second.cost
    pr.write("a.html", ward, second)
    changed = len(second.changes)
    assert f"{changed} cell{'s' * (changed != 1)} changed" in Path("a.html").read_text()

    assert not pr.check(ward, first.roster, history=first.roster).feasible
    third = pr.solve(ward, history=first.roster, sweeps=100)
    assert pr.check(ward, third.roster, history=first.roster).feasible


ON_A_COMMUNICATOR = """
import json
from mpi4py import MPI
import parallel_roster as pr

world = MPI.COMM_WORLD
comm = world.Split(world.rank // 2)
ward = pr.read("ward")
costs = [pr.solve(ward, sweeps=200, seed=world.rank // 2, comm=comm).cost]
for mistake in ({"start": 5}, {"progress": lambda _: 1 / 0}):
    try:
        pr.solve(ward, time_limit=3600, comm=world, **mistake)
    except Exception as error:
        costs.append(type(error).__name__)
if everyone := world.gather(costs):
    print(json.dumps(everyone))
"""


@pytest.mark.slow
def test_each_communicator_runs_its_own_search_and_a_failing_callback_hangs_nobody():
    result = command(ranks=3, program=("-c", ON_A_COMMUNICATOR))
    first, second = (pr.solve(pr.read("ward"), sweeps=200, seed=seed).cost for seed in (0, 1))
    assert (result.returncode, result.stderr) == (0, "")
    others = ["InputError", "RuntimeError"]
    assert json.loads(result.stdout) == [
        [first, "InputError", "ZeroDivisionError"],
        [first, *others],
        [second, *others],
    ]
