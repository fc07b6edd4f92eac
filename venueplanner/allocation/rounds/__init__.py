"""Serving more users than fit at once: the size of the rounds, their members, and their sum."""
