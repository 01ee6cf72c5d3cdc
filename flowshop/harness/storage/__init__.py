"""The journal of a sweep, and what is read from it: the table of runs, and each row's schedule.

The `journal` keeps each run's `outcome`, and each start's `provenance`. `evidence` joins the outcomes on one
instance. `table` and `replay` are the two ways back, and neither needs the config or a user's code.
"""
