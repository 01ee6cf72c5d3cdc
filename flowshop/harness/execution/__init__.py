"""Do a plan's runs in supervised processes, on this machine or on a Dask cluster.

A solver may hang, crash, fill the memory or start processes, and none of that may cost more than its own
run. So no solver runs in the sweep's process. There is a chain like this for each run that goes on at once:

    the sweep's process, or a Dask worker     a thread, with a `Supervisor` from the machine's `Pool`
      └─ reaper                               kills all below it when told to, or when its parent is gone
           └─ child                           does run after run, and reports each step to the supervisor
                └─ whatever the solver starts

One run, from the plan to the journal:

1. `runner` finds that the journal lacks it, and hands it to an executor. `local` gives it to a thread of
   this process. `cluster` sends it to a Dask worker, where `remote` receives it in a thread.
2. The thread asks the `pool`, which waits for enough free cores. It then takes an idle supervisor, or makes
   a new one, whose `process` starts a `reaper` and a child.
3. The `supervisor` sends its child the orders of the `protocol`: to load the solver if this child has not
   met it, and then to run it.
4. The `child` does `one_run`: it builds the instance, calls the solver, checks and reports each schedule that
   the solver hands in, and sends back an `Outcome`.
   Meanwhile the supervisor watches the clock and the child's memory. If the child passes a limit or dies,
   the supervisor completes the outcome itself, and the pool does not use it again.
5. The executor yields the outcome, and the runner appends it to the journal. Nothing else writes there.
"""
