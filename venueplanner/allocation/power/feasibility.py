"""Whether any powers meet a slot's constraints, and if none do, who is most at fault."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from venueplanner.allocation.power import interior_point
from venueplanner.allocation.power.interior_point import Program
from venueplanner.allocation.power.problem import MARGIN, PowerProblem
from venueplanner.allocation.stages import Pause
from venueplanner.core.values import Floats, Ints

OUT_OF_REACH = "every AP within reach is full"
MIN_RATE = "the minimum rate cannot be met"
SIC = "interference cancellation (SIC) would fail"


@dataclass(frozen=True)
class Fault:
    """Why no powers will do. `users` are positions in the links, the most at fault first."""

    constraint: str
    users: Ints


class _Optimum(NamedTuple):
    x: Floats
    dual: Floats  # of each row


def settle(problem: PowerProblem, pause: Pause) -> Floats | Fault:
    """Some powers that meet every constraint, or the reason that there are none."""
    own = problem.links.own
    if not own.all():
        return Fault(OUT_OF_REACH, np.flatnonzero(own == 0))
    if (unheard := own < problem.min_sinr).any():  # even alone, with the whole budget
        return Fault(MIN_RATE, np.flatnonzero(unheard))
    if (least := least_power(problem)) is None:
        return Fault(MIN_RATE, _most_first(_blame_for_rates(problem)))
    return with_cancellation(problem, least, pause)


def least_power(problem: PowerProblem) -> Floats | None:
    """p = (1 − D·F)⁻¹·D·1, which gives everyone just the minimum rate, if the budget allows it.

    D = diag(min_sinr / own), and F is the interference. No powers that meet the rates are lower.
    """
    alone, coupling = _needs(problem)
    try:
        power = np.linalg.solve(np.eye(len(alone)) - coupling, alone) * (alone > 0)
    except np.linalg.LinAlgError:
        return None
    return power if (power >= 0).all() and power.sum() <= 1 - MARGIN else None


def with_cancellation(problem: PowerProblem, least: Floats, pause: Pause) -> Floats | Fault:
    """`least`, or other powers where it breaks a SIC condition.

    One LP settles it: the least t for which every SIC row is within t − 1 of its limit.
    """
    weak = problem.links.weak
    if not len(weak):
        return least
    rows, limit = problem.constraints
    sic = slice(len(rows) - len(weak), len(rows))
    excess = rows[sic] @ least - limit[sic]
    if excess.max() <= 0:
        return least

    give = np.zeros(len(rows))
    give[sic] = 1
    cost = np.append(np.zeros(len(least)), 1)
    program = Program(np.column_stack([rows, -give]), limit - give, cost, 0)
    near = np.append(least + (1 - least.sum()) / (100 * len(least)), 2 + excess.max())
    optimum = _by_interior_point(program, near, pause) or _by_highs(program)
    if optimum is None:
        return Fault(SIC, weak[[excess.argmax()]])
    if problem.allows(power := optimum.x[:-1]):
        return power
    return Fault(SIC, weak[_most_first(optimum.dual[sic])])


def _by_interior_point(program: Program, near: Floats, pause: Pause) -> _Optimum | None:
    point = interior_point.solve(program, interior_point.point_near(program, near), pause)
    rows = len(program.rows)
    return None if point is None else _Optimum(point.primal[rows:], point.dual[:rows])


def _by_highs(program: Program) -> _Optimum | None:
    """Slower, and it cannot be cancelled, so it is the fallback."""
    from scipy.optimize import linprog  # slow to import

    # HiGHS's tolerances are absolute, so each power is scaled by the largest gain on it.
    scale = np.abs(program.rows).max(axis=0)
    answer = linprog(program.cost / scale, program.rows / scale, program.limit, method="highs")
    return _Optimum(answer.x / scale, -answer.ineqlin.marginals) if answer.success else None


def _needs(problem: PowerProblem) -> tuple[Floats, Floats]:
    """D·1, the power that each user would need alone, and D·F."""
    alone = problem.min_sinr / np.maximum(problem.links.own, 1e-300)
    return alone, alone[:, None] * problem.links.interference


def _blame_for_rates(problem: PowerProblem) -> Floats:
    """How much each user adds to the Perron root of D·F + D·1·1ᵀ, which must be at most 1.

    That is the product of the root's two eigenvectors, found here by power iteration.
    """
    alone, coupling = _needs(problem)
    load = coupling + alone[:, None]
    needs = harms = np.ones(len(alone))
    for _ in range(30):
        more_needs, more_harms = load @ needs, harms @ load
        needs = needs / needs.sum() + more_needs / more_needs.sum()
        harms = harms / harms.sum() + more_harms / more_harms.sum()
    return needs * harms


def _most_first(blame: Floats) -> Ints:
    """Those with at least half of the largest blame."""
    order = np.argsort(-blame, kind="stable")
    return order[: max(1, np.count_nonzero(blame >= blame.max() / 2))]
