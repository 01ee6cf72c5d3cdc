"""From a config to its plan: the instances, the solvers, and the keys under which runs are kept.

`config` checks the top-level keys, and `planner` makes the `plan` from them. It multiplies lists out with
`grid`, and gets the instances from `blocks` and each solver's code from `solver_kinds`. Those three are given
values, and know nothing of the config's file: `fault_lines` adds the line to whatever they refuse.
"""
