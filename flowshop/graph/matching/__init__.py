"""Maximum 1- and 2-matchings: a greedy start, the blossom search, and the bound that proves the result."""
