"""Every way to put a few users on chains."""

import itertools
from collections.abc import Iterator

import numpy as np

from venueplanner.core.settings import Settings
from venueplanner.core.values import Ints
from venueplanner.radio.channel import Channel
from venueplanner.radio.schedule import NOBODY, Schedule


def schedules(channel: Channel, settings: Settings) -> Iterator[Schedule]:
    """Every grouping, in decoding order and with even splits."""
    chains = min(settings.rf_chains, channel.users)
    split = np.full((channel.aps, chains), settings.antennas // 2)
    ap = np.arange(channel.aps)[:, None, None]
    for user in groupings(channel.users, channel.aps, chains):
        strength = np.where(user == NOBODY, -1, channel.strength[user, ap])
        yield Schedule(
            np.where(strength[..., :1] >= strength[..., 1:], user, user[..., ::-1]), split
        )


def groupings(users: int, aps: int, chains: int) -> Iterator[Ints]:
    """Every way to put all the users on chains, shaped as in a Schedule. Chains are all alike."""
    user, used = np.full((aps, chains, 2), NOBODY), [0] * aps

    def place(waiting: list[int]) -> Iterator[Ints]:
        if not waiting:
            yield user.copy()
        elif len(waiting) <= 2 * (aps * chains - sum(used)):
            first, *others = waiting
            for ap, other in itertools.product(range(aps), [NOBODY, *others]):
                if used[ap] < chains:
                    user[ap, used[ap]] = first, other
                    used[ap] += 1
                    yield from place([each for each in others if each != other])
                    used[ap] -= 1
                    user[ap, used[ap]] = NOBODY

    return place(list(range(users)))
