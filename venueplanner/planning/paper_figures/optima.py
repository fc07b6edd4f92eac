"""The true optima of stages 1 and 2, by trying everything. For small cases only."""

from functools import lru_cache

import numpy as np

from venueplanner.allocation.paper.main_path_rates import every_hearing
from venueplanner.allocation.paper.split_table import Splits, split_sum_rate
from venueplanner.allocation.search.schedules import groupings
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats, Ints
from venueplanner.radio.beams import array_gain, split_beam
from venueplanner.radio.channel import Channel
from venueplanner.radio.schedule import NOBODY
from venueplanner.radio.sinr import shannon, sinr

BATCH = 10_000


def best_schedule_rate(channel: Channel, settings: Settings) -> float:
    """The optimum of problem (14): every way to assign and group the users."""
    users, aps = np.arange(channel.users), np.arange(channel.aps)
    beam, signals = _beams(channel, settings), every_hearing(channel, settings)
    best = 0.0
    for group, serving, partner in _all_schedules(channel.users, channel.aps, settings.rf_chains):
        sent = (group != NOBODY).sum(axis=3)[..., None]
        radiated = (sent * beam[aps[:, None], group[..., 0], group[..., 1]]).sum(axis=2)
        received = np.einsum("skb,sbk->sk", signals[users, serving], radiated)
        own = signals[users, serving, serving] * beam[serving, users, partner, users]
        leads = channel.strength[users, serving] > channel.strength[partner, serving]
        harmless = own * (1 + (leads & (partner != NOBODY)))
        best = max(best, shannon(sinr(own, received - harmless)).sum(axis=1).max())
    return float(best)


def _beams(channel: Channel, settings: Settings) -> Floats:
    """Power gains by AP, the group's two users in either order (or NOBODY), and listener."""
    users, antennas = channel.users, settings.antennas
    beam = np.zeros((channel.aps, users + 1, users + 1, users))
    for ap, cos in enumerate(channel.main.cos_aod[:, :, 0].T):
        first, second = cos[:, None, None], cos[None, :, None]
        paired = np.abs(split_beam(cos, first, second, np.array(antennas // 2), antennas)) ** 2
        leads = channel.strength[:, ap, None, None] > channel.strength[None, :, ap, None]
        beam[ap, :-1, :-1] = np.where(leads, paired, paired.transpose(1, 0, 2))
        beam[ap, :-1, NOBODY] = array_gain(antennas, cos[:, None] - cos)
    return beam


@lru_cache(maxsize=2)
def _all_schedules(users: int, aps: int, chains: int) -> list[tuple[Ints, Ints, Ints]]:
    """In batches: the groups, and each user's AP and partner."""
    group = np.array(list(groupings(users, aps, chains)))
    serving, partner = np.empty((2, len(group), users), np.int64)
    schedule, ap, chain, place = np.nonzero(group != NOBODY)
    user = group[schedule, ap, chain, place]
    serving[schedule, user], partner[schedule, user] = ap, group[schedule, ap, chain, 1 - place]
    batches = (slice(first, first + BATCH) for first in range(0, len(group), BATCH))
    return [(group[batch], serving[batch], partner[batch]) for batch in batches]


def best_split_rate(table: Splits) -> float:
    """The optimum of problem (18). Each pair is an axis."""
    pairs, splits, users = table.pair_interference.shape
    signal: list[Floats] = list(table.signal)
    interference = table.single_interference
    for pair in range(pairs):
        axis = (splits,) + (1,) * pair
        interference = interference + table.pair_interference[pair].reshape(*axis, users)
        for place, user in enumerate(table.pair[pair]):
            signal[user] = table.pair_signal[pair, :, place].reshape(axis)
    rates = (shannon(sinr(signal[k], interference[..., k])) for k in range(users))
    return float(np.max(sum(rates)))


def polished_split_rate(table: Splits, choice: Ints) -> float:
    """Improve one pair at a time until none can be. The optimum is at least this."""
    choice, best, before = choice.copy(), split_sum_rate(table, choice), 0.0
    while best > before:
        before = best
        for pair in range(len(choice)):
            rates = []
            for choice[pair] in range(table.pair_signal.shape[1]):
                rates.append(split_sum_rate(table, choice))
            choice[pair], best = np.argmax(rates), max(rates)
    return best
