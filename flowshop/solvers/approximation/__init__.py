"""The algorithms with a proved ratio, a file for each."""
