"""Choosing positions, aims and channels that satisfy a full house."""
