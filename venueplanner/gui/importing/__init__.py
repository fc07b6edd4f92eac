"""The dialog that settles how a layout is read."""
