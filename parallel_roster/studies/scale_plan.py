"""Which runs a scaling study needs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from parallel_roster.parallel.simulation import Interconnect
from parallel_roster.problem.instance import Instance
from parallel_roster.solver.state.layout import Layout, choose_layout
from parallel_roster.solver.state.settings import Settings
from parallel_roster.solver.state.stopping import Limits
from parallel_roster.studies.scale_runs import (
    CEILING,
    MEASURED,
    SIMULATED,
    STRONG,
    TARGET,
    WEAK,
    Setup,
)
from parallel_roster.system.processes import usable_cores

# By method: the fewest sweeps, and sweeps x employees x days x shifts for some seconds of work.
USUAL_WORK = {"guided": (100, 3 * 10**8), "descent": (2, 3 * 10**6), "genetic": (1000, 10**8)}
WEAK_BATCH = {"guided": 2, "descent": 16}  # for each rank


@dataclass(frozen=True)
class Plan:
    """What a scaling study is to measure and simulate, and on how many ranks."""

    instance: Instance
    methods: Sequence[str]
    studies: Sequence[str]
    ranks: Sequence[int]
    simulated_ranks: Sequence[int]
    repeats: int
    sweeps: int | None
    batch: int | None
    target: int
    network: Interconnect

    def setups(self) -> Iterator[Setup]:
        """Repeats lie far apart, so that a slow spell of the machine spoils no whole point."""
        name, fingerprint = (
            self.instance.name.lower(),
            f"sha256:{self.instance.fingerprint[:12]}",
        )
        assumed = f"{self.network.latency:g} us and {self.network.bandwidth:g} GB/s"
        for repeat, method, study in product(range(self.repeats), self.methods, self.studies):
            goal = self.target if study == TARGET else self._sweeps(method)
            for kind, ranks in self._points(study):
                network = assumed if kind == SIMULATED else ""
                layout = self._layout(method, study, ranks)
                what = name, fingerprint, method, study, kind, network
                yield Setup(*what, goal, ranks, *layout, repeat)

    def _points(self, study: str) -> Iterator[tuple[str, int]]:
        for ranks in sorted({1, *self.ranks}):
            yield MEASURED, ranks
            if study == STRONG and 1 < ranks <= len(usable_cores()):
                yield CEILING, ranks
        if study != WEAK:
            yield from ((SIMULATED, ranks) for ranks in sorted(set(self.simulated_ranks)))

    def _sweeps(self, method: str) -> int:
        instance, (fewest, work) = self.instance, USUAL_WORK[method]
        cells = len(instance.employees) * instance.days * len(instance.shifts)
        return self.sweeps or max(fewest, work // cells)

    def _layout(self, method: str, study: str, ranks: int) -> Layout:
        batch = None if method == "genetic" or study == TARGET else self.batch
        if study == WEAK and method != "genetic":
            return Layout(ranks * (batch or WEAK_BATCH[method]), 1)
        cores = max(self.ranks) if study == STRONG else ranks
        return choose_layout(self.instance, Settings(method, batch=batch), Limits(), cores)
