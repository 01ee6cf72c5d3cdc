"""Bring a new plan to a folder that has finished runs, without losing any of them unsaid.

`changeover` works out what becomes of each finished run, and carries that out. `keeping` finds the runs that
`--keep` accepts, and `reasons` says why the others must be done again. `merge` joins several folders.
"""
