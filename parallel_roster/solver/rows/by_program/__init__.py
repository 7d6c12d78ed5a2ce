"""The complete search for one employee's row, which can also prove that there is none.

`row_program` states the rules' forms as an integer program, `program` hands it to HiGHS, and
`search` asks the questions.

It may import `problem`, `evaluation.graphs` and `jit.arrays`, and nothing that loads Numba.
"""
