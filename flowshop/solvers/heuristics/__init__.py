"""The local searches, which improve a schedule for as long as their budget lasts."""
