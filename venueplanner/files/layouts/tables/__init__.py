"""Layouts made of cells: tables of positions, seating charts and manifests."""
