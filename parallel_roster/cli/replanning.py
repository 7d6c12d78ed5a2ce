"""The options that add a start, pins or the period before to an instance."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from parallel_roster.cli.context import FILE
from parallel_roster.problem.errors import InputError
from parallel_roster.problem.limits import MAX_WEIGHT
from parallel_roster.system.files import real_path

if TYPE_CHECKING:
    from parallel_roster.problem.instance import Instance

_OPTIONS = (
    click.option("--start", type=FILE, metavar="ROSTER", help="The roster to replan."),
    click.option(
        "--change-penalty",
        type=click.IntRange(0, MAX_WEIGHT),
        default=0,
        metavar="N",
        help="Charge N for each cell that differs from --start.",
    ),
    click.option(
        "--freeze-before", metavar="DAY", help="Keep --start before this date, or day from 0."
    ),
    click.option("--pin", type=FILE, metavar="FILE", help="Cells to fix: Name, Date, Shift."),
    click.option("--history", type=FILE, metavar="ROSTER", help="The period before."),
)


@dataclass(frozen=True)
class Replanning:
    """The options that tie a run to an earlier roster, to pins or to the period before."""

    start: Path | None
    change_penalty: int
    freeze_before: str | None
    pin: Path | None
    history: Path | None

    def __post_init__(self) -> None:
        if not self.start and (self.change_penalty or self.freeze_before is not None):
            raise click.UsageError("--change-penalty and --freeze-before need --start ROSTER.")

    @property
    def is_given(self) -> bool:
        """Whether the user gave any of these files."""
        return bool(self.start or self.pin or self.history)

    def load(self, name: str) -> "Instance":
        """The instance of that name or path, with all that the options add."""
        from parallel_roster.formats.common.dates import Horizon
        from parallel_roster.formats.instances.library import load_instance
        from parallel_roster.formats.rosters import read_roster
        from parallel_roster.formats.rosters.history import read_history
        from parallel_roster.formats.rosters.pins import read_pins
        from parallel_roster.problem.mending.facts import with_past_as_fact
        from parallel_roster.problem.mending.replanning import with_history, with_pins, with_plan

        instance = load_instance(name)
        if self.start:
            horizon = Horizon(instance.days, instance.start)
            frozen = horizon.option("--freeze-before", self.freeze_before or "0")
            plan = read_roster(self.start, instance)
            instance = with_plan(instance, plan, self.change_penalty, frozen)
        if self.pin:
            instance = with_pins(instance, read_pins(self.pin, instance))
        if self.history:
            instance = with_history(instance, read_history(self.history, instance))
        return with_past_as_fact(instance)

    def protect_inputs(self, outputs: Sequence[Path]) -> None:
        """Not even the start is replaced: a run that is resumed must find it as it was."""
        inputs = {"--start": self.start, "--pin": self.pin, "--history": self.history}
        for option, path in inputs.items():
            if path and real_path(path) in map(real_path, outputs):
                raise InputError(
                    f"{path}: {option} reads it, and it would be lost; choose another --output"
                )

    def checkpoint(self, instance: "Instance", ending: str) -> Path:
        """The default. Each replan has its own, so that none needs --fresh."""
        from parallel_roster.problem.stored_instance import with_run_limits

        tag = f"-{with_run_limits(instance).fingerprint[:8]}" if self.is_given else ""
        return Path("checkpoints", f"{instance.name.lower()}{tag}-{ending}.h5")


def replanning_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds the options, and hands them to the command as one argument, `replanning`."""

    @wraps(command)
    def wrapper(*arguments: Any, **options: Any) -> Any:
        replanning = Replanning(*(options.pop(field.name) for field in fields(Replanning)))
        return command(*arguments, replanning=replanning, **options)

    for option in reversed(_OPTIONS):
        option(wrapper)
    return wrapper
