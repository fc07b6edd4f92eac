"""The outlines of a room's walls and of its ceiling mount, from the outline of its inside."""

import numpy as np

from venueplanner.venue.outlines import Outline, as_outline, sides_m

THICKNESS_M = 0.2  # under the narrowest mirror, so that the ends of walls do not reflect
MOUNT_GAP_M = 0.3  # APs hang this far under the ceiling, and at least as far from the walls


def wall_outlines(outline_m: Outline) -> list[Outline]:
    """A rectangle outside each side, whichever way round the corners run.

    Where the outline turns inwards by θ, both walls run on by thickness · tan(θ/2), so that they
    overlap and no ray slips between them. Where it turns outwards they overlap already.
    """
    starts, steps = (points_m @ [1, 1j] for points_m in sides_m(outline_m))  # as x + jy
    anticlockwise = 1 if ((starts - starts[0]).conj() * steps).imag.sum() > 0 else -1
    ahead = np.exp(1j * np.angle(steps))
    bend_rad = (anticlockwise * np.angle(ahead / np.roll(ahead, 1))).clip(0, np.pi / 2)
    extra_m = THICKNESS_M * np.tan(bend_rad / 2)
    first, last = starts - extra_m * ahead, starts + steps + np.roll(extra_m, -1) * ahead
    out = -1j * anticlockwise * THICKNESS_M * ahead
    corners = np.c_[first, first + out, last + out, last]
    return [as_outline(np.c_[wall.real, wall.imag]) for wall in corners]


def mount_outlines(outline_m: Outline) -> list[Outline]:
    """Largest first. A narrow neck parts the mount in two, and a cupboard has none."""
    import shapely  # slow to import, and the window starts without it

    inner = shapely.Polygon(outline_m).buffer(-MOUNT_GAP_M, join_style="mitre", mitre_limit=1.2)
    parts = sorted(shapely.get_parts(inner), key=lambda part: -part.area)
    return [as_outline(part.exterior.coords[:-1]) for part in parts if part.area > 0.01]
