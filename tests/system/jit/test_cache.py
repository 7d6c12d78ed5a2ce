"""Which edits drop which machine code, and when old code is removed."""

import os
import shutil
import time
from pathlib import Path

import pytest

import parallel_roster
from parallel_roster.system.jit import cache
from parallel_roster.system.jit.sources import Sources

BY_RUNS, BY_GRAPH = (
    "parallel_roster.solver.rows.by_runs.corridor",
    "parallel_roster.solver.rows.by_graph.once",
)


@pytest.mark.parametrize(
    ("edited", "dropped"),
    [
        ("cli/main.py", set()),
        ("solver/proof/totals.py", {"build"}),
        ("solver/rows/by_runs/runs.py", {"build", BY_RUNS}),
        ("solver/rows/by_graph/beam.py", {"build", BY_GRAPH}),
        ("problem/roster.py", {"build", BY_RUNS, BY_GRAPH}),  # a file of constants
    ],
)
def test_an_edit_drops_only_the_kernels_that_import_the_file(edited, dropped):
    copy = Path("parallel_roster")
    shutil.copytree(parallel_roster.__path__[0], copy, ignore=shutil.ignore_patterns("*.pyc"))

    def keys():
        sources = Sources(copy)
        modules = {module: cache.module_key(sources, module) for module in (BY_RUNS, BY_GRAPH)}
        return modules | {"build": cache.build_key(sources)}

    before, times = keys(), (copy / edited).stat()
    (copy / edited).write_bytes((copy / edited).read_bytes() + b"\n")
    os.utime(copy / edited, ns=(times.st_atime_ns, times.st_mtime_ns))
    assert {name for name, key in keys().items() if key != before[name]} == dropped


def test_only_our_own_folders_are_pruned_and_only_when_long_unused(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "cache_folder", lambda: tmp_path)
    in_use = cache.module_folder.__wrapped__(BY_RUNS).name
    ages = {"0" * 16: 1, "1" * 16: -1, "someone else's": 1, in_use: 1}
    for name, days_over in ages.items():
        (tmp_path / name / "code").mkdir(parents=True)
        then = time.time() - (cache.KEPT_DAYS + days_over) * 24 * 3600
        os.utime(tmp_path / name, (then, then))
    cache.module_folder.__wrapped__(BY_RUNS)
    cache.prune()
    assert {folder.name for folder in tmp_path.iterdir()} == ages.keys() - {"0" * 16}
