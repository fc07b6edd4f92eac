"""The PDF report. This is the only part of `report` that loads Qt."""
