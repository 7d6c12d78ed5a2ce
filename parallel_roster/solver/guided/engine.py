"""What the guided search and the bound's ascent ask of the sweeps that do their work."""

from typing import Protocol

from parallel_roster.solver.guided.schedule import Recipe
from parallel_roster.solver.state.proof import AnyProof
from parallel_roster.solver.state.search_state import TeamState
from parallel_roster.system.jit.arrays import Cells, Doubles, Floats


class Engine(Protocol):
    """The prices and the blend of one team, and the sweeps that change them and its board.

    There is a fast one for the benchmark's rules, and a general one. Wherever a method takes
    `progress`, it makes a sweep for each entry: the share of the phase that is then done.
    """

    recipes: tuple[Recipe, ...]
    steady_sweeps: int  # the length of a cycle, once the short first ones are over
    longest_opening: int  # a run of at most so many sweeps only settles, in one cycle
    pool_spacing: float  # the share of cells in which rosters of the pool should differ

    @property
    def mean_prices(self) -> tuple[Floats, Floats]:
        """The result of an ascent: the prices on people, and those on each employee's totals."""

    def adopt_prices(self, proof: AnyProof) -> None:
        """Goes on from the prices that gave a lower bound, if they are of this engine's kind."""

    def begin_blend(self, parents: Cells | None = None) -> None:
        """Makes the blend equal to the board. A dive is pulled towards the parents."""

    def catch_up(self) -> None:
        """Puts the blend's latest feasible rows on the board."""

    def ascend(self, sweeps: int, progress: Doubles) -> None:
        """Moves the prices towards those of the best bound, in a stage of so many sweeps."""

    def dive(self, recipe: Recipe, progress: Doubles) -> None:
        """Melts the roster into a blend, and hardens it again."""

    def settle(self, recipe: Recipe, progress: Doubles) -> None:
        """Replans whole rows against each other, at last at their true cost."""

    def end_cycle(self, key: int) -> None:
        """Makes any last improvements of the board, and learns from what it lacks."""

    def arrays(self) -> TeamState:
        """The prices and the blend, as live arrays: writing into them restores them."""

    def tallies(self) -> TeamState:
        """What each of its mutators has done, likewise."""

    def rehearse_ascent(self) -> None:
        """Calls every kernel that an ascent or a dive can need."""

    def rehearse_cycle(self) -> None:
        """Calls the other kernels of a cycle."""
