"""Compiles a method's kernels, or loads them from the cache, before any clock starts."""

import math
from pathlib import Path
from typing import NamedTuple

import numpy as np

from parallel_roster.parallel.communicator import Solo
from parallel_roster.problem.instance import Cover, Employee, Instance, Shift
from parallel_roster.solver.guided.engines import make_engine
from parallel_roster.solver.guided.schedule import OPENING
from parallel_roster.solver.guided.team import Guided
from parallel_roster.solver.methods import TEAM_TYPES
from parallel_roster.solver.model.either import tables_of
from parallel_roster.solver.model.general import GeneralTables
from parallel_roster.solver.proof.ascent import Ascent
from parallel_roster.solver.proof.contract_proving import ContractProving
from parallel_roster.solver.proof.exact.rehearsal import rehearse_kernels
from parallel_roster.solver.proof.general_proving import GeneralProving
from parallel_roster.solver.start.builder import build_start
from parallel_roster.solver.start.contract_rows import Fallback
from parallel_roster.solver.state.settings import BOUND_ALONE, Settings
from parallel_roster.solver.team import Brief, Team, keep_if_best
from parallel_roster.system.jit.cache import build_folder

# Kernels are compiled for the types of their arguments, so any instance will do.
_TOY = Instance(
    days=2,
    shifts=(Shift("day", 480),),
    employees=(Employee("one", (2,), 960, 0, 2, 1, 1, 1),),
    cover=(Cover(0, 0, 2, 100, 1),),
)


class Needs(NamedTuple):
    """What decides which kernels a run calls."""

    method: str
    is_general: bool = False  # whether it gets the general search, or the fast one
    is_shared: bool = True  # whether ranks may share a sweep, which takes more kernels


def warm_up(method: str, is_general: bool = False, is_shared: bool = True) -> None:
    """Compiles or loads the kernels for these `Needs` in this process, and notes that it has."""
    needs = Needs(method, is_general, is_shared)
    rehearse(needs)
    for met in (needs, needs._replace(is_shared=False)):
        if marker := _marker(met):
            marker.touch()


def is_compiled(needs: Needs) -> bool:
    """Whether a warm-up has left these kernels in the cache."""
    marker = _marker(needs)
    return marker is not None and marker.exists()


def rehearse(needs: Needs) -> None:
    """Calls every kernel that the run can need, on a toy instance.

    It must also get to its end with the stand-ins for kernels of `jit/ahead.py`.
    """
    tables = tables_of(_TOY, needs.is_general)
    start = build_start(_TOY, tables, seed=0, world=Solo())
    brief = Brief(tables, Settings(needs.method), batch=1, number=0, ranks=Solo(), start=start)
    ascent = Ascent(brief)
    if needs.is_shared:
        ascent.rehearse()
    else:
        ascent.begin_stage(1)
        ascent.advance(1, 1)
    if needs.method != BOUND_ALONE:
        _rehearse_team(TEAM_TYPES[needs.method](brief), needs.is_shared)
    if needs.method == BOUND_ALONE or TEAM_TYPES[needs.method].follows_prices:
        rehearse_kernels()
    if isinstance(tables, GeneralTables):
        GeneralProving(tables, *ascent.prices, stage=0).advance(Solo(), math.inf)
    else:
        Fallback(_TOY, tables).priced_row(0, key=0)
        ContractProving(_TOY, tables, *ascent.prices).price_totals(0)


def _rehearse_team(team: Team, is_shared: bool) -> None:
    if is_shared or not isinstance(team, Guided):
        team.rehearse()
    else:  # its dives use the ascent's kernels
        engine = make_engine(team, batch=1)
        engine.settle(OPENING, np.zeros(1))
        for key in range(2):  # the dealer learns only from the second pass
            engine.end_cycle(key=key)
    keep_if_best(team.board, team.best, 0)


def _marker(needs: Needs) -> Path | None:
    folder = build_folder()
    name = f"{needs.method}{'-general' * needs.is_general}{'-shared' * needs.is_shared}"
    return folder and folder / f"{name}.ready"
