"""Readers and writers of layouts, projects and channel snapshots."""
