"""Seat layouts: a reader for each format, then one step that makes a venue of it."""
