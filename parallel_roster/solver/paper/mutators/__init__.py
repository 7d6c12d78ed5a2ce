"""The paper's four mutators (vertical, sequence, set, overlap), and the kernels that they share.

It may import `mutators`, `evaluation`, `jit` and `problem`.
"""
