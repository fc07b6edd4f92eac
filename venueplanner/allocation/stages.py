"""The names of the stages, and how each reports its convergence."""

from collections.abc import Callable

import numpy as np

from venueplanner.allocation.objectives import SUM, Objective
from venueplanner.allocation.result import Trace
from venueplanner.core.progress import Progress, Step
from venueplanner.core.values import Floats

DRAWING = "Drawing the snapshot"
SIZING = "Choosing the round size"
RETRYING = "Trying those left out in other rounds"
ASSIGNING = "Assigning users to APs (MWCS)"
SPLITTING = "Splitting beams (SA)"
ADMITTING = "Checking who can be served"
POWERING = "Sharing power (DC)"
REFINING = "Refining"
BOUNDING = "Listing every schedule"
ENUMERATING = "Trying the best schedules"

_SHORT_NAMES = {ASSIGNING: "MWCS", SPLITTING: "SA", POWERING: "DC", ENUMERATING: "Exhaustive"}

# Called between slices of a long solve, to report progress and so allow a cancel.
Pause = Callable[[], object]


def plain_words(stage: str) -> str:
    """How a trace names its stage. Workbooks and project files hold these words."""
    return stage.partition(" (")[0]


def full_name(stage: str) -> str:
    """With the paper's name for it, such as SA, beside the plain words."""
    return next((name for name in _SHORT_NAMES if plain_words(name) == stage), stage)


def short_name(stage: str) -> str:
    return _SHORT_NAMES.get(full_name(stage), stage)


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
    trace = Trace(plain_words(stage), steps, np.array(values, dtype=float), objective.name)
    progress(Step(stage, fraction, trace))
    return trace
