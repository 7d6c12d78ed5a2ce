"""Compiles a method's kernels, or loads them from the cache, before any clock starts."""

import math
from pathlib import Path

from parallel_roster.bound.ascent import Ascent
from parallel_roster.bound.contract_proving import ContractProving
from parallel_roster.bound.general_proving import GeneralProving
from parallel_roster.evaluation.either import tables_of
from parallel_roster.evaluation.general import GeneralTables
from parallel_roster.jit.cache import build_folder
from parallel_roster.parallel.communicator import Solo
from parallel_roster.parallel.team import Brief
from parallel_roster.problem.instance import Cover, Employee, Instance, Shift
from parallel_roster.search.methods import TEAM_TYPES
from parallel_roster.start.builder import build_start
from parallel_roster.start.contract_rows import Fallback
from parallel_roster.state.settings import BOUND_ALONE, Settings

# Kernels are compiled for the types of their arguments, so any instance will do.
_TOY = Instance(
    days=2,
    shifts=(Shift("day", 480),),
    employees=(Employee("one", (2,), 960, 0, 2, 1, 1, 1),),
    cover=(Cover(0, 0, 2, 100, 1),),
)


def warm_up(method: str, is_general: bool = False) -> None:
    """Compiles a method's kernels, for the fast or the general search, on a toy instance."""
    tables = tables_of(_TOY, is_general)
    start = build_start(_TOY, tables, seed=0, world=Solo())
    brief = Brief(tables, Settings(method), batch=1, number=0, ranks=Solo(), start=start)
    if method != BOUND_ALONE:
        TEAM_TYPES[method](brief).rehearse()
    ascent = Ascent(brief)
    ascent.rehearse()
    if isinstance(tables, GeneralTables):
        GeneralProving(tables, *ascent.prices, stage=0).advance(Solo(), math.inf)
    else:
        Fallback(_TOY, tables).priced_row(0, key=0)
        ContractProving(_TOY, tables, *ascent.prices).price_totals(0)
    if marker := _marker(method, is_general):
        marker.touch()


def is_compiled(method: str, is_general: bool = False) -> bool:
    """Whether a warm-up of this method has left its kernels in the cache."""
    marker = _marker(method, is_general)
    return marker is not None and marker.exists()


def _marker(method: str, is_general: bool) -> Path | None:
    folder = build_folder()
    return folder and folder / f"{method}{'-general' * is_general}.ready"
