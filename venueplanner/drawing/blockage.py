"""Blockage on the plan: shadows, each seat's ring, and what blocks the probed seat."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QImage, QPainter

from venueplanner.blockage.causes import FIRST_OBSTACLE, cause_kind
from venueplanner.drawing.colours import CAUSES, Theme
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.strokes import NO_BRUSH, pen, tint
from venueplanner.drawing.viewport import Viewport

_RINGS_FROM_PX_PER_M = 48


def shows_rings(view: Viewport, scene: Scene) -> bool:
    return scene.rings is not None and view.px_per_m >= _RINGS_FROM_PX_PER_M


def paint_shadows(painter: QPainter, view: Viewport, scene: Scene, theme: Theme) -> None:
    if (shadows := scene.shadows) is None:
        return
    height, width = shadows.of_bodies.shape
    pixel_px = shadows.pixel_m * view.px_per_m
    corner = view.point(shadows.top_left_m)
    layers = [(shadows.of_bodies, theme.shadow)]
    if scene.venue.obstacles:
        layers.append((shadows.of_obstacles, CAUSES["obstacle"]))
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, pixel_px > 1.01)
    for depth, colour in layers:
        image = QImage(depth.data, width, height, width, QImage.Format.Format_Indexed8)
        alpha = (np.arange(256) * theme.shadow_opacity).astype(np.int64)
        image.setColorTable((alpha << 24 | int(colour[1:], 16)).tolist())
        # Qt scales this format several times faster than an indexed one.
        image = image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)
        painter.drawImage(QRectF(corner, QSizeF(width, height) * pixel_px), image)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)


def paint_rings(painter: QPainter, view: Viewport, scene: Scene) -> None:
    """The circle on which each device moves: thick where it is clear, thin where it is blocked."""
    if scene.rings is None or not shows_rings(view, scene):
        return
    reach_m, xy_m = scene.settings.device_reach_m, scene.venue.seats.xy_m
    seats = np.flatnonzero(view.sees(xy_m, reach_m) & scene.shown_seats())
    centres = [view.point(at_m) for at_m in xy_m[seats].tolist()]
    radius_px = reach_m * view.px_per_m
    painter.setBrush(NO_BRUSH)
    painter.setPen(pen(tint(CAUSES["seat"], 0.8), 1))
    for centre in centres:
        painter.drawEllipse(centre, radius_px, radius_px)
    painter.setPen(pen(CAUSES["clear"], min(view.px_per_m / 16, 6), flat=True))
    for seat, centre in zip(seats.tolist(), centres, strict=True):
        for start_rad, end_rad, _ in scene.rings.of(seat).tolist():
            paint_arc(painter, centre, radius_px, start_rad, end_rad)


def paint_arc(
    painter: QPainter, centre: QPointF, radius_px: float, start_rad: float, end_rad: float
) -> None:
    box = QRectF(centre.x() - radius_px, centre.y() - radius_px, 2 * radius_px, 2 * radius_px)
    start, end = (round(16 * math.degrees(angle_rad)) for angle_rad in (start_rad, end_rad))
    painter.drawArc(box, start, end - start)


def paint_probe(painter: QPainter, view: Viewport, scene: Scene, theme: Theme) -> None:
    if (probe := scene.probe) is None:
        return
    venue, settings = scene.venue, scene.settings
    radius_px = max(settings.body_radius_m * view.px_per_m, 3.0)
    for cause, _ in probe.explanation.shares:
        colour = CAUSES[cause_kind(cause)]
        painter.setPen(pen(colour, 2.5))
        painter.setBrush(tint(colour, 0.35))
        if cause >= 0:
            painter.drawEllipse(view.point(venue.seats.xy_m[cause]), radius_px, radius_px)
        elif cause <= FIRST_OBSTACLE:
            painter.drawPolygon(view.polygon(venue.obstacles[FIRST_OBSTACLE - cause].outline_m))
    kind = cause_kind(probe.explanation.cause_at(probe.orientation_rad))
    device = view.point(probe.device_m(venue, settings))
    for stroke in (pen(tint(theme.canvas, 0.7), 4), pen(theme.ink, 1.5, dashed=kind != "clear")):
        painter.setPen(stroke)
        painter.drawLine(device, view.point(venue.aps[probe.ap].xyz_m))
    painter.setPen(pen(theme.ink, 1))
    painter.setBrush(QColor(CAUSES[kind]))
    painter.drawEllipse(device, 3, 3)
