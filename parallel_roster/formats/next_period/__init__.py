"""Makes the next period's workbook from a copy of this one's, so that its looks are kept.

It may import `formats.rosters`, `formats.instances`, `formats.common` and `problem`.
"""
