"""Problem (24) for one slot: its constraints, which are linear, and whether any powers meet them.

Gains are relative to the noise, and powers are shares of the budget.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from venueplanner.allocation.power import interior_point
from venueplanner.allocation.power.interior_point import Program
from venueplanner.allocation.stages import Pause
from venueplanner.core.values import Floats, Ints
from venueplanner.radio.rates import Links

MARGIN = 1e-6  # solvers aim this far inside each constraint, so that rounding leaves them met

MIN_RATE = "the minimum rate cannot be met"
SIC = "interference cancellation (SIC) would fail"


@dataclass(frozen=True)
class Fault:
    """Why no powers will do. `users` are positions in the links, the most at fault first."""

    constraint: str
    users: Ints


@dataclass(frozen=True)
class PowerProblem:
    links: Links
    min_rate: Floats  # of each user, within this slot

    @cached_property
    def min_sinr(self) -> Floats:
        return (1 + MARGIN) * np.expm1(np.log(2) * self.min_rate)

    @cached_property
    def constraints(self) -> tuple[Floats, Floats]:
        """rows·power ≤ limit: the budget, each minimum rate, then each pair's SIC condition."""
        links, weak = self.links, self.links.weak
        promised = self.min_sinr > 0
        rate_rows = links.interference[promised]
        rate_rows[np.arange(len(rate_rows)), promised] = (
            -links.own[promised] / self.min_sinr[promised]
        )
        # (24c), less the pair's own signals, which are the same on both sides.
        strong_gain = (1 - MARGIN) * links.own[weak - 1]
        total = np.maximum(strong_gain + links.own[weak], 1e-300)
        on_strong, on_weak = links.own[weak] / total, strong_gain / total
        sic_rows = on_strong[:, None] * links.interference[weak - 1]
        sic_rows -= on_weak[:, None] * links.interference[weak]
        sic_rows[np.arange(len(weak)), weak - 1] = 0
        rows = np.vstack([np.ones(len(links.own)), rate_rows, sic_rows])
        limit = np.concatenate([[1 - MARGIN], -np.ones(len(rate_rows)), on_weak - on_strong])
        limit[~rows.any(axis=1) & (limit == 0)] = 1  # 0 ≤ 0 has no inside
        return rows, limit

    def allows(self, power: Floats) -> bool:
        """Whether the evaluator finds every constraint met. Every solver's answer is put to it."""
        return bool(
            (power >= 0).all()
            and power.sum() <= 1
            and (self.links.rates(power) >= self.min_rate).all()
            and (self.links.sic_margins(power) >= -1e-12).all()
        )

    def settle(self, pause: Pause) -> Floats | Fault:
        """Some powers that meet every constraint, or the reason that there are none."""
        least = self._least_power()
        if isinstance(least, Fault) or not len(self.links.weak):
            return least
        rows, limit = self.constraints
        sic = slice(len(rows) - len(self.links.weak), len(rows))
        excess = rows[sic] @ least - limit[sic]
        if excess.max() <= 0:
            return least

        # One LP: the least t for which every SIC row is within t − 1 of its limit.
        give = np.zeros(len(rows))
        give[sic] = 1
        cost = np.append(np.zeros(len(least)), 1)
        program = Program(np.column_stack([rows, -give]), limit - give, cost, 0)
        x = np.append(least + (1 - least.sum()) / (100 * len(least)), 2 + excess.max())
        point = interior_point.solve(program, interior_point.point_near(program, x), pause)
        if point is None:
            return Fault(SIC, self.links.weak[[excess.argmax()]])
        power = point.primal[len(rows) : -1]
        if self.allows(power):
            return power
        return Fault(SIC, self.links.weak[_most_first(point.dual[sic])])

    def _least_power(self) -> Floats | Fault:
        """The powers that give everyone just the minimum rate. No others that do are lower."""
        links = self.links
        unheard = links.own < self.min_sinr  # even alone, with the whole budget
        if unheard.any():
            return Fault(MIN_RATE, np.flatnonzero(unheard))
        alone = self.min_sinr / np.maximum(links.own, 1e-300)
        coupling = alone[:, None] * links.interference
        try:
            power = np.linalg.solve(np.eye(len(alone)) - coupling, alone) * (alone > 0)
            if (power >= 0).all() and power.sum() <= 1 - MARGIN:
                return power
        except np.linalg.LinAlgError:
            pass
        # The powers exist when the Perron root of this matrix is at most 1. The product of its two
        # eigenvectors is how much each user adds to that root.
        load = coupling + alone[:, None]
        needs = harms = np.ones(len(alone))
        for _ in range(30):
            needs = needs / needs.sum() + load @ needs / (load @ needs).sum()
            harms = harms / harms.sum() + harms @ load / (harms @ load).sum()
        return Fault(MIN_RATE, _most_first(needs * harms))


def _most_first(blame: Floats) -> Ints:
    """Those with at least half of the largest blame."""
    order = np.argsort(-blame, kind="stable")
    return order[: max(1, np.count_nonzero(blame >= blame.max() / 2))]
