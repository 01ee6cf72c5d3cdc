"""A paper's supplement: a ZIP file of plain formats, and its check. docs/supplement.md is the manual.

`layout` is the format, and `schedule_files` that of one schedule. `export` writes a sweep's folder in it,
with a `readme` and without `private_paths`. `checking` reads it back through `zip_reader`, which trusts no
name or size, and gathers `faults`. Both sides get the report's `tables` afresh from the runs.

Nothing here starts a process, so all of it works without POSIX.
"""
