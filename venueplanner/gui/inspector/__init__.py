"""The inspector: the properties of whatever is selected."""
