"""Edge lists, which have no specification, so that their layout is worked out from their content."""
