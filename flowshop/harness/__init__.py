"""The machinery of a sweep: config -> plan -> supervised runs -> journal -> DataFrame.

- `planning` reads a config once, into a plan. A plan's runs each pair an instance with a solver.
- `resuming` decides what becomes of a folder's finished runs under a new plan, and merges folders.
- `execution` does the runs that the journal lacks. Its docstring follows one run through the processes.
- `storage` keeps each run's outcome in the journal, and reads the outcomes and schedules back from it.
- `tables` turns those into the DataFrames of runs, bounds and traces.

Keys join them. An instance's key and a solver's key are digests of what each depends on, and an
outcome is kept under that pair. To resume a sweep, or to rerun what an edit affects, is therefore one
thing: plan again, and do the runs whose keys the journal does not have.
"""
