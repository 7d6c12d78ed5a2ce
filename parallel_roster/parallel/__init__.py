"""The ranks: how they start and talk, and how they share out a mutator's work in rounds.

Others talk to a `Communicator`. Only `mpi` calls MPI itself, and `simulation` stands in for it.
It may import `system` and `problem`.
"""
