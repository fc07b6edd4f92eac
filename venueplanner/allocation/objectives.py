"""What an allocation maximises. Each search and each power solver is given one of these."""

import math
from dataclasses import dataclass

import numpy as np

from venueplanner.core.values import Floats


@dataclass(frozen=True)
class Objective:
    """One of the α-fair family, which maximises Σ rate^(1−α) / (1−α) over the users.

    α = 0 is the sum of the rates, α → 1 the sum of their logarithms, and α → ∞ the lowest rate.
    """

    name: str  # as in Settings.objective
    measure: str  # what `value` gives
    fairness: float  # α

    def mean(self, rates: Floats) -> float:
        """The rate that, given to every user, would do as well. 0 with no users."""
        if not len(rates):
            return 0.0
        if self.fairness == 0:
            return float(rates.mean())
        if self.fairness == math.inf or rates.min() <= 0:
            return float(rates.min())
        return float(np.exp(np.log(rates).mean()))

    def value(self, rates: Floats) -> float:
        """The figure to maximise, in the unit of `rates`."""
        return self.mean(rates) if self.fairness else float(rates.sum())


SUM = Objective("sum", "Sum rate", 0.0)
PROPORTIONAL = Objective("proportional", "Geometric mean rate", 1.0)
MAX_MIN = Objective("max-min", "Lowest rate", math.inf)

BY_NAME = {objective.name: objective for objective in (SUM, PROPORTIONAL, MAX_MIN)}
