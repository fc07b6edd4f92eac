"""The powers with the highest lowest rate.

"Everyone gets at least t" is linear in the powers, like every other constraint. So bisection on t
finds the true optimum.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from venueplanner.allocation.power.feasibility import Fault, least_power, with_cancellation
from venueplanner.allocation.power.problem import MARGIN, PowerProblem
from venueplanner.allocation.stages import Pause
from venueplanner.core.values import Floats
from venueplanner.radio.sinr import shannon

PRECISION = 1e-6  # of the lowest rate, as a share
MAX_STEPS = 80


def climb(problem: PowerProblem, at: Floats, pause: Pause) -> Iterator[Floats]:
    """The powers for each t that can be met. It needs no start, and ignores `at`."""
    low = float(np.min(problem.elsewhere + problem.time_on * problem.min_rate))
    high = float(np.min(problem.elsewhere + problem.time_on * shannon(problem.links.own)))
    for _ in range(MAX_STEPS):
        if high - low <= PRECISION * high:
            return
        pause()
        level = (low + high) / 2
        wanted = np.maximum(problem.min_rate, (level - problem.elsewhere) / problem.time_on)
        if (power := _powers_for(replace(problem, min_rate=wanted), pause)) is None:
            high = level
        else:
            low = level
            yield power


def _powers_for(problem: PowerProblem, pause: Pause) -> Floats | None:
    if (problem.links.own < problem.min_sinr).any() or (least := least_power(problem)) is None:
        return None
    if isinstance(power := with_cancellation(problem, least, pause), Fault):
        return None
    if not power.any():
        return power
    whole_budget = (1 - MARGIN) * power / power.sum()  # raises every SINR, but may break SIC
    return next((each for each in (whole_budget, power) if problem.allows(each)), None)
