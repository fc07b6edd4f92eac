"""The one definition of the signal-to-interference-and-noise ratio (SINR), and of a user's rate.

Every power here is relative to the noise. The searches' kernels compile `sinr` itself.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from venueplanner.core.values import ArrayValue, Floats, Ints

Power = TypeVar("Power", float, NDArray[Any])


def sinr(signal: Power, interference: Power) -> Power:
    """S / (I + 1)."""
    return signal / (interference + 1)


def shannon(ratio: Floats) -> Floats:
    """log₂(1 + SINR), in bit/s/Hz."""
    return np.log1p(ratio) / np.log(2)


def sinr_for(rate: Floats) -> Floats:
    """2^rate − 1, the inverse of `shannon`."""
    return np.expm1(np.log(2) * rate)


@dataclass(frozen=True, eq=False)
class Links(ArrayValue):
    """What each user hears of each user's signal, in the order of `Schedule.users`.

    A weak user comes straight after its strong partner. Powers p are shares of the budget, shaped
    (users,), and G is `gain`.
    """

    gain: Floats  # (listener, signal): the SNR if that signal had the whole budget
    weak: Ints  # positions of the weak users

    @property
    def own(self) -> Floats:
        return self.gain.diagonal()

    @cached_property
    def interference(self) -> Floats:
        """`gain` without the listener's own signal, or the one that it cancels."""
        gain = self.gain.copy()
        np.fill_diagonal(gain, 0)
        gain[self.weak - 1, self.weak] = 0
        return gain

    def sinr(self, power: Floats) -> Floats:
        """G_kk·p_k / (Σ_j G_kj·p_j + 1) for each user k: the paper's (7) to (10).

        j is every other user, on any AP, but for the weak partner of a strong user k.
        """
        return sinr(self.own * power, self.interference @ power)

    def rates(self, power: Floats) -> Floats:
        return shannon(self.sinr(power))

    def sic_margins(self, power: Floats) -> Floats:
        """log₂(1 + G_ss·p_w / (Σ_{j≠w} G_sj·p_j + 1)) − rate_w, for each pair of users s and w.

        The first term is the rate at which the strong user can decode the weak one, (11).
        Successive interference cancellation (SIC) works when the margin is not negative, (12).
        """
        strong = self.weak - 1
        own = self.own[strong]
        rest = own * power[strong] + self.interference[strong] @ power
        return shannon(sinr(own * power[self.weak], rest)) - self.rates(power)[self.weak]
