"""The 3D view's widgets. They paint frames that a worker renders, and so import no numba."""
