"""Allocating a venue or a channel."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np
import scipy.linalg.cython_blas  # noqa: F401  (the kernels' BLAS, loaded so that it can be limited)
from threadpoolctl import ThreadpoolController

from venueplanner.allocation import methods, rounds
from venueplanner.allocation.limits import check_size
from venueplanner.allocation.power.slots import Round
from venueplanner.allocation.result import Allocation, Run
from venueplanner.allocation.round_threads import run_rounds
from venueplanner.allocation.snapshot import SEARCH, Snapshot, check_venue, draw_snapshot, stream
from venueplanner.allocation.stages import DRAWING
from venueplanner.core.progress import Progress, Step, silent
from venueplanner.core.settings import Settings
from venueplanner.radio.channel import Channel
from venueplanner.radio.rates import Evaluator
from venueplanner.venue.model import Venue


def allocate(venue: Venue, settings: Settings = Settings(), progress: Progress = silent) -> Run:
    """Draw one snapshot from the seed, and allocate it by `settings.method`."""
    check_venue(venue, settings)
    progress(Step(DRAWING, 0))
    return allocate_snapshot(venue, settings, draw_snapshot(venue, settings), progress)


def compare_methods(
    venue: Venue, settings: Settings, methods: Sequence[str], progress: Progress = silent
) -> tuple[Run, ...]:
    """What `allocate` gives for each method. They all see the same snapshot."""
    variants = [replace(settings, method=method) for method in methods]
    for variant in variants:
        check_venue(venue, variant)
    progress(Step(DRAWING, 0))
    snapshot = draw_snapshot(venue, settings)
    return tuple(
        allocate_snapshot(venue, variant, snapshot, _labelled(progress, variant.method))
        for variant in variants
    )


def allocate_snapshot(
    venue: Venue, settings: Settings, snapshot: Snapshot, progress: Progress = silent
) -> Run:
    names = [f"seat {id}" for id in venue.seats.id[snapshot.seat]]
    allocation = allocate_channel(snapshot.channel, settings, progress, names)
    return Run(
        venue, settings, snapshot.seat, snapshot.orientation_rad, snapshot.channel, allocation
    )


def replay(channel: Channel, settings: Settings = Settings(), progress: Progress = silent) -> Run:
    """The run of a channel that belongs to no venue."""
    allocation = allocate_channel(channel, settings, progress)
    no_seat = np.full(channel.users, -1)
    return Run(Venue(), settings, no_seat, np.zeros(channel.users), channel, allocation)


def allocate_channel(
    channel: Channel,
    settings: Settings = Settings(),
    progress: Progress = silent,
    names: Sequence[str] = (),
) -> Allocation:
    """Serve everyone in the channel, in rounds where there are more than 2BN users.

    `names` are what the allocation's problems call the users.
    """
    check_size(channel.users, channel.aps, channel.paths, settings)
    dealt, rng = rounds.deal(channel, settings), stream(settings, SEARCH)
    streams = [rng] if len(dealt) == 1 else rng.spawn(len(dealt))
    jobs = [
        partial(_allocate_round, channel.take(users), settings, own)
        for users, own in zip(dealt, streams, strict=True)
    ]
    # BLAS threads only slow matrices this small, and their number could change the last digit.
    with _thread_pools().limit(limits=1, user_api="blas"):
        done = run_rounds(jobs, progress)
    names = names or [f"user {user}" for user in range(channel.users)]
    return rounds.combine(dealt, done, settings, names)


def _allocate_round(
    channel: Channel, settings: Settings, rng: np.random.Generator, progress: Progress
) -> Round:
    return methods.BY_NAME[settings.method](Evaluator(channel, settings), rng, progress)


def _labelled(progress: Progress, label: str) -> Progress:
    return lambda step: progress(replace(step, stage=f"{step.stage}, {label}"))


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()
