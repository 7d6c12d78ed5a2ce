"""What every command shares: its ranks, and how it takes durations and gives results."""

import json
import math
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Any, ParamSpec

import click

from parallel_roster.parallel.communicator import Communicator
from parallel_roster.parallel.launcher import ALONE_VARIABLE, launched_rank
from parallel_roster.parallel.signals import StopRequest

Options = ParamSpec("Options")

EXIT_FAILED_CHECK = 1  # a roster breaks a hard rule, or a bound is not proven

# The commands check files themselves, to give one kind of message for every fault.
FILE = click.Path(path_type=Path, readable=False)

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")

outputs_option = click.option(
    "--output",
    "outputs",
    type=FILE,
    multiple=True,
    help="A .roster, .csv, .tsv, .xlsx, .html or .ics file, or for INRC-II a folder; "
    "may be repeated. Default: a .roster beside the checkpoint.",
)


@dataclass(frozen=True)
class Launch:
    """What every command is given: the ranks, any request to stop, and when the process began."""

    world: Communicator
    stop_request: StopRequest
    began: float  # on `time.monotonic()`


class Duration(click.ParamType):  # type: ignore[type-arg]
    """Seconds, from 90, 0.2s, 10m, 1h30m or 10:00:00."""

    name = "duration"
    _NUMBER = r"(\d+\.?\d*|\.\d+)"
    _WORDS = re.compile(f"(?:{_NUMBER}d)?(?:{_NUMBER}h)?(?:{_NUMBER}m(?:in)?)?(?:{_NUMBER}s?)?")
    _CLOCK = re.compile(r"(?:(\d+)-)?(\d+):(\d\d):(\d\d)")

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        text = str(value).lower().replace(" ", "")
        match = self._CLOCK.fullmatch(text) or self._WORDS.fullmatch(text)
        parts = zip(match.groups() if match else (), (86400, 3600, 60, 1), strict=False)
        seconds = sum(float(number or 0) * unit for number, unit in parts)
        if not 0 < seconds < math.inf:
            self.fail(f"{value!r} is not a positive duration, such as 60s, 10m or 10h.", param, ctx)
        return seconds


class Percentage(click.ParamType):  # type: ignore[type-arg]
    """A share, from 1% or 0,5%. The sign is required, since 0.5 could mean either."""

    name = "percent"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        match = re.fullmatch(r"(\d+\.?\d*|\.\d+) ?%", str(value).strip().replace(",", "."))
        if not match or float(match[1]) > 100:
            self.fail(f"{value!r} is not a percentage from 0% to 100%, such as 1%.", param, ctx)
        return float(match[1]) / 100


class ListOf(click.ParamType):  # type: ignore[type-arg]
    """Values with commas between them."""

    name = "list"

    def __init__(self, kind: "click.ParamType[Any]") -> None:
        self._kind = kind

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        items = value.lower().replace(",", " ").split()
        if not items:
            self.fail("the list is empty.", param, ctx)
        return tuple(self._kind.convert(item, param, ctx) for item in items)


def on_first_rank(command: Callable[Options, int | None]) -> Callable[Options, int | None]:
    """For a command with no parallel work: under a launcher it still runs, and prints, once."""

    @wraps(command)
    def wrapper(*args: Options.args, **kwargs: Options.kwargs) -> int | None:
        if rank := launched_rank():
            # A script may have meant each rank to run its own, and must not take this for success.
            note = f"Rank {rank} leaves this command to rank 0; {ALONE_VARIABLE}=1 runs it here."
            click.echo(note, err=True)
            return None
        return command(*args, **kwargs)

    return wrapper


def show(facts: dict[str, Any], lines: Iterable[str], as_json: bool) -> None:
    """With --json, stdout holds the object alone, and the words go to stderr."""
    click.echo("\n".join(lines), err=as_json)
    if as_json:
        click.echo(json.dumps(facts))
