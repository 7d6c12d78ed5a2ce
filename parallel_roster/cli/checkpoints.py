"""The commands that read checkpoints. They are safe while the job runs."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from parallel_roster.cli.context import (
    EXIT_FAILED_CHECK,
    FILE,
    json_option,
    on_first_rank,
    outputs_option,
    show,
)
from parallel_roster.problem.errors import InputError

if TYPE_CHECKING:
    from parallel_roster.checkpoint.file import Checkpoint
    from parallel_roster.problem.instance import Instance


@click.command()
@click.argument("checkpoint", type=FILE)
@json_option
@on_first_rank
def status(checkpoint: Path, as_json: bool) -> None:
    """Show a running or finished job."""
    from parallel_roster.checkpoint.claim import live_holder
    from parallel_roster.reports.summary import status_facts, status_lines

    run = load_checkpoint(checkpoint)
    facts = status_facts(run, live_holder(checkpoint))
    show(facts, status_lines(facts, run.instance), as_json)


@click.command()
@click.argument("checkpoint", type=FILE)
@outputs_option
@on_first_rank
def export(checkpoint: Path, outputs: tuple[Path, ...]) -> int:
    """Write a checkpoint's best roster."""
    from parallel_roster.problem.trimming.trim import forced_work
    from parallel_roster.reports.outputs import output_paths, where_line, write_output
    from parallel_roster.reports.progress import Log
    from parallel_roster.reports.verdict import MOST_VIOLATIONS, verdict_facts, violation_lines

    run = load_checkpoint(checkpoint)
    facts = verdict_facts(run.instance, roster := run.state.best.roster)
    for warning in forced_work(run.instance, roster):
        Log().warn(warning)
    for output in output_paths(outputs or [checkpoint.with_suffix(".roster")], checkpoint):
        write_output(output, run.instance, roster, run)
        click.echo(where_line(output, f"roster, of cost {facts['cost']:,},"))
    if facts["feasible"]:
        return 0
    click.echo("\n".join(violation_lines(facts, run.instance, MOST_VIOLATIONS)))
    return EXIT_FAILED_CHECK


@click.command()
@click.argument("checkpoints", type=FILE, nargs=-1, required=True)
@click.option(
    "--output", type=FILE, default="convergence.png", show_default=True, help="PNG or SVG."
)
@on_first_rank
def plot(checkpoints: tuple[Path, ...], output: Path) -> None:
    """Draw cost against time for one or more runs."""
    file_format = output.suffix.lower().removeprefix(".")
    if file_format not in ("png", "svg"):
        raise InputError(f"{output}: the name of a plot must end in .png or .svg")
    from parallel_roster.formats.common.files import write_file
    from parallel_roster.reports.convergence import draw_convergence
    from parallel_roster.reports.figures import image

    write_file(
        output,
        image(draw_convergence([load_checkpoint(path) for path in checkpoints]), file_format),
    )
    click.echo(f"The plot is in {output}.")


def load_checkpoint(path: Path) -> "Checkpoint":
    """The run in the file, with the roster that it would deliver."""
    from parallel_roster.checkpoint.claim import live_holder
    from parallel_roster.checkpoint.delivery import as_delivered
    from parallel_roster.checkpoint.store import CheckpointStore
    from parallel_roster.reports.progress import Log

    store = CheckpointStore(path, Log().warn)
    if not store.exists() and (holder := live_holder(path)):
        raise InputError(f"{path}: not written yet, as the job ({holder}) is still starting")
    return as_delivered(store.load())


def load_run_of(instance: "Instance", path: Path) -> "Checkpoint":
    """Loads a checkpoint, and refuses it if it belongs to another instance."""
    from parallel_roster.checkpoint.resume import differences, with_limits_lifted

    run = with_limits_lifted(load_checkpoint(path), instance)
    if run.instance.fingerprint != instance.fingerprint:
        raise InputError(
            f"{path}: is of another instance ({run.instance.name}), "
            f"which differs in its {differences(run.instance, instance)}"
        )
    return run
