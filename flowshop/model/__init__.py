"""Instances, schedules, results, and the checker that judges them."""
