"""How a signal gets from an AP to a seat: the paper's statistical paths, and traced ones."""
