"""The self-test of an installation."""

import click

from parallel_roster.cli.context import Launch, json_option, show


@click.command()
@json_option
@click.pass_obj
def doctor(launch: Launch, /, as_json: bool) -> None:
    """Test MPI and the kernel cache, under your launcher."""
    from parallel_roster.checkpoint.file import current_versions
    from parallel_roster.job.diagnosis import diagnose
    from parallel_roster.reports.diagnosis import diagnosis_lines

    facts = diagnose(launch.world) | {"versions": current_versions()}
    if launch.world.rank == 0:
        show(facts, diagnosis_lines(facts), as_json)
