"""Drawing a snapshot: who is active, how they are turned, and their channel."""

from dataclasses import dataclass

import numpy as np

from venueplanner.allocation.limits import check_size
from venueplanner.blockage.checks import check_aps
from venueplanner.blockage.coverage import clear_links
from venueplanner.blockage.orientation import draw_orientations
from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress, silent
from venueplanner.core.settings import DEFAULT_USERS, Settings
from venueplanner.core.values import Bools, Floats, Ints
from venueplanner.propagation.face_limit import check_faces
from venueplanner.propagation.statistical import draw_channel
from venueplanner.radio.channel import Channel
from venueplanner.venue.model import Venue

# Each use of chance has a stream of its own, so that a saved channel replays its search exactly.
USERS, ORIENTATION, CHANNEL, SEARCH = range(4)


@dataclass(frozen=True)
class Snapshot:
    seat: Ints
    orientation_rad: Floats
    channel: Channel
    in_sight: Bools  # (users, APs): neither a body nor an obstacle cuts the direct ray


def stream(settings: Settings, use: int) -> np.random.Generator:
    return np.random.default_rng(np.random.SeedSequence(settings.seed, spawn_key=(use,)))


def check_venue(venue: Venue, settings: Settings) -> int:
    """Refuse a venue that no seed could allocate. Return its number of active users."""
    if not venue.aps:
        raise InputError("The venue has no AP. Add one to the plan, or let placement choose some.")
    users = len(_active_seats(venue, settings))
    traced = settings.propagation == "traced"
    paths = 1 + (settings.traced_paths if traced else settings.scattered_paths)
    check_size(users, len(venue.aps), paths, settings)
    if traced:
        check_faces(venue.obstacles, settings)
    check_aps(venue, settings)
    return users


def draw_snapshot(venue: Venue, settings: Settings, progress: Progress = silent) -> Snapshot:
    """Call `check_venue` first. With one seed, more users are these users plus others."""
    seat = _active_seats(venue, settings)
    facing_rad = venue.seat_facings_rad()[seat]
    orientation_rad = draw_orientations(facing_rad, settings, stream(settings, ORIENTATION))
    clear = clear_links(venue, settings, seat, orientation_rad)
    rng = stream(settings, CHANNEL)
    if settings.propagation == "traced":
        from venueplanner.propagation.traced_channel import trace_channel  # slow to import

        channel, has_direct = trace_channel(venue, settings, seat, orientation_rad, rng, progress)
        clear &= has_direct  # without bodies, the arcs pass through walls too
    else:
        channel = draw_channel(venue, settings, seat, orientation_rad, clear, rng)
    order = np.argsort(seat)
    return Snapshot(seat[order], orientation_rad[order], channel.take(order), clear[order])


def _active_seats(venue: Venue, settings: Settings) -> Ints:
    occupied = np.flatnonzero(venue.seats.occupied)
    if not len(occupied):
        raise InputError("The venue has no occupied seat, so there is nobody to serve.")
    if settings.active_users == "everyone":
        return occupied
    if settings.active_users == "picked":
        if not (picked := occupied[venue.seats.picked[occupied]]).size:
            raise InputError("No occupied seat is picked. Pick users on the plan, or draw them.")
        return picked
    if (settings.users or 0) > len(occupied):
        raise InputError(
            f"{settings.users:,} users is more than the venue's {len(occupied):,} occupied seats."
        )
    return stream(settings, USERS).permutation(occupied)[: settings.users or DEFAULT_USERS]
