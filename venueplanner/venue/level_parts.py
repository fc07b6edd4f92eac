"""Which APs, obstacles and mounts belong to the levels that are not being looked at."""

import numpy as np

from venueplanner.core.values import Bools
from venueplanner.venue.aims import Spot
from venueplanner.venue.levels import Level, level_number
from venueplanner.venue.model import Mount, Obstacle, Venue
from venueplanner.venue.outlines import encloses
from venueplanner.venue.remembered import remembered, remembered_by_site
from venueplanner.venue.seats import Seats
from venueplanner.venue.selection import Selection
from venueplanner.venue.siting import FLOOR_KINDS, seat_beneath
from venueplanner.venue.soffits import soffit_mounts


@remembered
def off_level(venue: Venue, level: Level, shown: Bools | None) -> Selection:
    """What lies under this level's floor, and what stands on or hangs over a higher one.

    Of the other levels' seats, it has only those that are `shown`.
    """
    lowest_m = venue.seats.z_m[level.seats].min()
    number = level_number(venue.seats, int(level.seats.argmax()))
    soffits = soffit_mounts(venue)
    return Selection(
        np.flatnonzero(~level.seats if shown is None else shown & ~level.seats),
        tuple(
            index
            for index, ap in enumerate(venue.aps)
            # One that is under the lowest level is misplaced, and must stay within reach.
            if (number and ap.z_m < lowest_m) or level_beneath(venue, ap.xyz_m) > number
        ),
        _obstacles_off_level(venue.seats, venue.obstacles, level),
        tuple(
            index
            for index, mount in enumerate(venue.mounts)
            if mount.top_m < lowest_m or (index in soffits and _level_under(venue, mount) > number)
        ),
    )


@remembered_by_site
def level_beneath(venue: Venue, at_m: Spot) -> int:
    """The number of the level that a point hangs over; the lowest where there are no seats."""
    seat = seat_beneath(venue.seats, at_m)
    return 0 if seat is None else level_number(venue.seats, seat)


@remembered_by_site
def _level_under(venue: Venue, mount: Mount) -> float:
    return float(
        np.median([level_beneath(venue, (*at_m, mount.top_m)) for at_m in mount.outline_m])
    )


@remembered
def _obstacles_off_level(
    seats: Seats, obstacles: tuple[Obstacle, ...], level: Level
) -> tuple[int, ...]:
    lowest_m = seats.z_m[level.seats].min()

    def elsewhere(obstacle: Obstacle) -> bool:
        if obstacle.kind in FLOOR_KINDS:
            over = encloses(obstacle.outline_m, seats.xy_m) & (seats.z_m > obstacle.bottom_m)
            if over.any():  # it goes with the seats that stand on it
                return not level.seats[np.where(over, seats.z_m, np.inf).argmin()]
        return obstacle.top_m < lowest_m

    return tuple(index for index, obstacle in enumerate(obstacles) if elsewhere(obstacle))
