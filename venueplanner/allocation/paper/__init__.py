"""Stages 1 and 2 of the paper: MWCS, its pairing, and simulated annealing."""
