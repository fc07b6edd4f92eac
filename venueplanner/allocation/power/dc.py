"""Stage 3: sharing the power by difference-of-convex programming."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from venueplanner.allocation.power import convex_step
from venueplanner.allocation.power.convex_step import ConvexStep
from venueplanner.allocation.power.problem import PowerProblem
from venueplanner.allocation.result import Trace
from venueplanner.allocation.stages import POWERING, report
from venueplanner.core.progress import Progress
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats

MAX_STEPS = 500
UNSOLVED = "Both power solvers failed. The powers meet every constraint, but may not be the best."


@dataclass(frozen=True)
class Powers:
    share: Floats  # of the budget
    sum_rate: float
    trace: Trace
    converged: bool


def share_power(
    problem: PowerProblem,
    feasible: Floats,
    settings: Settings,
    progress: Progress,
    start: Floats | None = None,
) -> Powers:
    """Climb from `start`, or from uniform power. `feasible` stands in if no step succeeds."""
    links = problem.links
    at = np.full(len(feasible), 1 / len(feasible)) if start is None else start
    best, sum_rates, fraction = feasible, list[float](), 0.0

    def pause() -> Trace:
        return report(progress, POWERING, fraction, sum_rates)

    def solvers() -> Iterator[ConvexStep]:
        order = (convex_step.built_in, convex_step.through_cvxpy)
        for build in order[:: -1 if settings.power_solver == "cvxpy" else 1]:
            yield build(problem, pause)

    remaining = solvers()
    solver = next(remaining, None)
    while solver and fraction < 1:
        # The gradient of Σ log(interference + noise).
        power = solver(1 / (links.interference @ at + 1) @ links.interference)
        if power is None or not problem.allows(power):
            solver = next(remaining, None)
            continue
        sum_rate = float(links.rates(power).sum())
        gain = (sum_rate - sum_rates[-1]) / max(sum_rate, 1e-300) if sum_rates else 1.0
        if gain > 0:
            best = at = power
            sum_rates.append(sum_rate)
        if gain < settings.dc_tolerance or len(sum_rates) == MAX_STEPS:
            fraction = 1.0
        else:
            fraction = max(fraction, min(0.99, np.log(gain) / np.log(settings.dc_tolerance)))
        pause()
    return Powers(best, float(links.rates(best).sum()), pause(), solver is not None)
