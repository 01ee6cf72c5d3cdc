"""A file for each kind of plot. `registry` lists those that a sweep's config can ask for."""
