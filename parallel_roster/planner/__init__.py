"""The planner's page: a small server on this machine, and what it keeps beside a workbook.

`static/` is the page itself. No rule is judged there. It may import any layer but `cli`.
"""
