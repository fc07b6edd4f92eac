"""Catching an AP that is buried in a body or an obstacle, and so can reach nobody."""

import numpy as np

from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.core.values import Bools, Floats
from venueplanner.venue.model import AccessPoint, Obstacle, Venue
from venueplanner.venue.outlines import encloses_point
from venueplanner.venue.seats import Seats

_SKIN_M = 1e-6  # an AP on the face of a wall is outside it


def check_aps(venue: Venue, settings: Settings) -> None:
    for ap in venue.aps:
        if problem := burial(venue, settings, ap):
            raise InputError(problem)


def burial(venue: Venue, settings: Settings, ap: AccessPoint) -> str:
    """What is wrong with this AP's position, or nothing."""
    if settings.blockage == "none":
        return ""
    seats = venue.seats
    for seat in _bodies_around(seats, settings, ap)[:1]:
        top_m = seats.z_m[seat] + settings.body_height_m
        return (
            f"{ap.name} is inside the person in seat {seats.id[seat]}. "
            f"Move it, or raise it above {top_m:.2f} m."
        )
    for obstacle in venue.obstacles:
        level = obstacle.bottom_m < ap.z_m < obstacle.top_m
        within = level and encloses_point(obstacle.outline_m, ap.xyz_m)
        if within and is_inside(obstacle, np.array([ap.xyz_m]))[0]:
            return f"{ap.name} is inside {obstacle.name}. Move it out, or change its height."
    return ""


def _bodies_around(seats: Seats, settings: Settings, ap: AccessPoint) -> list[int]:
    if ap.z_m >= seats.highest_floor_m + settings.body_height_m:
        return []
    above_m = ap.z_m - seats.z_m
    level = np.flatnonzero((above_m > 0) & (above_m < settings.body_height_m) & seats.occupied)
    gap_m = np.hypot(*(seats.xy_m[level] - (ap.x_m, ap.y_m)).T)
    return level[gap_m < settings.body_radius_m].tolist()


def is_inside(obstacle: Obstacle, points_m: Floats) -> Bools:
    z_m = points_m[:, 2]
    inside = (z_m > obstacle.bottom_m + _SKIN_M) & (z_m < obstacle.top_m - _SKIN_M)
    if inside.any():
        import shapely  # slow to import, and most APs hang above every obstacle

        core = shapely.make_valid(shapely.Polygon(obstacle.outline_m)).buffer(-_SKIN_M)
        inside &= shapely.contains_xy(core, points_m[:, 0], points_m[:, 1])
    return inside
