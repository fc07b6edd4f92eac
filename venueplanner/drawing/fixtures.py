"""The things in a venue besides its seats: the stage, obstacles, mounts and APs."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QImage, QPainter, QPolygonF

from venueplanner.drawing.colours import Theme, series_colour
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.strokes import (
    CENTRE,
    NO_BRUSH,
    NO_PEN,
    is_on_screen,
    pen,
    tag,
    text,
    tint,
    width_px,
)
from venueplanner.drawing.viewport import Viewport
from venueplanner.venue.model import Obstacle, Venue

AP_RADIUS_PX = 9.0
_HANDLE_PX = 36.0
_OVERHEAD_M = 1.5  # an obstacle this far above the lowest floor is drawn see-through


def is_overhead(venue: Venue, obstacle: Obstacle) -> bool:
    return obstacle.bottom_m > venue.seats.lowest_floor_m + _OVERHEAD_M


def stage_box(scene: Scene, view: Viewport) -> QRectF:
    box = QRectF(0, 0, 58, 20)
    box.moveCenter(view.point(scene.venue.stage_m))
    return box


def turn_handle(scene: Scene, view: Viewport, ap: int) -> QPointF:
    facing_rad = scene.venue.ap_facings_rad()[ap]
    return view.point(scene.venue.aps[ap].xyz_m) + heading(facing_rad) * _HANDLE_PX


def heading(angle_rad: float) -> QPointF:
    """A unit step on the screen, where y runs down."""
    return QPointF(math.cos(angle_rad), -math.sin(angle_rad))


def paint_structure(painter: QPainter, view: Viewport, scene: Scene, theme: Theme) -> None:
    venue, selection = scene.venue, scene.selection
    for index, obstacle in enumerate(venue.obstacles):
        overhead = is_overhead(venue, obstacle)
        chosen = index in selection.obstacles
        painter.setPen(pen(theme.accent if chosen else theme.solid, 1.2 + chosen, dashed=overhead))
        painter.setBrush(tint(theme.solid, 0.12 if overhead else 0.75))
        painter.drawPolygon(view.polygon(obstacle.outline_m))
    for index, mount in enumerate(venue.mounts):
        chosen, outline = index in selection.mounts, view.polygon(mount.outline_m)
        colour = tint(theme.accent, 1.0 if chosen else 0.55)
        painter.setBrush(NO_BRUSH)
        if mount.kind == "ceiling":
            painter.setPen(pen(colour, 1.0 + chosen, dashed=True))
            painter.drawPolygon(outline)
        else:
            painter.setPen(pen(colour, 3.0 + chosen))
            painter.drawPolyline(outline)
        tag(painter, (outline.at(0) + outline.at(1)) / 2, mount.name, theme, 9)
    box = stage_box(scene, view)
    painter.setPen(pen(theme.accent, 2.5) if selection.stage else NO_PEN)
    painter.setBrush(QColor(theme.solid))
    painter.drawRoundedRect(box, 4, 4)
    text(painter, box, "STAGE", theme.panel, 10, CENTRE, bold=True)


def paint_aps(painter: QPainter, view: Viewport, scene: Scene, theme: Theme) -> None:
    venue, selection = scene.venue, scene.selection
    painter.setOpacity(0.3 if scene.proposed else 1.0)
    for index, (ap, facing_rad) in enumerate(zip(venue.aps, venue.ap_facings_rad(), strict=True)):
        centre = view.point(ap.xyz_m)
        if index in selection.aps:
            painter.setPen(pen(theme.accent, 1.5))
            painter.setBrush(tint(theme.accent, 0.2))
            painter.drawEllipse(centre, AP_RADIUS_PX + 6, AP_RADIUS_PX + 6)
            if len(selection) == 1:
                handle = turn_handle(scene, view, index)
                painter.drawLine(centre, handle)
                painter.setBrush(QColor(theme.panel))
                painter.drawEllipse(handle, 4.5, 4.5)
        look = (ap.name + " (pinned)" * ap.pinned, index, round(math.degrees(facing_rad)), theme)
        if is_on_screen(painter):
            image = _ap_image(*look, painter.device().devicePixelRatioF())
            size = image.deviceIndependentSize()
            painter.drawImage(centre - QPointF(size.width(), size.height()) / 2, image)
        else:
            _paint_named_ap(painter, centre, *look)
    painter.setOpacity(1.0)
    for ap in scene.proposed:
        paint_ap(painter, view.point(ap.xyz_m), theme.accent, theme)
        tag(painter, view.point(ap.xyz_m) + QPointF(0, AP_RADIUS_PX + 11), ap.name, theme)


def _paint_named_ap(
    painter: QPainter, centre: QPointF, name: str, index: int, facing_deg: int, theme: Theme
) -> None:
    facing_rad = math.radians(facing_deg)
    paint_ap(painter, centre, series_colour(index), theme, facing_rad)
    below = 1 if math.sin(facing_rad) > -0.5 else -1  # keep clear of the pointer
    tag(painter, centre + QPointF(0, below * (AP_RADIUS_PX + 11)), name, theme)


@lru_cache(maxsize=512)
def _ap_image(name: str, index: int, facing_deg: int, theme: Theme, ratio: float) -> QImage:
    """Drawing sixteen APs afresh would take a quarter of each frame of a drag."""
    half = QPointF(min(max(width_px(name, 10) // 2 + 6, 20), 136), 29)
    image = QImage(
        (QSizeF(half.x(), half.y()) * 2 * ratio).toSize(), QImage.Format.Format_ARGB32_Premultiplied
    )
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _paint_named_ap(painter, half, name, index, facing_deg, theme)
    return image


def paint_ap(
    painter: QPainter, centre: QPointF, colour: str, theme: Theme, facing_rad: float | None = None
) -> None:
    painter.setPen(pen(theme.panel, 1.5))
    painter.setBrush(QColor(colour))
    if facing_rad is not None:
        corners = ((0.0, 1.9), (0.8, 0.9), (-0.8, 0.9))
        tip = [centre + heading(facing_rad + turn) * AP_RADIUS_PX * size for turn, size in corners]
        painter.drawPolygon(QPolygonF(tip))
    painter.drawEllipse(centre, AP_RADIUS_PX, AP_RADIUS_PX)
    painter.setPen(pen("#ffffff", 1.4))
    base = centre + QPointF(0, 3.5)
    for size in np.array([0.6, 4.2, 7.8]):
        painter.drawArc(
            QRectF(base.x() - size, base.y() - size, 2 * size, 2 * size), 50 * 16, 80 * 16
        )
