"""Sharing one slot's power for an objective, by whichever of its solvers succeeds."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from venueplanner.allocation.objectives import MAX_MIN, SUM, Objective
from venueplanner.allocation.power import convex_step, dc, max_min, proportional
from venueplanner.allocation.power.problem import PowerProblem, Unsolved
from venueplanner.allocation.result import Trace
from venueplanner.allocation.stages import POWERING, Pause, report
from venueplanner.core.progress import Progress
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats

UNSOLVED = "Both power solvers failed. The powers meet every constraint, but may not be the best."

# From a start, it gives powers that the problem allows until it is done, or raises Unsolved.
Solver = Callable[[PowerProblem, Floats, Pause], Iterator[Floats]]


@dataclass(frozen=True)
class Powers:
    share: Floats  # of the budget
    value: float  # of the objective
    trace: Trace
    converged: bool


def share_power(
    problem: PowerProblem,
    feasible: Floats,
    objective: Objective,
    settings: Settings,
    progress: Progress,
    start: Floats | None = None,
) -> Powers:
    """Climb from `start`, or from uniform power. `feasible` stands in if no step succeeds."""
    at = np.full(len(feasible), 1 / len(feasible)) if start is None else start
    best, values, fraction, converged = feasible, list[float](), 0.0, False

    def pause() -> Trace:
        return report(progress, POWERING, fraction, values, objective=objective)

    for solver in _solvers(objective, settings):
        try:
            for power in solver(problem, at, pause):
                value = objective.value(problem.mean_rates(power))
                if not values or value > values[-1]:
                    gain = 1 - values[-1] / value if values else 1.0
                    nearness = math.log(max(gain, 1e-300), settings.dc_tolerance)
                    best, at, fraction = power, power, max(fraction, min(nearness, 0.99))
                    values.append(value)
                pause()
        except Unsolved:
            continue
        converged = True
        break
    fraction = 1.0
    return Powers(best, objective.value(problem.mean_rates(best)), pause(), converged)


def _solvers(objective: Objective, settings: Settings) -> list[Solver]:
    """The one that the settings choose, and then its fallback."""
    if objective is MAX_MIN:
        return [max_min.climb]

    def by_dc(step: Callable[[PowerProblem, Pause], convex_step.ConvexStep]) -> Solver:
        return partial(dc.climb, step, objective, settings.dc_tolerance)

    if objective is SUM:
        both = [by_dc(convex_step.built_in), by_dc(convex_step.through_cvxpy)]
    else:
        both = [proportional.climb, _from_max_min(by_dc(convex_step.proportional_through_cvxpy))]
    return both[::-1] if settings.power_solver == "cvxpy" else both


def _from_max_min(solver: Solver) -> Solver:
    """For a solver whose start must meet the constraints, and give everyone some rate."""

    def started(problem: PowerProblem, at: Floats, pause: Pause) -> Iterator[Floats]:
        *_, at = at, *max_min.climb(problem, at, pause)
        return solver(problem, at, pause)

    return started
