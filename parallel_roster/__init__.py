"""An MPI-parallel solver for employee shift rostering."""

# `python -m` imports this file before anything can limit NumPy's threads, so it stays light.
__version__ = "0.1.0"

__all__ = ["__version__"]
