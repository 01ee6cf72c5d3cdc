"""Results and schedules, as JSON and as tables."""
