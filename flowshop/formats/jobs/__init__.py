"""A reader for each format that lists jobs with their times."""
