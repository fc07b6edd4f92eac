"""Many snapshots, and sweeps. Only `running` and `trial` load the solvers."""
