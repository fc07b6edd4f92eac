"""Two solvers of problem (30): maximise Σ log(1 + received·p) − price·p within the constraints."""

import threading
import warnings
from collections.abc import Callable

import numpy as np

from venueplanner.allocation.power import interior_point
from venueplanner.allocation.power.interior_point import Program
from venueplanner.allocation.power.problem import PowerProblem
from venueplanner.allocation.stages import Pause
from venueplanner.core.values import Floats

# From the price of each user's power to the best powers, or to None when the solver fails.
ConvexStep = Callable[[Floats], Floats | None]

_cvxpy_lock = threading.Lock()  # cvxpy is not thread-safe


def built_in(problem: PowerProblem, pause: Pause) -> ConvexStep:
    rows, limit = problem.constraints
    users = rows.shape[1]
    uniform = np.full(users, 1 / users)
    program = Program(
        np.vstack([-_received(problem), rows]), np.append(np.ones(users), limit), uniform, users
    )
    start = interior_point.point_near(program, uniform)

    def step(price: Floats) -> Floats | None:
        point = interior_point.solve(program._replace(cost=price), start, pause)
        return None if point is None else point.primal[-users:]

    return step


def through_cvxpy(problem: PowerProblem, pause: Pause) -> ConvexStep:
    """The price is a parameter, so cvxpy compiles the problem once for all the steps."""
    import cvxpy as cp  # takes about a second

    rows, limit = problem.constraints
    users = rows.shape[1]
    received = _received(problem)
    usual = received.mean(axis=1) + 1  # keeps each logarithm's argument near 1
    with _cvxpy_lock:
        power, cost = cp.Variable(users, nonneg=True), cp.Parameter(users)
        gain = cp.sum(cp.log((received / usual[:, None]) @ power + 1 / usual))
        program = cp.Problem(cp.Maximize(gain - cost @ power), [rows @ power <= limit])

    def step(price: Floats) -> Floats | None:
        # Shorter steps get Clarabel through most of the problems on which it stalls.
        for step_fraction in (0.99, 0.8, 0.5):
            pause()
            with _cvxpy_lock, warnings.catch_warnings():
                warnings.simplefilter("ignore")  # an inaccurate answer is checked like any other
                cost.value = price
                try:
                    program.solve(cp.CLARABEL, max_step_fraction=step_fraction)
                except cp.SolverError:
                    continue
                if power.value is not None and problem.allows(np.maximum(power.value, 0)):
                    return np.maximum(power.value, 0)
        return None

    return step


def _received(problem: PowerProblem) -> Floats:
    return problem.links.interference + np.diag(problem.links.own)
