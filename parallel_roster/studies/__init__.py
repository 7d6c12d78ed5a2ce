"""Experiments on the solver, each run as a process of its own."""
