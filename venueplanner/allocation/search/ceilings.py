"""Upper bounds on each objective, for many schedules at once. They let the exhaustive search prune.

A ceiling is −∞ where no powers are allowed, and +∞ where the gains are not known.
"""

from typing import NamedTuple

import numpy as np

from venueplanner.allocation.objectives import MAX_MIN, PROPORTIONAL, Objective
from venueplanner.core.values import Bools, Floats, Ints
from venueplanner.radio.sinr import shannon, sinr, sinr_for

STEPS = 40
LEAST_SINR = 1e-12  # a user with less has no rate to speak of


class Cases(NamedTuple):
    """As in `radio.sinr.Links`, with a last axis for the cases."""

    own: Floats  # (users, cases)
    interference: Floats  # (users, users, cases)
    leads: Bools  # (users, cases): the strong and single users

    def only(self, kept: Ints) -> "Cases":
        return Cases(self.own[:, kept], self.interference[:, :, kept], self.leads[:, kept])

    def heard(self, power: Floats) -> Floats:
        return np.einsum("kjc,jc->kc", self.interference, power)


def ceilings(cases: Cases, objective: Objective, min_rate: float, to_beat: float) -> Floats:
    """No allowed powers give the objective more. A ceiling under `to_beat` is not made tighter."""
    min_sinr = float(sinr_for(np.array(min_rate)))
    with np.errstate(all="ignore"):
        if objective.fairness:
            ceiling = _tightened(cases, objective, min_sinr, to_beat)
        else:
            ceiling = _of_the_sum(cases)
        ceiling[(min_sinr / cases.own).sum(axis=0) > 1.001] = -np.inf
    ceiling[(cases.own == 0).any(axis=0)] = -np.inf
    return np.where(np.isnan(ceiling), np.inf, 1.000001 * ceiling)


def _of_the_sum(cases: Cases) -> Floats:
    """SIC keeps a pair's rate under what its strong user would get from the chain's whole power.

    Without interference, any price λ on power then bounds the sum, by weak duality:
    λ + Σ max_p (log(1 + G·p) − λ·p). 1/λ is taken near the water level.
    """
    level = (1 + (np.minimum(1 / cases.own, 1) * cases.leads).sum(axis=0)) / cases.leads.sum(axis=0)
    snr = np.maximum(level * cases.own, 1)
    return (1 / level + ((np.log(snr) - 1 + 1 / snr) * cases.leads).sum(axis=0)) / np.log(2)


def _tightened(cases: Cases, objective: Objective, min_sinr: float, to_beat: float) -> Floats:
    """Any powers give a ceiling: the nearer to the best, the tighter. SIC is ignored."""
    step = {PROPORTIONAL: _proportional_step, MAX_MIN: _max_min_step}[objective]
    ceiling, hopeful = np.full(cases.own.shape[1], np.inf), np.arange(cases.own.shape[1])
    power = np.full(cases.own.shape, 1 / len(cases.own))
    for _ in range(STEPS):
        bound, power = step(cases, power, min_sinr)
        ceiling[hopeful] = np.fmin(ceiling[hopeful], bound)
        kept = np.flatnonzero(ceiling[hopeful] > to_beat)
        if len(kept) < 0.8 * len(hopeful):
            cases, power, hopeful = cases.only(kept), power[:, kept], hopeful[kept]
        power /= power.sum(axis=0)
    return ceiling


def _max_min_step(cases: Cases, power: Floats, min_sinr: float) -> tuple[Floats, Floats]:
    """At powers that use the whole budget, the highest SINR is at least the best lowest one.

    That is the Collatz-Wielandt bound. The next powers move towards equal SINRs.
    """
    ratio = sinr(cases.own * power, cases.heard(power))
    return shannon(ratio.max(axis=0)), power * ratio**-0.5


def _proportional_step(cases: Cases, power: Floats, min_sinr: float) -> tuple[Floats, Floats]:
    """Σ log(rate) is concave in log p, so it lies under its tangent plane, whose gradient is g.

    Within the budget the plane is highest with p in proportion to g where g is positive, and at
    the least that a user needs elsewhere. The next powers move towards g ∝ p.
    """
    heard = cases.heard(power)
    ratio = sinr(cases.own * power, heard)
    rate = shannon(ratio)
    pull = ratio / (1 + ratio) / (np.log(2) * rate)
    price = np.einsum("kjc,kc->jc", cases.interference, pull / (heard + 1))
    gradient = pull - power * price
    rising = np.maximum(gradient, 0)
    top = np.where(rising > 0, rising / rising.sum(axis=0), max(min_sinr, LEAST_SINR) / cases.own)
    ceiling = np.exp((np.log(rate) + gradient * np.log(top / power)).mean(axis=0))
    return ceiling, pull / (price + (pull / (heard + 1)).sum(axis=0))
