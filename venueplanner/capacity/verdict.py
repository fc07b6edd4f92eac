"""A full house, over as many snapshots as its verdict needs."""

import math
from dataclasses import fields
from functools import partial
from typing import NamedTuple

import numpy as np

from venueplanner.capacity.audience import Audience, Stream
from venueplanner.capacity.channels import check_house, commissioned_with
from venueplanner.capacity.house import House
from venueplanner.capacity.result import HouseSnapshot, Users, Verdict
from venueplanner.capacity.tally import Tally
from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress, Step, silent
from venueplanner.core.settings import Settings
from venueplanner.propagation.tracer import tracer_for
from venueplanner.venue.model import Venue

_FEWEST_SNAPSHOTS, _FEWEST_USERS = 5, 3000  # below either, the interval itself is too unsure
_BATCH_LINKS, _BATCH_USERS = 1_700_000, 12_000  # the most that are worked out at once
_SHARP_LINKS, _SHARP_SAMPLES = 40_000_000, 200
_FINEST_HALF_WIDTH = 1e-4


class Precision(NamedTuple):
    half_width: float  # of the 95% interval of the satisfied share
    seat_samples: int  # the number of times that every occupied seat must have been active


def full_house(
    venue: Venue, settings: Settings = Settings(), progress: Progress = silent, *,
    half_width: float = 0.01, seat_samples: int = 1,
) -> Verdict:  # fmt: skip
    """What each seat gets on 802.11ad when `settings.active_share` of the audience is active.

    Snapshots are added until the satisfied share is known to ±`half_width` (95%), and every
    occupied seat has been active `seat_samples` times. Progress carries the Verdict so far.
    """
    if not _FINEST_HALF_WIDTH <= half_width <= 1:
        raise InputError(f"The interval must be from {_FINEST_HALF_WIDTH} to 1: got {half_width}.")
    if not 0 <= seat_samples <= 100_000:
        raise InputError(f"The samples a seat must be from 0 to 100,000: got {seat_samples}.")
    check_house(venue, settings)
    return judge(venue, settings, Precision(half_width, seat_samples), progress)


def house_snapshot(
    venue: Venue, settings: Settings = Settings(), progress: Progress = silent
) -> HouseSnapshot:
    """The first of the snapshots that `full_house` takes with this seed."""
    check_house(venue, settings)
    tracer, tick = tracer_for(venue, settings), partial(progress, Step("Filling the house", 0.0))
    ready = commissioned_with(tracer, venue, settings, tick)
    draw = Audience(venue, settings, Stream.VERDICT.generator(settings.seed)).draw(1)
    channels = np.array([ap.channel for ap in ready.aps])
    users = House(ready, settings, tracer, tick).serve(draw, channels)
    only = Users(*(getattr(users, field.name)[0] for field in fields(users)))
    return HouseSnapshot(venue, settings, ready.aps, only)


def sharp_seat_samples(venue: Venue) -> int:
    """As many samples a seat as a map is worth waiting for: fewer in a larger venue."""
    links = max(int(venue.seats.occupied.sum()) * len(venue.aps), 1)
    return min(max(_SHARP_LINKS // links, 1), _SHARP_SAMPLES)


def judge(
    venue: Venue, settings: Settings, precision: Precision, progress: Progress,
    stream: Stream = Stream.VERDICT,
) -> Verdict:  # fmt: skip
    """`full_house` for a venue that has been checked, on the snapshots of any stream."""
    tracer, step = tracer_for(venue, settings), Step("Choosing channels", 0.0)

    def tick() -> None:
        progress(step)

    ready = commissioned_with(tracer, venue, settings, tick)
    house, channels = House(ready, settings, tracer, tick), [ap.channel for ap in ready.aps]
    audience = Audience(venue, settings, stream.generator(settings.seed))
    tally, users = Tally(venue, settings, ready.aps), audience.users
    fewest = max(_FEWEST_SNAPSHOTS, math.ceil(_FEWEST_USERS / users))
    for_seats = precision.seat_samples * audience.snapshots_per_deal
    largest = max(min(_BATCH_LINKS // len(channels), _BATCH_USERS) // users, 1)
    needed = max(fewest, for_seats)
    while (done := tally.snapshots) < needed:
        step = Step("Filling the house", max(done / needed, step.fraction))
        if done:
            progress(Step(step.stage, step.fraction, tally.verdict()))
        batch = min(needed - done, max(fewest, 2 * done), largest)  # small at first, for a preview
        tally.add(house.serve(audience.draw(batch), np.array(channels)))
        if tally.snapshots >= fewest:
            too_wide = tally.half_width / precision.half_width  # it narrows as 1/√snapshots
            for_interval = math.ceil(tally.snapshots * too_wide**2 * (1.05 if too_wide > 1 else 1))
            needed = max(for_seats, for_interval)
    return tally.verdict()
