"""What the mouse does on the plan. One tool is active at a time."""
