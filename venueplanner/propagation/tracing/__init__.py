"""The inside of the tracer. `kernel.py` is the loop, and `losses.py` has the physics."""
