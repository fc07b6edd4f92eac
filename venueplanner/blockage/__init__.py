"""Which orientations of each person leave a line of sight to each AP."""
