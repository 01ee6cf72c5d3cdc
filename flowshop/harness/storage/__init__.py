"""The journal of a sweep, and what is read from it: where a plan stands, and each row's schedule.

The `journal` keeps each run's `outcome`, each start's `provenance`, and the generated `instances`. Read back,
it is a `history`. A plan's `standing` finds the outcome behind each row, and joins the `evidence` on each
instance, against which it holds the `claims`. Neither that nor `replay` needs the config or a user's code.
"""
