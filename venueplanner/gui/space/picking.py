"""What is under the pointer in 3D. As on the plan, an AP comes first and a mount last."""

import numpy as np
from PySide6.QtCore import QPointF

from venueplanner.core.values import Floats
from venueplanner.drawing.space.aps import badge_radii_px
from venueplanner.drawing.space.camera import NEAR_M
from venueplanner.drawing.space.frame import Frame
from venueplanner.drawing.space.lines import in_view
from venueplanner.drawing.space.painting import mount_lines_m
from venueplanner.gui.tools.picking import REACH_PX
from venueplanner.venue.outlines import gaps_m
from venueplanner.venue.selection import Selection

_SLACK_PX = 2.5


def thing_in_space(frame: Frame, at: QPointF) -> Selection:
    venue = frame.scene.venue
    at_px, depth_m = frame.camera.project(venue.ap_positions_m())
    gaps_px = np.where(depth_m >= NEAR_M, np.hypot(*(at_px - at.toTuple()).T), np.inf)
    gaps_px -= badge_radii_px(frame)
    gaps_px[list(frame.scene.selection.aps)] -= 1  # of several in line, the selected one
    gaps_px[list(frame.faint.aps)] = np.inf
    if gaps_px.min(initial=np.inf) <= _SLACK_PX:
        return Selection(aps=(int(gaps_px.argmin()),))
    solid = frame.solid_at(at, REACH_PX) - frame.faint
    if solid and not solid.obstacles:
        return solid
    for index, lines_m in mount_lines_m(frame).items():
        for ends_px in in_view(frame.camera, lines_m).ends_px:
            if gaps_m(ends_px, at.toTuple())[0] < REACH_PX:
                return Selection(mounts=(index,))
    return solid


def spot_at(frame: Frame, at: QPointF, fallback_m: Floats) -> Floats:
    """What a pixel shows: a seat's device, another solid, the ground, or the air at some depth."""
    camera, scene, plate = frame.camera, frame.scene, frame.plate
    for seat in frame.solid_at(at, 0).seats:
        return scene.venue.seats.xyz_m[seat] + (0, 0, scene.settings.device_height_m)
    if (surface_m := frame.surface_at(at)) is not None:
        return surface_m
    ground_m = camera.on_plane(at, (0, 0, plate.z_m), (0, 0, 1))
    if (
        ground_m is not None
        and ((plate.low_m < ground_m[:2]) & (ground_m[:2] < plate.high_m)).all()
    ):
        return ground_m
    return camera.eye_m + camera.ray(at) * max(float(camera.project(fallback_m)[1]), 1.0)
