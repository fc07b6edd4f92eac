"""The names of the stages, and how each reports its convergence."""

from collections.abc import Callable

import numpy as np

from venueplanner.allocation.objectives import SUM, Objective
from venueplanner.allocation.result import Trace
from venueplanner.core.progress import Progress, Step
from venueplanner.core.values import Floats

DRAWING = "Drawing the snapshot"
SIZING = "Choosing the round size"
ASSIGNING = "Assigning users to APs (MWCS)"
SPLITTING = "Splitting beams (SA)"
ADMITTING = "Checking who can be served"
POWERING = "Sharing power (DC)"
REFINING = "Refining"
BOUNDING = "Listing every schedule"
ENUMERATING = "Trying the best schedules"

_SHORT_NAMES = {"Assigning": "MWCS", "Splitting": "SA", "Sharing": "DC", "Trying": "Exhaustive"}

# Called between slices of a long solve, to report progress and so allow a cancel.
Pause = Callable[[], object]


def short_name(stage: str) -> str:
    """Goes by the first word, as traces in older projects lack the part in brackets."""
    word = stage.partition(" ")[0]
    return _SHORT_NAMES.get(word, word)


def report(
    progress: Progress,
    stage: str,
    fraction: float,
    values: Floats | list[float],
    every: int = 1,
    objective: Objective = SUM,
) -> Trace:
    """Report the objective's values so far, which are `every` steps apart."""
    steps = every * np.arange(len(values))
    trace = Trace(stage, steps, np.array(values, dtype=float), objective.name)
    progress(Step(stage, fraction, trace))
    return trace
