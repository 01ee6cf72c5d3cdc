"""The solvers that prove their schedule optimal."""
