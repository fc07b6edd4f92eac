"""The way that each AP points, drawn in space."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainter, QPolygonF

from venueplanner.core.values import Floats
from venueplanner.drawing.space.camera import Camera
from venueplanner.drawing.space.frame import Frame
from venueplanner.drawing.space.lines import chain, paint_lines
from venueplanner.drawing.strokes import NO_BRUSH, NO_PEN, pen, tint

_HALF_BEAM_RAD = math.radians(32.5)  # where the panel's elements are 3 dB down


def target_m(frame: Frame, ap: int) -> Floats:
    """Where an AP's aim first passes a device, or else meets the ground; never very far off."""
    scene, ahead = frame.scene, frame.ap_axes[ap, 0]
    from_m = np.array(scene.venue.aps[ap].xyz_m)
    rays_m = scene.venue.seats.xyz_m + ((0, 0, scene.settings.device_height_m) - from_m)
    along_m = rays_m @ ahead
    miss_m2 = np.einsum("ij,ij->i", rays_m, rays_m) - along_m**2
    if (passed := (miss_m2 < 0.6**2) & (along_m > 0.5)).any():
        return from_m + ahead * along_m[passed][(miss_m2 + along_m / 10)[passed].argmin()]
    longest_m = float((frame.plate.high_m - frame.plate.low_m).max()) / 2
    down_m = (from_m[2] - frame.plate.z_m) / max(-ahead[2], 1e-9)
    return from_m + ahead * np.clip(down_m, 1.0, longest_m)


def paint_cone(
    painter: QPainter, camera: Camera, apex_m: Floats, axes_m: Floats, colour: str
) -> None:
    """`axes_m` are the panel's, as long as the cone. Its outline is the ring and two tangents."""
    apex_px = camera.project(apex_m)[0]
    ring_px = camera.project(_ring_m(apex_m, axes_m, 24))[0]
    ring = QPolygonF([QPointF(*at) for at in ring_px.tolist()])
    rays = (ring_px - apex_px) @ (1, 1j)
    bearing_rad = np.angle(rays * rays.mean().conjugate())
    painter.setPen(NO_PEN)
    painter.setBrush(tint(colour, 0.3))
    if np.ptp(bearing_rad) < np.pi:  # else the apex is seen within the ring
        tangents = [ring.at(int(bearing_rad.argmin())), ring.at(int(bearing_rad.argmax()))]
        painter.drawPolygon(QPolygonF([QPointF(*apex_px), *tangents]).united(ring))
        painter.setBrush(NO_BRUSH)
    else:
        painter.drawPolygon(ring)
    painter.setPen(pen(colour, 1))
    painter.drawPolyline(ring)


def paint_own_aim(painter: QPainter, frame: Frame) -> None:
    """Seen from an AP: a cross on its aim, and a ring where its elements are 3 dB down."""
    aps_m, theme = frame.scene.venue.ap_positions_m(), frame.theme
    for ap in np.flatnonzero((aps_m == frame.camera.eye_m).all(axis=1))[:1].tolist():
        ring_m = _ring_m(aps_m[ap], frame.ap_axes[ap], 72)
        paint_lines(painter, frame, chain(ring_m), pen(tint(theme.ink, 0.55), 1.2), 1.0)
        if (at := frame.camera.point(aps_m[ap] + frame.ap_axes[ap, 0])) is not None:
            for stroke in (pen(tint(theme.canvas, 0.8), 4), pen(theme.ink, 1.5)):
                painter.setPen(stroke)
                painter.drawLines(
                    [QLineF(at - arm, at + arm) for arm in (QPointF(8, 0), QPointF(0, 8))]
                )


def _ring_m(apex_m: Floats, axes_m: Floats, sides: int) -> Floats:
    turns_rad, spread = np.linspace(0, 2 * np.pi, sides + 1), math.sin(_HALF_BEAM_RAD)
    ahead = np.full(sides + 1, math.cos(_HALF_BEAM_RAD))
    return (
        apex_m
        + np.array([ahead, spread * np.cos(turns_rad), spread * np.sin(turns_rad)]).T @ axes_m
    )
