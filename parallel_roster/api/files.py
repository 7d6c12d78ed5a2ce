"""Reading, checking and writing."""

import os
import warnings
from dataclasses import replace
from pathlib import Path
from typing import overload

from parallel_roster.api.arguments import AnyRoster, File, Rows, by_name, history_rows, roster_grid
from parallel_roster.api.results import Result, Roster
from parallel_roster.formats.common.files import write_file
from parallel_roster.formats.conversion import converted_instance
from parallel_roster.formats.instances.library import load_instance
from parallel_roster.formats.instances.older_formats import labels_lost
from parallel_roster.formats.rosters import read_roster, require_roster_path
from parallel_roster.problem import validator
from parallel_roster.problem.errors import InputError, InputWarning
from parallel_roster.problem.instance import Instance
from parallel_roster.problem.mending.facts import as_it_stands
from parallel_roster.problem.mending.replanning import with_history
from parallel_roster.reports.outputs import FOR_PEOPLE, write_handout, write_output


@overload
def read(source: File) -> Instance: ...
@overload
def read(source: File, instance: Instance) -> Roster: ...


def read(source: File, instance: Instance | None = None) -> Instance | Roster:
    """An instance, from a file or by a name such as "ward". Given an instance, a roster of it."""
    if instance is None:
        return load_instance(os.fspath(source))
    return by_name(instance, read_roster(Path(source), instance))


def check(
    instance: Instance, roster: AnyRoster, *, history: AnyRoster | None = None
) -> validator.Verdict:
    """The roster's cost, and the hard rules that it breaks."""
    if history is not None:
        instance = with_history(instance, history_rows(instance, history))
    grid = roster_grid(instance, roster, "roster")
    return validator.check(as_it_stands(instance, grid), grid)


def write(
    target: File,
    instance: Instance,
    roster: Rows | Result | None = None,
    *,
    overwrite: bool = False,
    handout: bool = False,
) -> None:
    """Writes a roster, or else the instance, in the format of the file's suffix.

    A report of a `Result` also shows its pins, its changes and its convergence. An instance takes
    the place of a file only with `overwrite`, since a workbook may hold more than the instance.
    With `handout`, an .html file is the page for staff, and not the planner's report.
    """
    path, run = Path(target), None
    if roster is None:
        if handout:
            raise InputError(f"{path}: cannot be written: a hand-out needs a roster")
        if os.path.lexists(path) and not overwrite:
            raise InputError(f"{path}: exists already; to write the instance there, pass overwrite")
        write_file(path, converted_instance(instance, path))
        for note in labels_lost(instance, path):
            warnings.warn(f"{path}: {note}", InputWarning, stacklevel=2)
        return
    if not handout:
        require_roster_path(path, others=FOR_PEOPLE)
    if isinstance(roster, Result):
        run, roster = roster._run, roster.roster
        if run.instance.bare().fingerprint != instance.bare().fingerprint:
            raise InputError(f"{path}: not written, as the result is of another instance")
        instance = replace(
            run.instance,
            name=instance.name,
            start=instance.start,
            named_days=instance.named_days,
            absences=instance.absences,
            codes=instance.codes,
        )
    grid = roster_grid(instance, roster, "roster")
    if handout:
        write_handout(path, instance, grid)
    else:
        write_output(path, instance, grid, run)
