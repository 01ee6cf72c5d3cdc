"""Try a solver on the instances that break solvers, before a night's sweep depends on it.

`cases` lists the instances, `conform` runs the solver on them as a sweep would, and `checks` judges the runs.
"""
