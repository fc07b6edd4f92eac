"""Questions that span many layouts or snapshots: AP placement and studies."""
