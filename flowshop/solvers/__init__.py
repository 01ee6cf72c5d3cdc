"""One module for each solver, with the bounds and the models that they share."""
