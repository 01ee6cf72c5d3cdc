"""A paper's supplement: a ZIP file of plain formats, and its check. docs/supplement.md is the manual.

`layout` is the format, with `instance_files` and `schedule_files`. `export` writes a sweep's folder in it,
with a `readme` and without `private_paths`. Both sides get the report's `tables` afresh from the runs.

`verify` reads through `zip_reader`, which trusts no name or size, and gathers `faults` in four steps. Each
builds on what the one before has confirmed:

1. `run_rows`: the rows are those of the plan.
2. `schedule_checks`: each schedule is feasible, and has the numbers of its row.
3. `bound_checks`: bounds, optima and ratios follow from those schedules, or are named as taken on trust.
4. `table_checks`: each cell follows from those rows, in today's wording or in a released one of `wording`.

Nothing here starts a process, so all of it works without POSIX.
"""
