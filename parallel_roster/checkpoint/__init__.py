"""Stored runs: the file and its schema, its generations on disk, and resuming from it.

Only this folder uses h5py.
It may import `solver`, `formats`, `system` and `problem`, but nothing compiled.
"""
