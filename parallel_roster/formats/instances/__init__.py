"""Instance files, one module or folder for each format, and finding an instance by name.

`reading` chooses the format. Readers fill a `draft.Draft`, which holds the common checks.
It may import `formats.common`, `system` and `problem`.
"""
