"""The ways in which a graph, a 2-matching and a set of paths are held in arrays."""
