"""The standard views of a scene, and the views from an AP and from a seat."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QMarginsF, QSizeF

from venueplanner.blockage.person import device_offsets_m
from venueplanner.core.values import Floats
from venueplanner.drawing.legend import LEGEND_WIDTH_PX
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.space.camera import USUAL_FIELD_DEG, Camera, spot
from venueplanner.drawing.space.sight import ground_m, stage_radius_m, turned_seats
from venueplanner.venue.aims import aim_at
from venueplanner.venue.model import Venue
from venueplanner.venue.rooms import shell_of
from venueplanner.venue.selection import Selection, everything

FLAT_FIELD_DEG = 1.0  # so little perspective that heights can be compared across the view
_AP_FIELD_DEG, _SEAT_FIELD_DEG = 75.0, 64.0
_BOWL_TILT_DEG = 42.0  # steeper than the near stands, so that their seats show
_RULER_PX = 34
_MARGINS_PX = QMarginsF(8, 14, 8, 20)


class StandardView(NamedTuple):
    label: str
    tip: str
    turn_deg: float | None  # from the way that the stage faces; None has north up
    tilt_deg: float
    field_deg: float = FLAT_FIELD_DEG


VIEWS = {
    "overview": StandardView("Overview", "From over the stage's side.", 32, 30, USUAL_FIELD_DEG),
    "top": StandardView("Top", "Straight down, as the plan is.", None, 90),
    "front": StandardView("Front", "Level, from the stage.", 0, 0),
    "side": StandardView("Side", "Level, from the side: the rake and the heights.", 90, 0),
    "back": StandardView("Back", "From over the back rows.", 180, 42, USUAL_FIELD_DEG),
}


def standard_camera(scene: Scene, size: QSizeF, name: str, *, legend: bool = True) -> Camera:
    view, stage_deg = VIEWS[name], _stage_facing_deg(scene.venue)
    facing_deg, tilt_deg = 90.0, view.tilt_deg
    if view.turn_deg is not None:
        facing_deg = view.turn_deg + (90.0 if stage_deg is None else stage_deg)
    if stage_deg is None and tilt_deg:
        tilt_deg = max(tilt_deg, _BOWL_TILT_DEG)
    camera = Camera(
        size.width(), size.height(), facing_deg=facing_deg, tilt_deg=tilt_deg,
        field_deg=view.field_deg,
    )  # fmt: skip
    return fitted(camera, scene, legend=legend)


def fitted(
    camera: Camera, scene: Scene, part: Selection | None = None, *, legend: bool = True
) -> Camera:
    """With the whole scene, or a part of it, beside the legend."""
    legend_px = LEGEND_WIDTH_PX if legend and (scene.seat_map or scene.venue.aps) else 0
    within = camera.rect.marginsRemoved(_MARGINS_PX).adjusted(0, 0, -legend_px, 0)
    if not camera.tilt_deg:
        within.adjust(_RULER_PX, 0, 0, 0)
    if min(within.width(), within.height()) < 40:
        within = camera.rect
    points_m = _extent_m(scene, part) if part else _whole_extent_m(scene, camera)
    return camera.fitted(points_m, within, margin_m=3.5 if part else 0.5)


def _extent_m(scene: Scene, part: Selection) -> Floats:
    """The points that a fitted view must hold, shaped (points, 3)."""
    venue = scene.venue
    points_m = [venue.aps[ap].xyz_m for ap in part.aps]
    if part.stage:
        ways = np.array([(1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0)])
        points_m += map(spot, venue.stage_m + stage_radius_m(venue) * ways)
    for home in ("obstacles", "mounts"):
        for shape in (getattr(venue, home)[index] for index in getattr(part, home)):
            heights_m = shape.bottom_m, shape.top_m
            points_m += [(*at_m, z_m) for at_m in shape.outline_m for z_m in heights_m]
    seats_m = venue.seats.xyz_m[part.seats]
    heads_m = np.add(seats_m, (0, 0, scene.settings.body_height_m))
    return np.concatenate([seats_m, heads_m, np.reshape(points_m, (-1, 3))])


def _whole_extent_m(scene: Scene, camera: Camera) -> Floats:
    """Less the nearest part of the room's top, which is cut away."""
    venue, shell = scene.venue, Selection(obstacles=tuple(shell_of(scene.venue)))
    inner_m = _extent_m(scene, replace(everything(venue), mounts=()) - shell)
    room_m = _extent_m(scene, shell)
    ahead_m = (room_m - inner_m.mean(axis=0))[:, :2] @ camera.axes[2, :2]
    room_m[ahead_m < 0.6 * ahead_m.min(initial=0), 2] = ground_m(venue)
    others_m = [ap.xyz_m for ap in scene.proposed]
    if not len(venue.seats):
        others_m += [(x_m, y_m, ground_m(venue)) for x_m, y_m in scene.extent_m()]
    return np.concatenate([inner_m, room_m, np.reshape(others_m, (-1, 3))])


def ap_camera(scene: Scene, size: QSizeF, ap: int) -> Camera:
    """From the antenna, along its aim."""
    venue = scene.venue
    aim = scene.aims[ap]
    return Camera(size.width(), size.height(), venue.aps[ap].xyz_m, *aim, 0.0, _AP_FIELD_DEG)


def seat_camera(scene: Scene, size: QSizeF, seat: int) -> Camera:
    """From the device, towards the AP that is being inspected, or else the way the person faces."""
    venue, settings = scene.venue, scene.settings
    turn_rad = turned_seats(scene).get(seat, venue.seat_facings_rad()[seat])
    held_m = device_offsets_m(settings, turn_rad) * (1.03, 1.03, 1)  # just clear of the body
    eye_m = spot(venue.seats.xyz_m[seat] + held_m)
    facing_deg, tilt_deg = math.degrees(turn_rad), -12.0
    if scene.probe is not None and scene.probe.seat == seat:
        aim = aim_at(eye_m, venue.aps[scene.probe.ap].xyz_m)
        if math.cos(math.radians(aim.facing_deg) - turn_rad) > 0.3:  # else it is behind the body
            facing_deg, tilt_deg = aim.facing_deg, min(aim.tilt_deg + 20, aim.tilt_deg / 2)
    return Camera(size.width(), size.height(), eye_m, facing_deg, tilt_deg, 0.0, _SEAT_FIELD_DEG)


def _stage_facing_deg(venue: Venue) -> float | None:
    """Towards the seats; None where they are all round it."""
    if not len(venue.seats):
        return 90.0
    to_seats_m = venue.seats.xy_m - venue.stage_m[:2]
    east_m, north_m = to_seats_m.mean(axis=0)
    if math.hypot(east_m, north_m) <= 0.2 * np.hypot(*to_seats_m.T).mean():
        return None
    facing_deg = math.degrees(math.atan2(north_m, east_m))
    square_deg = 90.0 * round(facing_deg / 90)  # most halls are drawn square to the axes
    return square_deg if abs(facing_deg - square_deg) < 20 else facing_deg
