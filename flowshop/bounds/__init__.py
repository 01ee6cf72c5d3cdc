"""Lower bounds on the makespan: a file for each, and the registry that picks the best."""
