"""Painting a frame, layer by layer, on a widget, an image or a page. It needs no numba."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QImage, QPainter

from venueplanner.core.values import Floats
from venueplanner.drawing.colours import CAUSES
from venueplanner.drawing.legend import gain_scale, paint_legend
from venueplanner.drawing.space.aims import paint_footprints, paint_own_aim
from venueplanner.drawing.space.aps import paint_aps
from venueplanner.drawing.space.frame import Frame
from venueplanner.drawing.space.ground import paint_ground
from venueplanner.drawing.space.lines import chain, paint_lines
from venueplanner.drawing.space.rays import paint_allocation, paint_paths, paint_probe
from venueplanner.drawing.space.ruler import paint_ruler
from venueplanner.drawing.strokes import pen, tint
from venueplanner.drawing.viewport import Viewport
from venueplanner.venue.model import Venue
from venueplanner.venue.remembered import remembered

_GHOST_OPACITY = 0.35


def paint_frame(painter: QPainter, frame: Frame, *, legend: bool = True) -> None:
    scene, camera, theme = frame.scene, frame.camera, frame.theme
    painter.save()
    painter.setClipRect(camera.rect)
    paint_ground(painter, frame)
    _paint_solids(painter, frame)
    paint_lines(painter, frame, frame.outlines_m, pen(tint(theme.solid, 0.4), flat=True), 0.0)
    mounts = mount_lines_m(frame)
    for index, lines_m in mounts.items():
        chosen, is_area = (
            index in scene.selection.mounts,
            scene.venue.mounts[index].kind == "ceiling",
        )
        stroke = pen(
            tint(theme.accent, 1.0 if chosen else 0.5), 1 + chosen + (not is_area), dashed=is_area
        )
        paint_lines(painter, frame, lines_m, stroke)
    paint_ruler(painter, frame)
    _paint_seat_marks(painter, frame)
    paint_footprints(painter, frame)
    _paint_gains(painter, frame)
    paint_allocation(painter, frame)
    paint_probe(painter, frame)
    paint_paths(painter, frame)
    _paint_pin(painter, frame)
    paint_own_aim(painter, frame)
    paint_aps(painter, frame)
    if legend:  # less the keys to what only the plan draws
        venue = scene.venue if mounts else _without_mounts(scene.venue)
        keyed = replace(scene, venue=venue, shadows=None, rings=None, beam=None, hint="")
        paint_legend(painter, Viewport(camera.width_px, camera.height_px), keyed, theme)
    painter.restore()


def mount_lines_m(frame: Frame) -> dict[int, Floats]:
    """The outline of each mount that is drawn, at its lowest height and at its highest.

    A ceiling's outline would lie across the seats, so it shows only while it matters.
    """
    scene, lines_m = frame.scene, {}
    is_placing = bool(scene.proposed) or scene.gains is not None
    for index, mount in enumerate(scene.venue.mounts):
        is_area = mount.kind == "ceiling"
        if index in scene.selection.mounts or (
            index not in frame.faint.mounts and (is_placing or not is_area)
        ):
            corners_m, heights_m = (
                mount.outline_m + mount.outline_m[:is_area],
                {mount.bottom_m, mount.top_m},
            )
            lines_m[index] = np.concatenate(
                [chain([(*at_m, z_m) for at_m in corners_m]) for z_m in heights_m]
            )
    return lines_m


@remembered
def _without_mounts(venue: Venue) -> Venue:
    return replace(venue, mounts=())


def _paint_solids(painter: QPainter, frame: Frame) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
    for pixels, opacity in ((frame.pixels, 1.0), (frame.ghost_pixels, _GHOST_OPACITY)):
        if pixels is not None:
            height, width = pixels.shape
            image = QImage(pixels.data, width, height, QImage.Format.Format_ARGB32_Premultiplied)
            painter.setOpacity(opacity)
            painter.drawImage(frame.camera.rect, image)
    painter.setOpacity(1.0)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def _paint_seat_marks(painter: QPainter, frame: Frame) -> None:
    """The plan's dots on empty seats and on picked users."""
    scene, camera, seats = frame.scene, frame.camera, frame.scene.venue.seats
    marks = [(~seats.occupied, frame.theme.canvas, 0.55, 1.0)]
    if scene.settings.active_users == "picked" and scene.run is None:
        marks.append(
            (seats.picked & seats.occupied, CAUSES["seat"], scene.settings.body_height_m, 4.0)
        )
    for marked, colour, height_m, least_px in marks:
        if marked.any() and not camera.is_inside:
            points_m = seats.xyz_m[marked & scene.shown_seats()] + np.array([0, 0, height_m])
            size_px = min(max(0.25 * camera.focal_px / camera.distance_m, least_px), 9)
            painter.setPen(pen(colour, size_px))
            painter.drawPointsNp(*camera.project(points_m[frame.sees(points_m)])[0].T.copy())


def _paint_pin(painter: QPainter, frame: Frame) -> None:
    """Over the one selected seat, which could be lost in the crowd."""
    scene, seats = frame.scene, frame.scene.selection.seats
    if len(seats) != 1 or frame.camera.is_inside:
        return
    head_m = scene.venue.seats.xyz_m[seats[0]] + np.array([0, 0, scene.settings.body_height_m])
    if (tip := frame.camera.point(head_m)) is not None:
        painter.setPen(pen(frame.theme.canvas, 1.5))
        painter.setBrush(QColor(frame.theme.accent))
        painter.drawPolygon([tip + QPointF(x, y) for x, y in ((0, -3), (7, -17), (-7, -17))])


def _paint_gains(painter: QPainter, frame: Frame) -> None:
    """A dot at each place where one more AP could hang, with the best on top."""
    if (gains := frame.scene.gains) is None:
        return
    scale, seen = gain_scale(gains), frame.sees(gains.points_m)
    at_px, shade = frame.camera.project(gains.points_m[seen])[0], scale.shade(gains.gain[seen])
    for index in np.unique(shade):
        painter.setPen(pen(f"#{scale.colours[index]:06x}", 5))
        painter.drawPointsNp(*at_px[shade == index].T.copy())
