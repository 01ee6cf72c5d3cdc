"""A reader for each graph format. Each gives a `GraphFile`, or names the fault in an `InputError`."""
