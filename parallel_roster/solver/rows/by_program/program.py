"""A small integer program, which HiGHS solves in a way that can be interrupted."""

from collections.abc import Callable
from typing import NamedTuple

import highspy
import numpy as np
from numpy.typing import ArrayLike

from parallel_roster.system.jit.arrays import Doubles, Longs

POLL_SECONDS = 0.1


class LinearSum(NamedTuple):
    """Some variables, each times its weight. None may stand twice."""

    variables: Longs
    weights: Longs


class IntegerProgram:
    """Variables from 0 up to a ceiling each, and limits on weighted sums of them."""

    def __init__(self) -> None:
        self._ceilings: list[float] = []
        self._limits: list[tuple[float, float]] = []
        self._entries: list[Longs] = []  # (constraint, variable, weight; entries)

    def variables(self, ceilings: ArrayLike) -> Longs:
        """Adds one for each ceiling, and returns their numbers in the same shape."""
        given, first = np.asarray(ceilings, float), len(self._ceilings)
        self._ceilings += given.ravel().tolist()
        return first + np.arange(given.size).reshape(given.shape)

    def constraints(self, count: int, least: int | None, most: int | None) -> Longs:
        """Adds sums with these limits, for `enter` to fill, and returns their numbers."""
        limits = -np.inf if least is None else least, np.inf if most is None else most
        self._limits += [limits] * count
        return np.arange(len(self._limits) - count, len(self._limits))

    def enter(self, constraints: ArrayLike, variables: ArrayLike, weights: ArrayLike) -> None:
        """Adds each variable, times its weight, to its constraint's sum. The three broadcast."""
        entries = np.array(np.broadcast_arrays(constraints, variables, weights), np.int64)
        self._entries.append(entries.reshape(3, -1))

    def solve(
        self,
        poll: Callable[[], None],
        whole: Longs,
        fixed: tuple[Longs, Doubles] | None = None,
        gain: LinearSum | None = None,
    ) -> Doubles | None:
        """Values that keep every limit, with the most `gain` if given; or None if there are none.

        Those of `whole` are integers, and `fixed` holds some variables and their values.
        """
        poll()
        solver = self._solver()
        solver.changeColsIntegrality(len(whole), whole.astype(np.int32), np.ones(len(whole), "u1"))
        if fixed is not None:
            solver.changeColsBounds(len(fixed[0]), fixed[0].astype(np.int32), fixed[1], fixed[1])
        if gain is not None:
            solver.setOptionValue("mip_rel_gap", 0.0)
            variables, weights = gain.variables.astype(np.int32), gain.weights.astype(float)
            solver.changeColsCost(len(variables), variables, -weights)
        solver.HandleUserInterrupt = True
        solver.startSolve()
        try:
            while not solver.wait(POLL_SECONDS)[0]:
                poll()
        finally:
            solver.cancelSolve()
            solver.wait()
        status = solver.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return None
        if status != highspy.HighsModelStatus.kOptimal:
            raise RuntimeError(f"HiGHS ended with {status}")
        return np.array(solver.getSolution().col_value).round()

    def _solver(self) -> highspy.Highs:
        solver, count = highspy.Highs(), len(self._ceilings)
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("threads", 1)
        solver.addVars(count, np.zeros(count), np.array(self._ceilings))
        entries = np.hstack(self._entries)
        entries = entries[:, entries[2] != 0]
        rows, columns, weights = entries[:, np.argsort(entries[0], kind="stable")]
        least, most = np.array(self._limits, float).T.copy()
        starts = np.searchsorted(rows, np.arange(len(least))).astype(np.int32)
        status = solver.addRows(
            len(least), least, most, len(rows), starts, columns.astype(np.int32), 1.0 * weights
        )
        if status == highspy.HighsStatus.kError:
            raise RuntimeError("HiGHS refused the constraints")
        return solver
