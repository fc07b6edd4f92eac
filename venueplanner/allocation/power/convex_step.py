"""The convex step of DC, the paper's problem (30), and its solvers.

With signal S_k and interference I_k, a rate is log(S_k + I_k + 1) − log(I_k + 1): a difference of
concave functions of the powers. Replacing the second by its tangent at the present powers leaves a
concave lower bound, and a step maximises that within the constraints.
"""

import threading
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from venueplanner.allocation.power import interior_point
from venueplanner.allocation.power.interior_point import Program
from venueplanner.allocation.power.problem import PowerProblem
from venueplanner.allocation.stages import Pause
from venueplanner.core.values import Floats

# From the present powers to the best ones for their tangent, or to None when the solver fails.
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

    def step(at: Floats) -> Floats | None:
        point = interior_point.solve(program._replace(cost=_price(problem, at)), start, pause)
        return None if point is None else point.primal[-users:]

    return step


def through_cvxpy(problem: PowerProblem, pause: Pause) -> ConvexStep:
    """The price is a parameter, so cvxpy compiles the problem once for all the steps."""
    import cvxpy as cp  # takes about a second

    rows, limit = problem.constraints
    with _cvxpy_lock:
        power, cost = cp.Variable(rows.shape[1], nonneg=True), cp.Parameter(rows.shape[1])
        gain = cp.sum(_log_received(problem, power)[0])
        program = cp.Problem(cp.Maximize(gain - cost @ power), [rows @ power <= limit])

    def step(at: Floats) -> Floats | None:
        cost.value = _price(problem, at)
        return _clarabel(program, power, problem, pause)

    return step


def proportional_through_cvxpy(problem: PowerProblem, pause: Pause) -> ConvexStep:
    """Maximises the sum of the logarithms of the rates' lower bounds."""
    import cvxpy as cp

    rows, limit = problem.constraints
    interference = problem.links.interference

    def step(at: Floats) -> Floats | None:
        noise = interference @ at + 1
        with _cvxpy_lock:
            power = cp.Variable(len(at), nonneg=True)
            scaled, log_scale = _log_received(problem, power)
            tangent = np.log(noise) + (interference / noise[:, None]) @ (power - at)
            rates = cp.multiply(problem.time_on / np.log(2), scaled + log_scale - tangent)
            fairness = cp.sum(cp.log(problem.elsewhere + rates))
            program = cp.Problem(cp.Maximize(fairness), [rows @ power <= limit])
        return _clarabel(program, power, problem, pause)

    return step


def _price(problem: PowerProblem, at: Floats) -> Floats:
    """The gradient of Σ log(I_k + 1)."""
    interference = problem.links.interference
    return 1 / (interference @ at + 1) @ interference


def _received(problem: PowerProblem) -> Floats:
    return problem.links.interference + np.diag(problem.links.own)


def _log_received(problem: PowerProblem, power: Any) -> tuple[Any, Floats]:
    """log(S_k + I_k + 1) as an expression plus a constant, which keeps its argument near 1."""
    import cvxpy as cp

    received = _received(problem)
    usual = received.mean(axis=1) + 1
    return cp.log((received / usual[:, None]) @ power + 1 / usual), np.log(usual)


def _clarabel(program: Any, power: Any, problem: PowerProblem, pause: Pause) -> Floats | None:
    import cvxpy as cp

    # Shorter steps get Clarabel through most of the problems on which it stalls.
    for step_fraction in (0.99, 0.8, 0.5):
        pause()
        with _cvxpy_lock, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # an inaccurate answer is checked like any other
            try:
                program.solve(cp.CLARABEL, max_step_fraction=step_fraction)
            except cp.SolverError:
                continue
            if power.value is not None and problem.allows(np.maximum(power.value, 0)):
                return np.maximum(power.value, 0)
    return None
