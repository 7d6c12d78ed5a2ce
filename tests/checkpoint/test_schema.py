import re
from dataclasses import fields, replace
from pathlib import Path

import h5py
import numpy as np
import pytest

import parallel_roster as pr
from parallel_roster.checkpoint import schema
from parallel_roster.checkpoint.file import current_versions, from_bytes, to_bytes
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.scores import Score
from parallel_roster.solver.state.settings import BOUND_ALONE, METHODS, MUTATORS, Settings
from parallel_roster.solver.state.stopping import Stop
from tests.builders import rough_problem, ward, with_random_demands
from tests.general import instance_of

STORED = Path(__file__).with_name("stored")


def contents(path):
    found = {}

    def note(name, item):
        found[name] = {key: repr(value) for key, value in item.attrs.items()}
        if isinstance(item, h5py.Dataset):
            found[name, "data"] = item.dtype, item.shape, item[()].tobytes()

    with h5py.File(path) as file:
        note("/", file)
        file.visititems(note)
    return found


def written_again(name):
    Path("new.h5").write_bytes(to_bytes(from_bytes((STORED / f"{name}.h5").read_bytes(), name)))
    return contents(STORED / f"{name}.h5"), contents("new.h5")


def test_a_file_of_this_format_is_written_again_as_it_was():
    old, new = written_again("3-mixed")
    assert new == old


@pytest.mark.parametrize(
    "name", [path.stem for path in sorted(STORED.glob("[12]-*.h5")) if path.stem != "2-short"]
)
def test_an_older_file_loses_nothing_but_the_sweeps_in_hand(name):
    old, new = written_again(name)
    old["/"]["format_version"] = repr(np.int64(schema.FORMAT_VERSION))
    old["bound"] |= {"busy": repr(np.False_), "begun_at": new["bound"]["begun_at"]}
    in_hand = r".*/(blend_.*|.*_prices|line_urgency|cycle|stage|findings)|bound/proof/cover"
    kept = {key: item for key, item in old.items() if not re.fullmatch(in_hand, name_in(key))}
    scores = r"best|(.*/)?(history|best_record|pool_costs)"
    same = {key: item for key, item in kept.items() if not re.fullmatch(scores, name_in(key))}
    assert {key: new[key] for key in same} == same
    assert new["best", "data"] == old["best", "data"]
    assert new["best"] == old["best"] | dict.fromkeys(("shortfall", "rung"), repr(np.int64(0)))
    with h5py.File(STORED / f"{name}.h5") as before, h5py.File("new.h5") as after:
        for part in {name_in(key) for key in kept.keys() - same.keys()} - {"best"}:
            found = after[part.replace("pool_costs", "pool_scores")][()].tolist()
            if part.endswith("pool_costs"):
                assert [cost for _, cost in found] == before[part][()].tolist()
            elif part.endswith("history"):
                assert found == [(*point, 0) for point in before[part][()].tolist()]
            else:
                assert found[:2] == before[part][()].tolist()


def test_an_older_file_has_its_shortfall_taken_out_of_its_cost():
    state = from_bytes((STORED / "2-short.h5").read_bytes(), "old").state
    assert state.best.score == state.milestones[-1].score == (3, 7)
    assert state.teams[0]["pool_scores"].tolist()[0] == [3, 7]


def name_in(key):
    return key if isinstance(key, str) else key[0]


@pytest.mark.parametrize("seed", range(10))
def test_no_part_of_an_instance_is_lost(seed):
    instance = with_random_demands(rough_problem(seed, 3, 9, [480, 600])[0], seed)
    assert Instance.from_json(instance.as_json, "copy", instance.start) == instance


def test_a_roster_may_miss_hard_cover_but_no_rule_of_its_own_row():
    old = from_bytes((STORED / "1-guided.h5").read_bytes(), "old")
    frame = {"days": 2, "shifts": [{"name": "E", "minutes": 60}], "staff": [{"name": "Ann"}]}
    rules = [{"name": "one day", "kind": "run", "max": 1}]
    instance = instance_of(frame | {"cover": [{"min": 1}], "rules": rules})

    def holding(row, shortfall):
        best = old.state.best._replace(roster=np.array([row], np.int16), score=Score(shortfall, 0))
        return replace(old, instance=instance, state=replace(old.state, best=best))

    assert from_bytes(to_bytes(holding([0, -1], 1)), "new").instance == instance
    assert not holding([0, -1], 0).scores_as_stated()
    assert not holding([0, 0], 0).scores_as_stated()


def test_the_schema_names_all_that_the_code_has():
    assert {*schema.METHOD_WORDS.meanings.values()} == {*METHODS, BOUND_ALONE}
    assert {*schema.MUTATOR_WORDS.meanings.values()} == {*MUTATORS}
    assert {*schema.STOP_WORDS.meanings.values()} == {None, *Stop}
    assert len(schema.stored_settings(Settings())) == len(fields(Settings))


def test_an_array_that_the_schema_does_not_name_is_never_written():
    with pytest.raises(ValueError, match="no name for 'blend_renamed'"):
        schema.stored_arrays({"blend_renamed": np.zeros(1)})


def test_the_version_of_highspy_is_recorded():
    assert current_versions()["highspy"][0].isdigit()


def test_a_batch_or_teams_of_zero_is_left_to_the_solver_and_resumes():
    for sweeps in (2, 4):
        assert pr.solve(ward(), sweeps=sweeps, batch=0, teams=0, checkpoint="a.h5").sweeps == sweeps
