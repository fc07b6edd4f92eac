"""Geometry in plan that the window needs before shapely is loaded. Outlines may be concave."""

import numpy as np
from numpy.typing import ArrayLike

from venueplanner.core.errors import InputError
from venueplanner.core.values import Bools, Floats
from venueplanner.venue.model import Point

Outline = tuple[Point, ...]


def as_outline(corners_m: ArrayLike) -> Outline:
    """To the millimetre."""
    return tuple((x_m, y_m) for x_m, y_m in (np.round(np.asarray(corners_m), 3) + 0.0).tolist())


def sides_m(outline_m: ArrayLike) -> tuple[Floats, Floats]:
    """Where each side starts, and the step to its end, both shaped (corners, 2)."""
    starts_m = np.asarray(outline_m, dtype=float)
    return starts_m, np.concatenate([starts_m[1:], starts_m[:1]]) - starts_m


def encloses(outline_m: Outline, points_m: ArrayLike) -> Bools:
    """Whether a line due east from each point crosses the outline an odd number of times."""
    x_m, y_m = np.atleast_2d(points_m).T[:2]
    inside = np.zeros(len(x_m), dtype=bool)
    for (ax, ay), (bx, by) in zip(outline_m, (*outline_m[1:], outline_m[0]), strict=True):
        if ay != by:
            inside ^= ((ay > y_m) != (by > y_m)) & (x_m < ax + (y_m - ay) * (bx - ax) / (by - ay))
    return inside


def encloses_point(outline_m: Outline, at_m: tuple[float, ...]) -> bool:
    """As `encloses`, and for one point twenty times as fast."""
    (x_m, y_m), (ax, ay), inside = at_m[:2], outline_m[-1], False
    for bx, by in outline_m:
        if (ay > y_m) != (by > y_m) and x_m < ax + (y_m - ay) * (bx - ax) / (by - ay):
            inside = not inside
        ax, ay = bx, by
    return inside


def gaps_m(outline_m: Outline, points_m: ArrayLike, *, closed: bool = True) -> Floats:
    """From each point to the nearest side. A line that is not `closed` lacks the last one."""
    starts_m, steps_m = (part[: None if closed else -1] for part in sides_m(outline_m))
    offsets_m = np.atleast_2d(points_m)[:, None, :2] - starts_m  # (points, sides, 2)
    along = (offsets_m * steps_m).sum(axis=2) / (steps_m**2).sum(axis=1).clip(1e-18)
    return np.linalg.norm(offsets_m - along.clip(0, 1)[..., None] * steps_m, axis=2).min(axis=1)


def check_outline(outline_m: Outline) -> None:
    """Refuse an outline that has no inside, or no single one."""
    import shapely  # slow to import, and the window starts without it

    if len(set(outline_m)) < 3 or shapely.multipoints(outline_m).convex_hull.area < 1e-6:
        raise InputError("The outline encloses nothing. Draw it wider.")
    if not shapely.Polygon(outline_m).is_valid:
        raise InputError("The outline crosses itself. Go round its corners in order.")
