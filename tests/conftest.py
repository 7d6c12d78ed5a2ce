import gc
from collections import Counter

import pytest
from hypothesis import HealthCheck, settings

# Seeded, and with no deadline, since the first example may compile a kernel.
settings.register_profile(
    "project", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("project")


def pytest_collection_finish():
    """Numba and the collected tests hold millions of objects, which no collection would free."""
    gc.freeze()
    gc.set_threshold(100_000)


def pytest_xdist_setupnodes():
    """Numba's cache has no lock, so the kernels are compiled before the workers share it."""
    from parallel_roster.job.kernel_cache import prepare_kernels
    from parallel_roster.parallel.communicator import Solo
    from parallel_roster.solver.state.settings import BOUND_ALONE, METHODS, PAPER_METHODS
    from parallel_roster.solver.warm_up import SEARCHES, Needs

    for method in (*METHODS, BOUND_ALONE):
        for searches in SEARCHES[:1] if method in PAPER_METHODS else SEARCHES:
            prepare_kernels(Needs(method, *searches), Solo(), say=lambda _: None)


def pytest_unconfigure(config):
    """The run's last line counts the skipped tests by their reasons, which say what to supply."""
    terminal = config.pluginmanager.get_plugin("terminalreporter")
    if skipped := terminal and terminal.stats.get("skipped"):
        reasons = Counter(report.longrepr[2].removeprefix("Skipped: ") for report in skipped)
        cures = "; ".join(f"for {count}, {reason}" for reason, count in reasons.most_common())
        terminal.write_line(f"Tests skipped: {len(skipped)} ({cures}). See README.md.", yellow=True)


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    """Each test works in an empty folder, and none can reach the benchmark's site."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PARALLEL_ROSTER_MIRROR", (tmp_path / "no mirror").as_uri())
    monkeypatch.delenv("PARALLEL_ROSTER_INSTANCES", raising=False)
