"""The paper's four mutators (vertical, sequence, set, overlap), and the kernels that they share.

It may import `solver.paper`, `solver.rows`, and the layers below them.
"""
