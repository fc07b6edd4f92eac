"""The way that each AP points, drawn in space."""

import math

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter, QPolygonF

from venueplanner.core.values import Floats
from venueplanner.drawing.aims import footprinted_aps, paint_target
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.space.frame import Frame
from venueplanner.drawing.space.lines import chain, in_view, paint_lines, stroke
from venueplanner.drawing.strokes import NO_PEN, pen, tint
from venueplanner.venue.footprints import Footprint, footprint
from venueplanner.venue.outlines import encloses
from venueplanner.venue.rooms import ceiling_over

_MOST_LIT = 4


def footprint_of(scene: Scene, ap: int) -> Footprint:
    return footprint(scene.venue, scene.settings, scene.venue.aps[ap].xyz_m, scene.aims[ap])


def paint_footprints(painter: QPainter, frame: Frame) -> None:
    """Each as far as it lies in the room."""
    scene, theme, venue = frame.scene, frame.theme, frame.scene.venue
    if frame.camera.is_inside or not (shown := footprinted_aps(scene)):
        return
    rims_m = []
    for ap in shown:
        rim_m = footprint_of(scene, ap).outline_m
        lines_m = chain([*rim_m, rim_m[0]])
        if ceiling := ceiling_over(venue, venue.aps[ap].xyz_m):
            inside = encloses(ceiling.outline_m, rim_m[:, :2])
            lines_m = lines_m[inside & np.roll(inside, -1)]
        rims_m.append(lines_m)
    lit = len(shown) <= _MOST_LIT and scene.selection.aps
    strokes = [pen(tint(theme.canvas, 0.75), 4, flat=True), pen(theme.accent, 1.8)]
    for each in strokes if lit else [pen(tint(theme.ink, 0.45), flat=True)]:
        paint_lines(painter, frame, np.concatenate(rims_m), each, 0.4)


def paint_cone(
    painter: QPainter, frame: Frame, apex_m: Floats, axes_m: Floats, colour: str
) -> None:
    """`axes_m` are the panel's, as long as the cone. Its outline is the ring and two tangents."""
    apex_px = frame.camera.project(apex_m)[0]
    ring_px = frame.camera.project(_ring_m(frame.scene, apex_m, axes_m, 24))[0]
    ring = QPolygonF([QPointF(*at) for at in ring_px.tolist()])
    rays = (ring_px - apex_px) @ (1, 1j)
    bearing_rad = np.angle(rays * rays.mean().conjugate())
    outline = ring
    if np.ptp(bearing_rad) < np.pi:  # else the apex is seen within the ring
        tangents = [ring.at(int(bearing_rad.argmin())), ring.at(int(bearing_rad.argmax()))]
        outline = QPolygonF([QPointF(*apex_px), *tangents]).united(ring)
    painter.setPen(NO_PEN)
    painter.setBrush(tint(colour, 0.3))
    painter.drawPolygon(outline)
    painter.setPen(pen(colour, 1))
    painter.drawPolyline(ring)


def paint_own_aim(painter: QPainter, frame: Frame) -> None:
    """Seen from an AP: a cross on its aim, and a ring where its elements are 3 dB down."""
    aps_m, theme = frame.scene.venue.ap_positions_m(), frame.theme
    for ap in np.flatnonzero((aps_m == frame.camera.eye_m).all(axis=1))[:1].tolist():
        ring_m = _ring_m(frame.scene, aps_m[ap], frame.ap_axes[ap], 72)
        stroke(painter, in_view(frame.camera, chain(ring_m)).ends_px, pen(theme.accent, 1.8))
        if (at := frame.camera.point(aps_m[ap] + frame.ap_axes[ap, 0])) is not None:
            paint_target(painter, at, theme)


def _ring_m(scene: Scene, apex_m: Floats, axes_m: Floats, sides: int) -> Floats:
    half_rad = math.radians(min(scene.settings.element_beamwidth_deg, 178) / 2)
    rim = math.sin(half_rad) * np.exp(2j * np.pi * np.arange(sides + 1) / sides)
    return (
        apex_m + np.array([np.full(sides + 1, math.cos(half_rad)), rim.real, rim.imag]).T @ axes_m
    )
