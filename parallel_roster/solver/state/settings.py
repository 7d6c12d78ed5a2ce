"""What decides the roster that a search finds."""

from dataclasses import dataclass

from parallel_roster.problem.errors import InputError
from parallel_roster.problem.limits import MAX_EMPLOYEES

PAPER_METHODS = ("descent", "genetic")
METHODS = ("guided", *PAPER_METHODS)
BOUND_ALONE = "bound"  # in place of a method
MUTATORS = ("vertical", "sequence", "set", "overlap")
DEFAULT_DEPTH = 2
WHOLE_DAY = MAX_EMPLOYEES  # the depth at which the vertical mutator may change everyone

_MOST = {"seed": 2**63 - 1, "batch": 10**6, "teams": 4096, "depth": 1000}


@dataclass(frozen=True)
class Settings:
    """`batch` and `teams` follow from the instance and the ranks where they are None.

    The last three are for descent. `vertical_depth` is `depth` where it is None.
    """

    method: str = "guided"
    seed: int = 0
    batch: int | None = None
    teams: int | None = None
    mutators: tuple[str, ...] = MUTATORS
    depth: int = DEFAULT_DEPTH
    vertical_depth: int | None = None

    def __post_init__(self) -> None:
        for name, most in _MOST.items():
            if (getattr(self, name) or 0) > most:
                raise InputError(f"--{name} must be at most {most:,}")
        if not self.mutators or sorted(self.mutators) != sorted({*self.mutators} & {*MUTATORS}):
            raise InputError(
                f"--mutators takes some of {','.join(MUTATORS)}, each at most once, "
                f"not {','.join(self.mutators)!r}"
            )
        if self.method == "genetic" and self.batch not in (None, 1):
            raise InputError("--method genetic has no batches; its ranks work as --teams")
        chosen = (self.mutators, self.depth, self.vertical_depth)
        if self.method != "descent" and chosen != (MUTATORS, DEFAULT_DEPTH, None):
            raise InputError("--mutators, --depth and --vertical-depth need --method descent")

    @property
    def depth_in_a_day(self) -> int:
        """How many cells the vertical mutator may change at once."""
        return self.vertical_depth or self.depth
