"""The complete search for one employee's row, which can also prove that there is none.

`row_program` states the rules' forms as an integer program, `program` hands it to HiGHS, and
`search` asks the questions.

It may import `rows.graphs`, `jit.arrays` and `problem`, and nothing that loads Numba.
"""
