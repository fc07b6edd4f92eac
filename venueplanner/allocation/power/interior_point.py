"""A dense primal-dual interior-point solver for the programs of stage 3.

    minimise  cost·x − Σ log s[:logs]   where  s = limit − rows·x ≥ 0  and  x ≥ 0

With no logarithms this is an LP. A logarithm is a constraint whose slack times its dual tends to 1
and not to 0, so Mehrotra's predictor-corrector method serves for both. A general solver spends
longer on reading a problem this small than this one takes to solve it.
"""

import math
from typing import NamedTuple

import numpy as np

from venueplanner.allocation.stages import Pause
from venueplanner.core.compiled import kernel, part
from venueplanner.core.values import Floats

MAX_STEPS = 120
SLICE = 300_000_000  # Newton steps × variables³, which takes about 30 ms
BAND = 64  # rows of the normal matrix at a time: only its upper triangle is needed
SOLVED_GAP = 1e-9  # the mean of slack × dual at which a program is solved
RESTART_GAP = 1e-3  # and at which a point is still central enough to start a similar program
RUNNING, SOLVED, FAILED = range(3)


class Program(NamedTuple):
    rows: Floats
    limit: Floats
    cost: Floats
    logs: int


class Point(NamedTuple):
    """Each row of `rows` has an entry, and after them each variable."""

    primal: Floats  # s, then x
    dual: Floats


def point_near(program: Program, x: Floats) -> Point:
    """A start at positive `x`, which need not be feasible."""
    size = np.abs(program.rows) @ x + np.abs(program.limit)
    primal = np.concatenate([np.maximum(program.limit - program.rows @ x, 0.1 * size), x])
    return Point(primal, 1 / primal)


def solve(program: Program, start: Point, pause: Pause) -> Point | None:
    """The optimum, or None. `start` becomes a good start for the same program at a similar cost."""
    point = Point(start.primal.copy(), start.dual.copy())
    batch = min(MAX_STEPS, max(1, SLICE // len(program.cost) ** 3))
    for _ in range(0, MAX_STEPS, batch):
        if (status := _advance(program, point, start, batch)) != RUNNING:
            return point if status == SOLVED else None
        pause()
    return None


@kernel
def _advance(program: Program, point: Point, restart: Point, steps: int) -> int:
    rows, logs = program.rows, program.logs
    primal, dual = point
    m, n = rows.shape
    scaled, factor, weight = np.empty((n, m)), np.empty((n, n)), np.empty(m)
    columns = rows.T.copy()
    residual, target = np.empty(m + n), np.empty(m + n)
    move = Point(np.empty(m + n), np.empty(m + n))
    for _ in range(steps):
        gap = _gap(point, move, 0.0, logs)
        error = _residuals(program, point, residual)
        if not math.isfinite(gap + error):
            return FAILED
        if gap < SOLVED_GAP and error < 1e-7:
            return SOLVED
        if gap > RESTART_GAP:
            for i in range(m + n):
                restart.primal[i], restart.dual[i] = primal[i], dual[i]

        for i in range(m):
            weight[i] = math.sqrt(dual[i] / primal[i])
        for j in range(n):
            for i in range(m):
                scaled[j, i] = weight[i] * columns[j, i]
        for first in range(0, n, BAND):
            band = np.dot(scaled[first : first + BAND], scaled[first:].T)
            for j in range(len(band)):
                for k in range(n - first):
                    factor[first + j, first + k] = band[j, k]
        for j in range(n):
            factor[j, j] += dual[m + j] / primal[m + j]
        _cholesky(factor)

        for i in range(m + n):
            target[i] = (1.0 if i < logs else 0.0) - primal[i] * dual[i]
        length = _newton(rows, factor, point, residual, target, move)
        centre = max(gap * min(_gap(point, move, min(length, 1.0), logs) / gap, 1.0) ** 3, 1e-10)
        for i in range(m + n):
            bend = min(length, 1.0) * move.primal[i] * move.dual[i]
            target[i] += (0.0 if i < logs else centre) - bend
        length = min(0.995 * _newton(rows, factor, point, residual, target, move), 1.0)
        for i in range(m + n):
            primal[i] += length * move.primal[i]
            dual[i] += length * move.dual[i]
    return RUNNING


@part
def _gap(point: Point, move: Point, length: float, logs: int) -> float:
    """The mean of slack × dual over the constraints, `length` along `move`."""
    total = 0.0
    for i in range(logs, len(point.primal)):
        primal, dual = point.primal[i], point.dual[i]
        if length > 0:
            primal, dual = primal + length * move.primal[i], dual + length * move.dual[i]
        total += primal * dual
    return total / (len(point.primal) - logs)


@kernel
def _residuals(program: Program, point: Point, out: Floats) -> float:
    """Write the primal residuals, then the dual ones. Return the largest relative error."""
    rows, limit, cost, logs = program
    primal, dual = point
    m, n = rows.shape
    used, price = np.dot(rows, primal[m:]), np.dot(dual[:m], rows)
    error = 0.0
    for i in range(m):
        out[i] = limit[i] - used[i] - primal[i]
        error = max(error, abs(out[i]) / (abs(limit[i]) + primal[i] + 1))
        if i < logs:
            error = max(error, 1e-2 * abs(primal[i] * dual[i] - 1))
    for j in range(n):
        out[m + j] = cost[j] + price[j] - dual[m + j]
        error = max(error, 1e-2 * abs(out[m + j]) * primal[m + j])
    return error


@kernel
def _newton(
    rows: Floats, factor: Floats, point: Point, residual: Floats, target: Floats, move: Point
) -> float:
    """Write the step that changes each slack × dual by `target`. Return how far it may go."""
    primal, dual = point
    m, n = rows.shape
    for i in range(m):
        move.dual[i] = (target[i] - dual[i] * residual[i]) / primal[i]
    pull = np.dot(move.dual[:m], rows)
    step = move.primal[m:]
    for j in range(n):
        step[j] = target[m + j] / primal[m + j] - residual[m + j] - pull[j]
    for j in range(n):
        step[j] /= factor[j, j]
        for k in range(j + 1, n):
            step[k] -= factor[j, k] * step[j]
    for j in range(n - 1, -1, -1):
        rest = step[j]
        for k in range(j + 1, n):
            rest -= factor[j, k] * step[k]
        step[j] = rest / factor[j, j]
    used = np.dot(rows, step)
    shrink = 1e-9
    for i in range(m + n):
        if i < m:
            move.primal[i] = residual[i] - used[i]
        move.dual[i] = (target[i] - dual[i] * move.primal[i]) / primal[i]
        shrink = max(shrink, -move.primal[i] / primal[i], -move.dual[i] / dual[i])
    return 1 / shrink


@part
def _cholesky(matrix: Floats) -> None:
    """Leave U of UᵀU in the upper triangle.

    Near the optimum, rounding can eat a pivot. LAPACK would stop; this holds that variable still.
    """
    for j in range(len(matrix)):
        row, whole = matrix[j, j:], matrix[j, j]
        for i in range(0, j - 3, 4):  # four rows at a time, to write this one less often
            a, b, c, d = matrix[i, j:], matrix[i + 1, j:], matrix[i + 2, j:], matrix[i + 3, j:]
            on_a, on_b, on_c, on_d = a[0], b[0], c[0], d[0]
            for k in range(len(row)):
                row[k] -= on_a * a[k] + on_b * b[k] + on_c * c[k] + on_d * d[k]
        for i in range(j - j % 4, j):
            above, weight = matrix[i, j:], matrix[i, j]
            for k in range(len(row)):
                row[k] -= weight * above[k]
        root = math.sqrt(row[0]) if row[0] > 1e-15 * whole else 1e100
        for k in range(len(row)):
            row[k] /= root
        row[0] = root
