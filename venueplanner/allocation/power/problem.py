"""Problem (24) for one slot: its constraints, which are all linear in the powers.

Gains are relative to the noise, and the powers p are shares of the budget.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from venueplanner.core.values import Floats
from venueplanner.radio.sinr import Links, sinr_for

MARGIN = 1e-6  # solvers aim this far inside each constraint, so that rounding leaves them met


class Unsolved(Exception):
    """A solver gave up, or gave powers that break a constraint."""


@dataclass(frozen=True)
class PowerProblem:
    """Arrays have an entry for each user of the links."""

    links: Links
    min_rate: Floats  # within this slot
    # The objective sees `elsewhere + time_on × rate`: the user's mean over its round's slots.
    time_on: Floats | float = 1.0
    elsewhere: Floats | float = 0.0

    def mean_rates(self, power: Floats) -> Floats:
        return self.elsewhere + self.time_on * self.links.rates(power)

    @cached_property
    def min_sinr(self) -> Floats:
        return (1 + MARGIN) * sinr_for(self.min_rate)

    @cached_property
    def constraints(self) -> tuple[Floats, Floats]:
        """rows·p ≤ limit. With G the links' gains, and I_k = Σ_j interference_kj·p_j, they are

        the budget       Σ p ≤ 1
        minimum rates    I_k + 1 ≤ G_kk·p_k / min_sinr_k
        SIC, last        (I_s + 1) / G_ss ≤ (I_w − G_ws·p_s + 1) / G_ww, for each pair s, w
        """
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
