"""Channels, beams, precoders, rates and the link budget."""
