"""An employee's rules as a graph whose paths are their rows.

`graph` multiplies the rules' automata, `folding` adds the counters that are small enough, and
`models` does both for each employee. `packing` lays the result out as arrays, and `walk` gives a
row's true cost from those. Only these last two need Numba.

It may import `solver.model`, `system.jit` and `problem`.
"""
