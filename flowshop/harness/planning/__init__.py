"""From a config to its plan: the instances, the solvers, and the keys under which runs are kept."""
