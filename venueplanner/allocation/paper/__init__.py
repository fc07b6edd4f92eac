"""Stages 1 and 2 of the paper: MWCS (Algorithm 1), its grouping (2), and annealing (3)."""
