"""The planner's page: a small server on this machine, and what it keeps beside a workbook.

A request goes from `server` to one of the `actions`, which changes a `desk`. That joins a workbook
(`book`) to what the page has added (`store`, `marks`). `view/` says what to show of it, and
`static/` is the page itself, where no rule is judged. It may import any layer but `cli`.
"""
