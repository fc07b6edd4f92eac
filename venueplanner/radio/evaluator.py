"""The one evaluator, from a schedule to its links: every reported rate comes from here."""

import numpy as np

from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats
from venueplanner.radio.channel import Channel
from venueplanner.radio.precoder import effective_channel, zero_forcing
from venueplanner.radio.schedule import NOBODY, Schedule
from venueplanner.radio.sinr import Links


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
        """|h_kᵀ·g_n|² · P / σ², shaped (users k of the channel, users of the AP).

        h_k is the effective channel, g_n the precoder of the chain that carries the AP's user,
        P the power budget and σ² the noise.
        """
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
