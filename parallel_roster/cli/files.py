"""The commands on instances."""

from pathlib import Path

import click

from parallel_roster.cli.context import FILE, json_option, on_first_rank, show


@click.command()
@click.argument("instance")
@json_option
@on_first_rank
def info(instance: str, as_json: bool) -> None:
    """Show an instance's size, and what stands in the way of a good roster."""
    from parallel_roster.formats.instances.library import load_instance
    from parallel_roster.problem.screening.shortage import cover_gaps, shortages
    from parallel_roster.reports.progress import Log
    from parallel_roster.reports.size import size_facts, size_lines
    from parallel_roster.solver.start.screening import oversized, proven_impossible

    problem = load_instance(instance)
    facts = size_facts(problem)
    show(facts, size_lines(facts), as_json)
    for warning in (*shortages(problem), *cover_gaps(problem)):
        Log().warn(warning)
    if obstacle := oversized(problem) or proven_impossible(problem):
        Log().warn(str(obstacle))


@click.command()
@click.option("--to", "folder", type=FILE, help="The folder. Default: the user's cache.")
@on_first_rank
def fetch(folder: Path | None) -> None:
    """Download the 24 benchmark instances, for offline use."""
    from parallel_roster.formats.instances.library import download, download_folder, is_present
    from parallel_roster.formats.instances.nottingham import BENCHMARKS

    folder = folder or download_folder()
    for benchmark in BENCHMARKS.values():
        if not is_present(benchmark, folder):
            click.echo(f"Fetched {download(benchmark, folder).name}", err=True)
    click.echo(f"All {len(BENCHMARKS)} instances are in {folder}.")
