"""The one evaluator: every reported rate comes from here."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from venueplanner.core.settings import Settings
from venueplanner.core.values import ArrayValue, Floats, Ints
from venueplanner.radio.channel import Channel
from venueplanner.radio.precoder import effective_channel, zero_forcing
from venueplanner.radio.schedule import NOBODY, Schedule


@dataclass(frozen=True, eq=False)
class Links(ArrayValue):
    """What each user hears of each user's signal, in the order of `Schedule.users`.

    A weak user comes straight after its strong partner. Powers are shares of the budget.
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
        """Equations (7) to (10)."""
        return self.own * power / (self.interference @ power + 1)

    def rates(self, power: Floats) -> Floats:
        return shannon(self.sinr(power))

    def sic_margins(self, power: Floats) -> Floats:
        """For each pair, the rate at which the strong user decodes the weak one, (11), less the
        weak user's own rate. Cancellation works when it is not negative, (12)."""
        strong = self.weak - 1
        own = self.own[strong]
        noise = own * power[strong] + self.interference[strong] @ power + 1
        return shannon(own * power[self.weak] / noise) - self.rates(power)[self.weak]


def shannon(sinr: Floats) -> Floats:
    return np.log1p(sinr) / np.log(2)


class Evaluator:
    """The links of any schedule on one channel, through zero forcing or the analog beams alone.

    It remembers its last few APs, since a search changes few of them at a time.
    """

    def __init__(self, channel: Channel, settings: Settings, *, precoded: bool = True) -> None:
        self.channel, self.settings, self._precoded = channel, settings, precoded
        self._serving = np.full(channel.users, NOBODY)
        self._known: dict[tuple[int, bytes, bytes], Floats] = {}

    def links(self, schedule: Schedule) -> Links:
        serving, _, place = schedule.places()
        users = schedule.users()
        if (self._serving[users] != serving).any():  # a combiner has turned
            self._serving[users] = serving
            self._known.clear()
        gain = np.empty((len(users), len(users)))
        for ap in np.unique(serving):
            gain[:, serving == ap] = self._heard_from(schedule, ap)[users]
        return Links(gain, np.flatnonzero(place))

    def _heard_from(self, schedule: Schedule, ap: int) -> Floats:
        """Shaped (users of the channel, users of the AP)."""
        key = (ap, schedule.user[ap].tobytes(), schedule.split[ap].tobytes())
        if (gain := self._known.pop(key, None)) is None:
            everyone = np.arange(self.channel.users)
            field = effective_channel(
                self.channel, schedule, ap, everyone, self._serving, self.settings
            )
            own, place = schedule.on(ap)
            if self._precoded:
                field = field @ zero_forcing(field[own], place)
            snr = self.settings.total_power_w / self.settings.noise_w
            gain = snr * np.abs(field[:, np.cumsum(place == 0) - 1]) ** 2
        self._known[key] = gain
        if len(self._known) > 4 * self.channel.aps:
            del self._known[next(iter(self._known))]
        return gain


def main_path_sum_rate(channel: Channel, schedule: Schedule, settings: Settings) -> float:
    """The objective of stages 1 and 2: main paths, equal powers and no precoder."""
    links = Evaluator(channel.main, settings, precoded=False).links(schedule)
    return float(links.rates(np.full(channel.users, 1 / channel.users)).sum())
