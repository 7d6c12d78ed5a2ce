"""Progress on stderr: one live line on a terminal, and a plain line now and then in a log."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from parallel_roster.problem.scores import Score
from parallel_roster.reports.units import duration
from parallel_roster.solver.state.stopping import gap

if TYPE_CHECKING:
    from rich.live import Live

LIVE_SECONDS = 0.25
# A log gets a line after a second, then at doubling times, and at least this often.
LONGEST_SILENCE_SECONDS = 300.0


class Silent:
    """The progress of every rank but the first."""

    def say(self, message: str) -> None:
        """Shows a line of news. Here, it is dropped."""
        pass

    def warn(self, message: str) -> None:
        """Shows a line that is marked as a warning."""
        self.say(f"warning: {message}")

    def update(self, seconds: float, sweeps: int, best: Score | None, bound: int | None) -> None:
        """Takes the latest standing of the search. Here, it is dropped."""
        pass


class Log(Silent):
    """Progress as plain lines on stderr, now and then, for a job's log file."""

    def __init__(self) -> None:
        self._shown: tuple[float, int] | None = None  # seconds and sweeps
        self._interval = self._next_interval(0.0)

    def say(self, message: str) -> None:
        with suppress(OSError):  # a log on a full disk must not end the search
            print(message, file=sys.stderr, flush=True)

    def update(self, seconds: float, sweeps: int, best: Score | None, bound: int | None) -> None:
        then, sweeps_then = self._shown = self._shown or (seconds, sweeps)
        if seconds - then >= self._interval:
            speed = (sweeps - sweeps_then) / (seconds - then)
            self._show(
                f"{duration(seconds):>12}   {_standing(best, bound)} {speed:>9,.1f} sweeps/s"
            )
            self._shown, self._interval = (seconds, sweeps), self._next_interval(self._interval)

    def _show(self, line: str) -> None:
        self.say(line)

    def _next_interval(self, interval: float) -> float:
        return min(max(1.0, 2 * interval), LONGEST_SILENCE_SECONDS)


def _standing(best: Score | None, bound: int | None) -> str:
    if best and best.shortfall:
        return f"best cost {best}"
    parts = [] if best is None else [f"best cost {best.total:<9,}"]
    parts.append("no bound yet" if bound is None else f"bound {bound:<9,}")
    if best is not None and bound is not None:
        parts.append(f"gap {gap(best.total, bound):<7.2%}")
    return " ".join(parts)


class _LiveLine(Log):
    def __init__(self, live: "Live") -> None:
        super().__init__()
        self._live = live

    def _show(self, line: str) -> None:
        self._live.update(line, refresh=True)

    def _next_interval(self, interval: float) -> float:
        return LIVE_SECONDS


@contextmanager
def show_progress(rank: int) -> Iterator[Silent]:
    """A live line on a terminal, log lines elsewhere, and nothing on ranks other than 0."""
    if rank != 0:
        yield Silent()
    elif not sys.stderr.isatty():
        yield Log()
    else:
        from rich.console import Console
        from rich.live import Live

        console = Console(stderr=True, markup=False, emoji=False, highlight=False)
        with Live(console=console, auto_refresh=False, transient=True) as live:
            yield _LiveLine(live)
