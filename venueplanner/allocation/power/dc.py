"""Difference-of-convex (DC) programming: convex steps, each from the answer of the last."""

from collections.abc import Callable, Iterator

from venueplanner.allocation.objectives import Objective
from venueplanner.allocation.power.convex_step import ConvexStep
from venueplanner.allocation.power.problem import PowerProblem, Unsolved
from venueplanner.allocation.stages import Pause
from venueplanner.core.values import Floats

MAX_STEPS = 500


def climb(
    solver: Callable[[PowerProblem, Pause], ConvexStep],
    objective: Objective,
    tolerance: float,
    problem: PowerProblem,
    at: Floats,
    pause: Pause,
) -> Iterator[Floats]:
    """The powers after each step, until one gains a smaller share than `tolerance`.

    The first tangent is taken at `at`, which need not meet the constraints.
    """
    step, before = solver(problem, pause), None
    for _ in range(MAX_STEPS):
        power = step(at)
        if power is None or not problem.allows(power):
            raise Unsolved
        yield (at := power)
        value = objective.value(problem.mean_rates(power))
        if before is not None and value - before < tolerance * max(value, 1e-300):
            return
        before = value
