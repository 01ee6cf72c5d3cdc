"""The hunt: a search for the instance on which a solver is furthest from the optimum.

`hunt` is the entry point. `settings` checks its arguments and chooses a `space` of instances. `search` shares
the time and the cores among the `strategies`, which get new candidates from `moves` and have each one
measured by the `referee`. `findings` holds the result and writes its files. `family_hunt` is the space and
the search for a hunt that stays within a family.
"""
