"""Who goes in which round."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from venueplanner.allocation.stages import Pause
from venueplanner.core.settings import Settings
from venueplanner.core.values import Ints
from venueplanner.radio.channel import Channel
from venueplanner.radio.sinr import sinr

PASSES = 2
MOST_ROUNDS_TOGETHER = 12  # the work for each user grows with this
MOST_USERS_TOGETHER = 3_000  # and the memory with the square of this

Item = TypeVar("Item")
Singles = NDArray[np.float32]  # precise enough to choose by, and several times as fast


def in_reach(channel: Channel) -> Ints:
    """The users with a path to some AP, by their strongest AP and then strongest first."""
    best = channel.strength.max(axis=1)
    order = np.lexsort((-best, channel.strength.argmax(axis=1)))
    return order[best[order] > 0]


def like_mixes(order: Ints, count: int) -> list[Ints]:
    """Dealt like cards from `in_reach`, so that each round has its share of every kind of user."""
    return [np.sort(order[first::count]) for first in range(count)]


class Block(NamedTuple):
    """Users who are shared out among some of the rounds."""

    users: Ints
    rounds: int


def blocks_of(channel: Channel, count: int) -> list[Block]:
    """Like mixes of everyone in reach, for `count` rounds in all. The weakest comes first."""
    order = in_reach(channel)
    mixes = like_mixes(order, count)
    together = min(MOST_ROUNDS_TOGETHER, MOST_USERS_TOGETHER // len(mixes[0]))
    blocks = [
        Block(np.concatenate([mixes[number] for number in numbers]), len(numbers))
        for numbers in np.array_split(np.arange(count), -(-count // together))
    ]
    return weakest_first(channel, blocks, lambda block: block.users)


def weakest_first(
    channel: Channel, items: list[Item], users_of: Callable[[Item], Ints]
) -> list[Item]:
    return sorted(items, key=lambda item: channel.strength[users_of(item)].max(axis=1).min())


def kept_apart(channel: Channel, block: Block, settings: Settings, pause: Pause) -> list[Ints]:
    """The block's rounds, such that users who would interfere take turns.

    Users are lined up by their strongest AP and their direction from it. Each hand of as many
    neighbours as there are rounds gives one to each round. Which goes where is an assignment
    problem, solved hand by hand for the highest Σ log(1 + SINR). That takes each user alone on a
    chain of its strongest AP, on main paths and at equal powers.
    """
    from scipy.optimize import linear_sum_assignment  # slow to import

    users, count = block
    home = channel.strength[users].argmax(axis=1)
    order = users[np.lexsort((channel.main.cos_aod[users, home, 0], home))]
    if count == 1:
        return [np.sort(order)]
    heard = _heard(channel.main.take(order), -(-len(order) // count), settings, pause)
    signal = heard.diagonal().copy()
    np.fill_diagonal(heard, 0)
    sent = np.ascontiguousarray(heard.T)
    member = np.zeros((len(order), count), np.float32)  # 1 in each placed user's round
    interference = np.zeros(len(order), np.float32)  # within that round
    for first in [*range(0, len(order), count)] * PASSES:
        pause()
        hand = slice(first, first + count)
        interference -= ((member[hand] @ member.T) * sent[hand]).sum(axis=0)
        np.maximum(interference, 0, out=interference)
        member[hand] = 0
        now, beside = (np.log1p(sinr(signal, interference + more)) for more in (0, sent[hand]))
        would_hear = heard[hand] @ member
        gain = np.log1p(sinr(signal[hand, None], would_hear)) - (now - beside) @ member
        user, chosen = linear_sum_assignment(gain, maximize=True)
        member[first + user, chosen] = 1
        interference += ((member[hand] @ member.T) * sent[hand]).sum(axis=0)
        interference[hand] = would_hear[user, chosen]
    return [np.sort(order[member[:, number] > 0]) for number in range(count)]


def _heard(main: Channel, size: int, settings: Settings, pause: Pause) -> Singles:
    """(listener, signal): what each user would hear of each other's beam, over the noise."""
    home = main.strength.argmax(axis=1)
    cos_aod, cos_aoa = (cos[:, :, 0].astype(np.float32) for cos in (main.cos_aod, main.cos_aoa))
    aim_cos = cos_aoa[np.arange(main.users), home, None]
    snr = settings.total_power_w / size / settings.noise_w
    through = snr * main.strength * _array_gain(settings.device_antennas, cos_aoa - aim_cos)
    through = np.minimum(through, 1e25).astype(np.float32)
    heard = np.empty((main.users, main.users), np.float32)
    for ap in np.unique(home):
        pause()
        own = np.flatnonzero(home == ap)  # which are side by side
        beams = _array_gain(settings.antennas, cos_aod[:, ap, None] - cos_aod[own, ap])
        heard[:, own[0] : own[-1] + 1] = through[:, ap, None] * beams
    return heard


def _array_gain(elements: int, cos_gap: Singles) -> Singles:
    """`radio.beams.array_gain`, in single precision."""
    half_rad = np.abs(cos_gap)
    half_rad = np.maximum(np.minimum(half_rad, 2 - half_rad), 1e-9) * np.float32(np.pi / 2)
    return (np.sin(elements * half_rad) / np.sin(half_rad)) ** 2 / elements
