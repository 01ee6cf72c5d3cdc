"""The exact baseline: two models for OR-Tools' CP-SAT, and the search that runs them within a budget."""
