"""Moving, raising and aiming APs in 3D. Each drag is a function from the pointer to an edit."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF

from venueplanner.core.values import Floats
from venueplanner.drawing.space.aims import footprint_of
from venueplanner.drawing.space.camera import spot
from venueplanner.drawing.space.frame import Frame
from venueplanner.gui.space.picking import spot_at
from venueplanner.venue import edits
from venueplanner.venue.model import Venue
from venueplanner.venue.selection import Selection

_UP = np.array([0.0, 0.0, 1.0])
_GRAZING = 0.12  # the slope of a ray that is too level to tell how far away the pointer means
_STEEPEST_DEG = 70.0


class Drag(NamedTuple):
    label: str
    change: Callable[[Venue, QPointF], Venue]


def moving(frame: Frame, chosen: Selection, held: int, start: QPointF, step_m: float) -> Drag:
    """At their own heights. Seen edge on, they slide only to the left and right."""
    camera, from_m = frame.camera, np.array(frame.scene.venue.aps[held].xyz_m)
    grip = QPointF(*camera.project(from_m)[0]) - start
    ray = camera.ray(start + grip)
    normal = _UP if abs(ray[2]) > _GRAZING else ray * (1, 1, 0)
    farthest_m = 2 * (frame.plate.high_m - frame.plate.low_m).max()  # the horizon is endlessly far

    def change(venue: Venue, at: QPointF) -> Venue:
        if (to_m := camera.on_plane(at + grip, from_m, normal)) is None:
            return venue
        by_m = (to_m - from_m)[:2]
        by_m *= min(farthest_m / max(np.hypot(*by_m), 1e-9), 1)
        east_m, north_m = _rounded(from_m[:2] + by_m, step_m) - from_m[:2]
        return edits.moved(venue, chosen, (east_m, north_m))

    return Drag("Move", change)


def raising(frame: Frame, ap: int, start: QPointF, step_m: float) -> Drag:
    """The badge follows the pointer up and down. From overhead, up the screen is still up."""
    camera, from_m = frame.camera, np.array(frame.scene.venue.aps[ap].xyz_m)
    badge_px, depth_m = camera.project(from_m)
    level_ahead = replace(camera, tilt_deg=0.0).axes[2]
    is_steep = abs(camera.ray(QPointF(*badge_px))[2]) > np.sin(np.radians(_STEEPEST_DEG))

    def change(venue: Venue, at: QPointF) -> Venue:
        down_px = at.y() - start.y()
        to_m = camera.on_plane(QPointF(badge_px[0], badge_px[1] + down_px), from_m, level_ahead)
        z_m = (
            from_m[2] - down_px * depth_m / camera.focal_px if is_steep or to_m is None else to_m[2]
        )
        z_m = max(z_m, min(frame.plate.z_m, from_m[2]))  # never down through the ground
        return edits.with_items(venue, "aps", [ap], z_m=float(_rounded(z_m, step_m)))

    return Drag("Change the AP's height", change)


def aiming(frame: Frame, ap: int) -> Drag:
    """At whatever the pointer is on."""
    first_m = footprint_of(frame.scene, ap).spot_m
    return Drag(
        "Aim AP", lambda venue, at: edits.aimed_at(venue, [ap], spot(spot_at(frame, at, first_m)))
    )


def _rounded(value_m: Floats | float, step_m: float) -> Floats:
    return np.round(np.round(np.divide(value_m, step_m)) * step_m, 6)
