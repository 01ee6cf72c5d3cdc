"""The search for the worst instance of a solver."""
