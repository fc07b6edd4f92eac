"""From a reader's points to a venue: scale, axes and stage."""
