"""Compiles a method's kernels, or loads them from the cache, before any clock starts."""

import math
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from parallel_roster.parallel.communicator import Solo
from parallel_roster.problem.instance import Employee, Instance, Shift
from parallel_roster.problem.scores import Score
from parallel_roster.problem.terms import Contract, Cover, Terms, with_terms
from parallel_roster.solver.encoding import Encoding, encode_with
from parallel_roster.solver.methods import TEAM_TYPES
from parallel_roster.solver.proof.ascent import Ascent
from parallel_roster.solver.proof.exact.rehearsal import rehearse_kernels
from parallel_roster.solver.proof.proving import Offer, Proving
from parallel_roster.solver.start.builder import build_start
from parallel_roster.solver.start.contract_rows import Fallback
from parallel_roster.solver.state.search_state import Best
from parallel_roster.solver.state.settings import BOUND_ALONE, Settings
from parallel_roster.solver.team import Brief
from parallel_roster.system.jit.cache import build_folder

# Kernels are compiled for the types of their arguments, so any instance will do.
_TOY = with_terms(
    Instance(2, (Shift("day", 480),), (Employee("one"), Employee("two"))),
    Terms(((),), (Contract((2,), 960, 0, 2, 1, 1, 1),) * 2, (Cover(0, 0, 2, 100, 1),)),
)

SEARCHES = (True, False), (False, True), (True, True)  # what `by_runs` and `by_graph` can be


class Needs(NamedTuple):
    """What decides which kernels a run calls."""

    method: str
    by_runs: bool = True  # whether anyone's rows are searched by runs
    by_graph: bool = False

    @classmethod
    def of(cls, method: str, encoding: Encoding) -> Self:
        """Those of a run on this instance."""
        return cls(method, bool(encoding.rows.contracts), bool(encoding.rows.graphs))


def warm_up(needs: Needs) -> None:
    """Compiles or loads the kernels in this process, and notes that it has."""
    rehearse(needs)
    if marker := _marker(needs):
        marker.touch()


def is_compiled(needs: Needs) -> bool:
    """Whether a warm-up has left these kernels in the cache."""
    marker = _marker(needs)
    return marker is not None and marker.exists()


def rehearse(needs: Needs) -> None:
    """Calls every kernel that the run can need, on a toy instance.

    It must also get to its end with the stand-ins for kernels of `system/jit/ahead.py`.
    """
    settings = Settings(needs.method)
    encoding = encode_with(_TOY, np.array([needs.by_runs, not needs.by_graph]))
    start = Best(Score(0, 0), 0, 0, build_start(_TOY, encoding, settings, Solo()))
    brief = Brief(encoding, settings, batch=1, number=0, ranks=Solo(), start=start)
    ascent = Ascent(brief)
    ascent.rehearse()
    if needs.method != BOUND_ALONE:
        TEAM_TYPES[needs.method](brief).rehearse()
    if needs.method == BOUND_ALONE or TEAM_TYPES[needs.method].follows_prices:
        rehearse_kernels()
    proving = Proving(_TOY, encoding, Offer.of(_TOY, *ascent.engine.mean_prices()), stage=0)
    proving.advance(Solo(), math.inf)
    if encoding.rows.contracts and proving.contract_pricer:  # the toy is too easy to need these
        Fallback(_TOY, encoding.rows.contracts, mends_caps=True).priced_row(0, key=0)
        proving.contract_pricer.price_totals(0)


def _marker(needs: Needs) -> Path | None:
    folder, kinds = build_folder(), (name for name in Needs._fields[1:] if getattr(needs, name))
    return folder and folder / f"{'-'.join((needs.method, *kinds))}.ready"
