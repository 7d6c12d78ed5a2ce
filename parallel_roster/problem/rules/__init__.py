"""The rules of a roster, one kind to a file.

Each kind gives its *judgement* of a roster, its *form* for the search, and its *words* for
messages. `base` says what those are, `forms` what the search understands,
and `own` gathers those of one employee.

It may import `core`, `clock`, `combinations`, `days` and `limits` of `problem`, and no more.
"""
