"""`verify` checks a supplement in four steps. Each builds on what the one before has confirmed.

1. `run_rows` and `bound_rows`: the rows are those of the plan.
2. `schedule_checks`: each schedule is feasible for its one of the `instance_files`, and fits its row.
3. `bound_checks`: bounds, optima and ratios follow from those schedules, or are named as taken on trust.
   `claim_checks` judges users' bounds for that, and `trace_checks` holds the traces against the runs.
4. `table_checks`: each cell follows from those rows, in the `printed_tables` in any released `wording`.
"""
