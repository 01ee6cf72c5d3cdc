"""A user's own code: finding its sources, taking their fingerprint, and running them from memory."""
