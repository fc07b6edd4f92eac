"""Allocating a venue or a channel."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from venueplanner.allocation.blas_limit import one_blas_thread
from venueplanner.allocation.limits import check_size
from venueplanner.allocation.power.served_round import Round
from venueplanner.allocation.result import Allocation, Run
from venueplanner.allocation.rounds.assembly import combine
from venueplanner.allocation.rounds.plan import serve_plan
from venueplanner.allocation.rounds.second_chance import with_second_chances
from venueplanner.allocation.rounds.sizing import plan_rounds
from venueplanner.allocation.snapshot import Snapshot, check_venue, draw_snapshot
from venueplanner.allocation.stages import DRAWING
from venueplanner.core.declared import specs
from venueplanner.core.progress import Progress, Step, silent
from venueplanner.core.settings import Settings
from venueplanner.core.values import Ints
from venueplanner.radio.channel import Channel
from venueplanner.venue.model import Venue


def allocate(venue: Venue, settings: Settings = Settings(), progress: Progress = silent) -> Run:
    """Draw one snapshot from the seed, and allocate it by `settings.method`.

    A step's `partial` is the Trace of its stage or, once some of several rounds are done, a Run
    of the users in those rounds.
    """
    check_venue(venue, settings)
    progress(Step(DRAWING, 0))
    return allocate_snapshot(venue, settings, draw_snapshot(venue, settings, progress), progress)


def compare_methods(
    venue: Venue,
    settings: Settings,
    methods: Sequence[str],
    progress: Progress = silent,
    objectives: Sequence[str] = (),
) -> tuple[Run, ...]:
    """What `allocate` gives for each method, under each objective. All see the same snapshot.

    With no `objectives`, it is that of the settings.
    """
    variants = [
        replace(settings, method=method, objective=objective)
        for objective in objectives or [settings.objective]
        for method in methods
    ]
    for variant in variants:
        check_venue(venue, variant)
    progress(Step(DRAWING, 0))
    snapshot = draw_snapshot(venue, settings, progress)
    return tuple(
        allocate_snapshot(venue, variant, snapshot, _labelled(progress, variant))
        for variant in variants
    )


def allocate_snapshot(
    venue: Venue, settings: Settings, snapshot: Snapshot, progress: Progress = silent
) -> Run:
    def run_of(users: Ints | slice, allocation: Allocation) -> Run:
        in_sight = None
        if settings.propagation == "traced":
            own_ap = np.arange(len(allocation.ap)), allocation.ap
            in_sight = snapshot.in_sight[users][own_ap] & allocation.served
        channel = snapshot.channel if isinstance(users, slice) else snapshot.channel.take(users)
        seat, orientation_rad = snapshot.seat[users], snapshot.orientation_rad[users]
        return Run(venue, settings, seat, orientation_rad, channel, allocation, in_sight)

    names = [f"seat {id}" for id in venue.seats.id[snapshot.seat]]
    preview = None if progress is silent else run_of
    return run_of(slice(None), _in_rounds(snapshot.channel, settings, names, progress, preview))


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
    """Serve everyone in the channel, in as many rounds as `settings.round_size` asks for.

    `names` are what the allocation's problems call the users.
    """
    names = names or [f"user {user}" for user in range(channel.users)]
    return _in_rounds(channel, settings, names, progress, None)


def _in_rounds(
    channel: Channel,
    settings: Settings,
    names: Sequence[str],
    progress: Progress,
    preview: Callable[[Ints, Allocation], Run] | None,
) -> Allocation:
    """`preview` is given the users of the finished rounds, and their allocation."""
    check_size(channel.users, channel.aps, channel.paths, settings)

    def so_far(done: list[Round]) -> Run | None:
        users = np.sort(np.concatenate(dealt := plan.members[: len(done)]))
        among = [np.searchsorted(users, each) for each in dealt]
        allocation = combine(among, done, plan.count, settings, [names[user] for user in users])
        return preview(users, allocation) if preview else None

    with one_blas_thread():
        plan = plan_rounds(channel, settings, progress)
        rounds = serve_plan(channel, plan, settings, progress, so_far if preview else None)
        plan = replace(plan, done=rounds)
        if settings.round_size == "auto":
            plan = with_second_chances(channel, plan, settings, progress)
    return combine(plan.members, plan.done, plan.count, settings, names)


def _labelled(progress: Progress, settings: Settings) -> Progress:
    if progress is silent:
        return silent
    declared = specs(Settings)
    label = ", ".join(
        declared[name].label_of(getattr(settings, name)) for name in ("method", "objective")
    )
    return lambda step: progress(Step(f"{label}: {step.stage}", step.fraction, step.partial))
