"""Stage 3 of the paper: DC power allocation, its solvers, and who is left out."""
