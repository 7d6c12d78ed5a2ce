"""The rules of a roster, one kind to a file.

Each kind gives its *judgement* of a roster, its *form* for the search, and its *words* for
messages. `base` says what those are, `forms` what the search understands,
and `own` gathers those of one employee.

It may import `problem.core`, `problem.days` and `problem.limits`, and nothing else of ours.
"""
