"""Results and schedules, as JSON and as tables.

`results` writes them, and `reader` reads the start times back for the checker. `table` holds both directions
of the table, and `entries` what a reader returns.
"""
