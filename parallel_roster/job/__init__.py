"""One launch of a solve: its kernels compiled, its checkpoints written, its roster delivered.

It may import all but `cli`, `api` and `studies`.
"""
