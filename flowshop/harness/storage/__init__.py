"""The journal of a sweep, and what is read from it: the table of runs, and each row's schedule."""
