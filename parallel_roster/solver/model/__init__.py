"""What all employees share, as arrays: the costs of cells, the lines, and the roster under search.

It may import `system.jit` and `problem`.
"""
