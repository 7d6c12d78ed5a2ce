"""The entry point: joins the MPI job, runs a command, and ends every rank the same way."""

import gc
import io
import os
import sys
import time
import traceback
import warnings
from contextlib import nullcontext, redirect_stdout
from typing import NoReturn

import click

from parallel_roster import __version__
from parallel_roster.cli.bench import bench
from parallel_roster.cli.bound import bound
from parallel_roster.cli.check import check
from parallel_roster.cli.checkpoints import export, plot, status
from parallel_roster.cli.context import Launch
from parallel_roster.cli.convert import convert, template
from parallel_roster.cli.diff import diff
from parallel_roster.cli.doctor import doctor
from parallel_roster.cli.files import fetch, info
from parallel_roster.cli.generate import generate
from parallel_roster.cli.mending import next_period, who_can
from parallel_roster.cli.page import open_page
from parallel_roster.cli.report import handout, report
from parallel_roster.cli.scale import scale
from parallel_roster.cli.solve import solve
from parallel_roster.parallel.communicator import Communicator, Solo
from parallel_roster.parallel.launcher import join_world, launched_rank, launched_size
from parallel_roster.parallel.signals import STOP_FILE_VARIABLE, StopRequest
from parallel_roster.problem.errors import EXIT_FAULT, RosterError
from parallel_roster.system.console import print_any_name

EXIT_INTERRUPTED = 130
_HELP = ("-h", "--help")
_SEARCHING = ("solve", "bound")
_PARALLEL = (*_SEARCHING, "doctor")  # no other command starts MPI


class _Commands(click.Group):
    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Options for solving"):
            records = (parameter.get_help_record(ctx) for parameter in solve.params[1:])
            formatter.write_dl([record for record in records if record])
        super().format_options(ctx, formatter)


@click.group(
    cls=_Commands,
    commands=[
        solve,
        open_page,
        bound,
        check,
        report,
        who_can,
        next_period,
        handout,
        diff,
        info,
        template,
        convert,
        fetch,
        status,
        export,
        plot,
        doctor,
        bench,
        scale,
        generate,
    ],
    options_metavar="",
    subcommand_metavar="INSTANCE [OPTIONS] | COMMAND ...",
    context_settings={"help_option_names": _HELP, "max_content_width": 100},
)
@click.version_option(__version__, prog_name="parallel_roster")
def commands() -> None:
    """Employee shift rostering, on one core or under mpirun.

    INSTANCE is a file, or a name: ward, or instance1 to instance24.
    """


def main() -> NoReturn:
    """The program: runs the command that the arguments name, and exits with its code."""
    began = time.monotonic()
    print_any_name()
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ.setdefault(variable, "1")  # the ranks are the parallelism
    gc.set_threshold(100_000)  # Numba makes many objects as it loads, and few are garbage
    warnings.formatwarning = lambda message, *_, **__: f"warning: {message}\n"
    arguments = sys.argv[1:] or ["--help"]
    if arguments[0] not in (*commands.commands, *_HELP, "--version"):
        arguments.insert(0, "solve")

    stop_request = StopRequest(None if launched_rank() else os.environ.get(STOP_FILE_VARIABLE))
    listen = stop_request.listen if arguments[0] in _SEARCHING else lambda: None
    listen()
    is_parallel = arguments[0] in _PARALLEL and not set(_HELP).intersection(arguments)
    world = _join_or_exit() if is_parallel else Solo()
    listen()

    leading = (world.rank if is_parallel else launched_rank()) == 0
    try:
        with nullcontext() if leading else redirect_stdout(io.StringIO()):
            exit_code = _run(arguments, Launch(world, stop_request, began), leading)
        world.share(None)  # no rank leaves before rank 0 has had its say
    except BaseException as error:
        _end_all_ranks(error, world.size)
    gc.freeze()  # or the collector takes a third of a second over them on the way out
    # Without MPI the others cannot wait for rank 0, and their failure would get it killed.
    sys.exit(exit_code if leading or is_parallel else 0)


def _join_or_exit() -> Communicator:
    try:
        return join_world()
    except RosterError as error:
        # Where the launcher tells no size, rank 0 cannot see that anything is wrong.
        if launched_rank() == 0 or launched_size() is None:
            click.echo(f"Error: {error}", err=True)
        else:
            time.sleep(2)  # at the first exit a launcher may kill the rank that explains it
        sys.exit(error.exit_code)


def _run(arguments: list[str], launch: Launch, leading: bool) -> int:
    """Bad input is raised on every rank alike, so that they all leave together."""
    try:
        return commands.main(arguments, standalone_mode=False, obj=launch) or 0
    except click.ClickException as error:
        if leading:
            error.show()
        return error.exit_code
    except RosterError as error:
        if leading:
            click.echo(f"Error: {error}", err=True)
        return error.exit_code


def _end_all_ranks(error: BaseException, ranks: int) -> NoReturn:
    exit_code = EXIT_INTERRUPTED if isinstance(error, click.Abort) else EXIT_FAULT
    try:
        if not isinstance(error, click.Abort | SystemExit):  # Ctrl-C, or a closed pipe
            traceback.print_exception(error)
            sys.stderr.flush()
    finally:
        if ranks > 1:
            from parallel_roster.parallel.mpi import abort

            abort(exit_code)
    sys.exit(exit_code)
