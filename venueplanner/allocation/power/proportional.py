"""The powers with the highest Σ log(rate), by a primal-dual interior-point method.

The cost f = −Σ log(rate_k) is convex in x = log p, as are the budget and the minimum rates. So this
is the true optimum, unless a SIC condition binds; then it is a local one. DC steps reach the same
point, but crawl where a pair's powers are far apart.

The constraints stay linear in p. Each step is dp = p·d, with d from Newton's equations.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from venueplanner.allocation.power.problem import PowerProblem, Unsolved
from venueplanner.allocation.stages import Pause
from venueplanner.core.values import Floats

MAX_STEPS = 200
SOLVED = 1e-8  # the barrier, and what a step promises to gain for each user


class _Point(NamedTuple):
    """Also a step from one. `slack` and `dual` have an entry for each row, then for each power."""

    power: Floats
    slack: Floats
    dual: Floats


def climb(problem: PowerProblem, at: Floats, pause: Pause) -> Iterator[Floats]:
    """The steps that meet the constraints. The start is uniform power, and `at` is ignored."""
    rows, limit = problem.constraints
    users = rows.shape[1]
    power = np.full(users, 0.9 / users)
    room = np.maximum(limit - rows @ power, 0.1 * (np.abs(rows) @ power + np.abs(limit)))
    barrier, slack = 0.05, np.concatenate([room, power])
    point = _Point(power, slack, barrier / slack)
    for _ in range(MAX_STEPS):
        pause()
        with np.errstate(all="ignore"):  # a step that is not finite ends in Unsolved
            step, slope = _newton_step(problem, point, barrier)
            point, length = _along(problem, point, step, barrier, slope)
        if allowed := problem.allows(point.power):
            yield point.power
        if length > 0.5 and abs(slope) < 10 * barrier * users:  # near enough to the central path
            if barrier <= SOLVED and allowed:
                return
            barrier = max(barrier / 10, SOLVED)
    raise Unsolved


def _cost(problem: PowerProblem, power: Floats) -> float:
    return float(-np.log(problem.mean_rates(power)).sum())


def _derivatives(problem: PowerProblem, power: Floats) -> tuple[Floats, Floats]:
    """The gradient of f in x, and a positive semidefinite stand-in for its curvature in d.

    With Q_kj the share of user k's interference and noise that is user j's, ∂log SINR / ∂x = 1 − Q.
    The true curvature is the Hessian in x less diag(gradient). The gradient's positive entries are
    left out of that, as they could make it indefinite.
    """
    links = problem.links
    heard = links.interference * power
    shares = heard / (heard.sum(axis=1) + 1)[:, None]
    ratio = links.sinr(power)
    # −df/ds and d²f/ds² for each user, where s = log SINR.
    pull = problem.time_on * ratio / (1 + ratio) / (np.log(2) * problem.mean_rates(power))
    bend = np.maximum(pull * (pull - 1 / (1 + ratio)), 0)
    harm = pull @ shares
    gradient = harm - pull
    across = np.eye(len(power)) - shares
    curvature = across.T @ (bend[:, None] * across) - shares.T @ (pull[:, None] * shares)
    return gradient, curvature + np.diag(np.maximum(harm, pull))


def _newton_step(problem: PowerProblem, point: _Point, barrier: float) -> tuple[_Point, float]:
    """The step towards slack × dual = barrier, and the slope of the barrier function along it."""
    rows, limit = problem.constraints
    power, slack, dual = point
    gradient, matrix = _derivatives(problem, power)
    scaled, missed, m = rows * power, limit - rows @ power - slack[: len(rows)], len(rows)
    stiffness = dual / slack
    weighted = np.sqrt(stiffness[:m, None]) * scaled
    matrix += weighted.T @ weighted + np.diag(dual[m:] * power)
    matrix[np.diag_indices_from(matrix)] *= 1 + 1e-13
    force = barrier - gradient - (barrier / slack[:m] - stiffness[:m] * missed) @ scaled
    try:
        relative = cho_solve(cho_factor(matrix, check_finite=False), force, check_finite=False)
    except np.linalg.LinAlgError:
        raise Unsolved from None
    more_slack = np.concatenate([missed - scaled @ relative, power * relative])
    step = _Point(power * relative, more_slack, barrier / slack - dual - stiffness * more_slack)
    return step, float(gradient @ relative - barrier * (more_slack / slack).sum())


def _along(
    problem: PowerProblem, point: _Point, step: _Point, barrier: float, slope: float
) -> tuple[_Point, float]:
    """Go as far as keeps all positive, and lowers the barrier function plus a fine on misses."""
    rows, limit = problem.constraints
    missed = limit - rows @ point.power - point.slack[: len(rows)]
    fine = 2 * float(np.abs(missed) @ np.abs(point.dual + step.dual)[: len(rows)])

    def merit(length: float) -> float:
        logs = np.log(point.slack + length * step.slack).sum()
        cost = _cost(problem, point.power + length * step.power)
        return float(cost - barrier * logs + (1 - length) * fine)

    length, before = _longest(point.slack, step.slack), merit(0)
    while not merit(length) <= before + 0.01 * length * (slope - fine) + 1e-12 * len(point.power):
        if not (length := length / 2) > 1e-12:
            raise Unsolved
    dual = point.dual + _longest(point.dual, step.dual) * step.dual
    return _Point(
        point.power + length * step.power, point.slack + length * step.slack, dual
    ), length


def _longest(positive: Floats, step: Floats) -> float:
    return 0.99 / max(0.99, float((-step / positive).max()))
