"""Mounts under the fronts of balconies, for the seats that the ceiling cannot see."""

from venueplanner.venue import edits
from venueplanner.venue.levels import STOREY_M
from venueplanner.venue.model import Mount, Obstacle, Venue
from venueplanner.venue.outlines import encloses

_GAP_M = 0.1  # from the soffit down to the antenna


def soffit_mounts(venue: Venue, obstacles: tuple[int, ...] | None = None) -> tuple[int, ...]:
    """The mounts that have the outline of one of these floors, or of any."""
    slabs = venue.obstacles if obstacles is None else [venue.obstacles[i] for i in obstacles]
    outlines_m = {slab.outline_m for slab in slabs if slab.kind == "floor"}
    return tuple(i for i, mount in enumerate(venue.mounts) if mount.outline_m in outlines_m)


def with_soffit_mounts(venue: Venue) -> Venue:
    """Under the lowest slab of each floor that has seats beneath, unless a mount is there."""
    slabs = [obstacle for obstacle in venue.obstacles if obstacle.kind == "floor"]
    taken, names = {m.outline_m for m in venue.mounts}, edits.free_names("Soffit ", venue.mounts)
    mounts = []
    for slab in slabs:
        if slab.outline_m not in taken and not any(_rests_on(slab, other) for other in slabs):
            height_m = round(slab.bottom_m - _GAP_M, 6)
            beneath = venue.seats.z_m + STOREY_M <= height_m
            if encloses(slab.outline_m, venue.seats.xy_m[beneath]).any():
                mounts.append(Mount(next(names), slab.outline_m, height_m, height_m))
    return edits.added(venue, *mounts)[0]


def _rests_on(slab: Obstacle, other: Obstacle) -> bool:
    level_with = slab.bottom_m < other.top_m < slab.top_m
    return level_with and bool(encloses(other.outline_m, slab.outline_m).any())
