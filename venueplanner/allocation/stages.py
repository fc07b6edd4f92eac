"""The names of the stages, and how each reports its convergence."""

from collections.abc import Callable

import numpy as np

from venueplanner.allocation.result import Trace
from venueplanner.core.progress import Progress, Step
from venueplanner.core.values import Floats

DRAWING = "Drawing the snapshot"
ASSIGNING = "Assigning users to APs"
SPLITTING = "Splitting beams"
ADMITTING = "Checking who can be served"
POWERING = "Sharing power"
REFINING = "Refining"
BOUNDING = "Listing every schedule"
ENUMERATING = "Trying the best schedules"

# Called between slices of a long solve, to report progress and so allow a cancel.
Pause = Callable[[], object]


def report(
    progress: Progress, stage: str, fraction: float, sum_rates: Floats | list[float], every: int = 1
) -> Trace:
    """Report the sum rates so far, which are `every` steps apart."""
    trace = Trace(stage, every * np.arange(len(sum_rates)), np.array(sum_rates, dtype=float))
    progress(Step(stage, fraction, trace))
    return trace
