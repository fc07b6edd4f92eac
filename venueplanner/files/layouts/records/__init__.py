"""Layouts in JSON: records with positions wherever they lie, and pretix plans."""
