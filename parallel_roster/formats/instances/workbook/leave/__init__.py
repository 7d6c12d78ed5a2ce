"""The sheet of days off: its `reader`, the `hours` that leave is worth, and its `times`.

It may import `formats.instances`, `formats.common` and `problem`.
"""
