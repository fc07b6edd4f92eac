"""Searches over whole schedules: the refined and exhaustive methods."""
