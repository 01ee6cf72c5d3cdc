"""The paper's claims as experiments with verdicts."""
