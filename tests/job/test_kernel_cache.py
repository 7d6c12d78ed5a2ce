"""Compiling ahead in worker processes: what is compiled, by whom, and what if they fail."""

import json
import sys
from pathlib import Path

import pytest

from parallel_roster.job import kernel_cache
from parallel_roster.parallel.communicator import Solo
from parallel_roster.solver.state.settings import BOUND_ALONE, METHODS
from parallel_roster.solver.warm_up import Needs
from tests.commands import ENDLESS, SOME_RANKS, assert_refused, command, finish, interrupt, started

# Prints the kernels that Python has asked for, and whether each was among those planned.
PLAN_THEN_SOLVE = """
import json, sys
from numba.core.registry import CPUDispatcher
from parallel_roster.cli.main import main
from parallel_roster.job import kernel_cache
from parallel_roster.system.jit.ahead import kernels_called_by
from parallel_roster.solver.warm_up import rehearse

planned, asked, depth = [], [], [0]

def plan(needs):
    planned.extend(kernels_called_by(lambda: rehearse(needs)))
    numbas = CPUDispatcher.compile
    def spy(kernel, signature):
        if not depth[0] and signature not in kernel.overloads:
            asked.append((kernel.__name__, (kernel, signature) in planned))
        depth[0] += 1
        try:
            return numbas(kernel, signature)
        finally:
            depth[0] -= 1
    CPUDispatcher.compile = spy

kernel_cache.warm_up, kernel_cache.is_compiled = plan, lambda needs: True
try:
    main()
finally:
    open(f"asked {__import__('os').getpid()}.json", "w").write(json.dumps(asked))
"""
BY_GRAPH, BY_BOTH = "medical", Path(__file__).parents[1] / "checkpoint/stored/mixed.json"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "ranks"),
    [
        *(((ENDLESS, "--method", method, "--sweeps", 3), None) for method in METHODS[1:]),
        ((ENDLESS, "--sweeps", 400), None),
        ((ENDLESS, "--sweeps", 400, "--batch", 2), SOME_RANKS),
        (("ward",), None),  # which ends in the exact search
        ((BY_GRAPH, "--sweeps", 100), None),
        ((BY_BOTH, "--sweeps", 400, "--batch", 2), SOME_RANKS),
        ((BOUND_ALONE, ENDLESS, "--time-limit", 1), None),
    ],
)
def test_a_run_calls_no_kernel_that_the_workers_would_not_have_compiled(arguments, ranks):
    result = command(*arguments, ranks=ranks, program=("-c", PLAN_THEN_SOLVE))
    assert result.returncode == 0, result.stderr
    asked = [pair for file in Path().glob("asked *") for pair in json.loads(file.read_text())]
    assert len(asked) > 5
    assert [name for name, was_planned in asked if not was_planned] == []


def test_ctrl_c_stops_the_compiling_at_once(tmp_path):
    with started("ward", env={"NUMBA_CACHE_DIR": str(tmp_path / "cache")}) as process:
        assert "Compiling" in process.stderr.readline()
        interrupt(process)
        assert_refused(finish(process), "stopped while compiling", exit_code=75)
    assert not list(tmp_path.rglob("*.ready"))


@pytest.mark.parametrize("fault", ["no such program", "it fails"])
def test_without_workers_the_run_compiles_by_itself(fault, tmp_path, monkeypatch):
    if fault == "it fails":
        monkeypatch.setattr(kernel_cache, "_WORKER", "no_such_module")
    else:
        monkeypatch.setattr(sys, "executable", str(tmp_path / fault))
    warmed, lines = [], []
    monkeypatch.setattr(kernel_cache, "build_folder", lambda: tmp_path)
    monkeypatch.setattr(kernel_cache, "is_compiled", lambda needs: bool(warmed))
    monkeypatch.setattr(kernel_cache, "warm_up", lambda needs: warmed.append(needs))
    kernel_cache.prepare_kernels(Needs("guided"), Solo(), lines.append)
    assert warmed[0] == Needs("guided")
    assert "so this one does" in lines[-1]
