"""What decides the roster that a search finds."""

from dataclasses import dataclass

from parallel_roster.problem.errors import InputError

METHODS = ("guided",)

_MOST = {"seed": 2**63 - 1, "batch": 10**6, "teams": 4096}


@dataclass(frozen=True)
class Settings:
    """`batch` and `teams` follow from the instance and the ranks where they are None."""

    method: str = "guided"
    seed: int = 0
    batch: int | None = None
    teams: int | None = None

    def __post_init__(self) -> None:
        for name, most in _MOST.items():
            if (getattr(self, name) or 0) > most:
                raise InputError(f"--{name.replace('_', '-')} must be at most {most:,}")
