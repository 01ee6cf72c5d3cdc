"""From a maximum 2-matching to a cover by few paths, and bounds on how few there can be."""
