"""Giving APs the channels that interfere least."""

import math
from dataclasses import replace

import numpy as np

from venueplanner.blockage.checks import check_aps
from venueplanner.capacity.audience import Audience, Stream, active_count
from venueplanner.capacity.house import House, Tick
from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress, Step, silent
from venueplanner.core.settings import Settings
from venueplanner.core.values import Bools, Floats, Ints
from venueplanner.propagation.tracer import Tracer, tracer_for
from venueplanner.venue.aims import aims_of
from venueplanner.venue.model import Venue

_TRIAL_USERS, _TRIAL_USERS_PER_AP = 600, 25  # the survey of interference takes the more of these
_AMPLE_SINR_DB = 23.0  # the top rate needs 17.7 dB, and several APs' leaks add up
_MOVES_PER_AP = 30


def commissioned(venue: Venue, settings: Settings, progress: Progress = silent) -> Venue:
    """The venue with an aim and a channel for every AP that has none. The seed plays no part."""
    check_house(venue, settings)
    step = Step("Choosing channels", 0.0)
    return commissioned_with(tracer_for(venue, settings), venue, settings, lambda: progress(step))


def check_house(venue: Venue, settings: Settings) -> None:
    active_count(venue, settings)
    if not venue.aps:
        raise InputError("The venue has no AP. Add one to the plan, or let a design choose some.")
    check_aps(venue, settings)


def commissioned_with(tracer: Tracer, venue: Venue, settings: Settings, tick: Tick) -> Venue:
    aims = zip(venue.aps, aims_of(venue), strict=True)
    venue = replace(venue, aps=tuple(replace(ap, **aim._asdict()) for ap, aim in aims))
    free = np.array([ap.channel is None for ap in venue.aps])
    channels = np.array([ap.channel or 1 for ap in venue.aps])
    unused = np.setdiff1d(np.arange(1, settings.channels + 1), channels[~free])
    if free.sum() <= len(unused):
        channels[free] = unused[: free.sum()]
    elif settings.channels > 1:
        harm = surveyed_harm(House(venue, settings, tracer, tick))
        channels = least_harmful(harm, channels, free, settings.channels, tick)
    tuned = zip(venue.aps, channels.tolist(), strict=True)
    return replace(venue, aps=tuple(replace(ap, channel=channel) for ap, channel in tuned))


def surveyed_harm(house: House) -> Floats:
    """Shaped (APs, APs): the SINR that each AP's clients would lose to each other AP's leaks.

    It is Σ ln(1 + leak / (noise + signal / ample)) over the users of some trial snapshots. The
    second term discounts a loss of SINR that a user can spare.
    """
    settings, aps = house.settings, len(house.venue.aps)
    audience = Audience(house.venue, settings, Stream.CHANNEL_PLAN.generator(0))
    snapshots = math.ceil(max(_TRIAL_USERS, _TRIAL_USERS_PER_AP * aps) / audience.users)
    joined = house.associate(audience.draw(snapshots))
    spare_mw = 10 ** ((joined.signal_dbm - _AMPLE_SINR_DB) / 10)
    floor_mw = 10 ** (settings.channel_noise_dbm / 10) + spare_mw
    harm = np.zeros((aps, aps))
    for users, leak_mw in house.leaks_mw(joined, np.arange(aps), settings.channel_noise_dbm):
        np.add.at(harm, joined.ap[users], np.log1p(leak_mw / floor_mw[users, None]))
    return harm


def least_harmful(harm: Floats, channels: Ints, free: Bools, count: int, tick: Tick) -> Ints:
    """Channels from 1 to `count` for the free APs, with the least harm between APs that share one.

    This is a tabu search: it makes the best single change, even for the worse, and for a while
    forbids the AP to change back.
    """
    rng, aps = Stream.CHANNEL_PLAN.generator(0), np.arange(len(harm))
    mutual = (harm + harm.T) * (aps[:, None] != aps)
    chosen = channels - 1
    chosen[free] = np.arange(free.sum()) % count  # spread out, where nothing tells them apart
    # What each AP would add on each channel. A fixed AP's may be beyond `count`.
    cost = mutual @ np.eye(max(count, chosen.max() + 1))[chosen]
    barred_until = np.where(free[:, None] & (np.arange(cost.shape[1]) < count), 0, np.inf)
    best, excess = chosen.copy(), 0.0  # the harm now, less that of the best so far
    for move in range(_MOVES_PER_AP * free.sum()):
        tick()
        change = np.where(barred_until > move, np.inf, cost - cost[aps, chosen, None])
        change[aps, chosen] = np.inf
        ap, channel = np.unravel_index(change.argmin(), change.shape)
        if np.isinf(change[ap, channel]):
            continue
        barred_until[ap, chosen[ap]] = move + rng.integers(2, 6 + free.sum())
        cost[:, chosen[ap]] -= mutual[ap]
        cost[:, channel] += mutual[ap]
        chosen[ap], excess = channel, excess + change[ap, channel]
        if excess < -1e-9:
            best, excess = chosen.copy(), 0.0
    return best + 1
