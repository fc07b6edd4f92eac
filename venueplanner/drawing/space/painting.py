"""Painting a frame, layer by layer, on a widget, an image or a page. It needs no numba."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QImage, QPainter

from venueplanner.core.values import Floats
from venueplanner.drawing.legend import gain_scale, paint_legend
from venueplanner.drawing.space.aims import paint_own_aim
from venueplanner.drawing.space.aps import paint_aps
from venueplanner.drawing.space.frame import Frame
from venueplanner.drawing.space.ground import paint_ground
from venueplanner.drawing.space.lines import chain, paint_lines
from venueplanner.drawing.space.rays import paint_allocation, paint_probe
from venueplanner.drawing.strokes import pen, tag, tint
from venueplanner.drawing.viewport import Viewport


def paint_frame(painter: QPainter, frame: Frame, *, legend: bool = True) -> None:
    scene, camera, theme = frame.scene, frame.camera, frame.theme
    painter.save()
    painter.setClipRect(camera.rect)
    paint_ground(painter, frame)
    _paint_solids(painter, frame)
    paint_lines(painter, frame, frame.outlines_m, pen(tint(theme.solid, 0.4), flat=True), 0.0)
    for index, lines_m in mount_lines_m(frame).items():
        chosen, is_area = (
            index in scene.selection.mounts,
            scene.venue.mounts[index].kind == "ceiling",
        )
        stroke = pen(
            tint(theme.accent, 1.0 if chosen else 0.5), 1 + chosen + (not is_area), dashed=is_area
        )
        paint_lines(painter, frame, lines_m, stroke)
    stage_m = np.add(scene.venue.stage_m, (0, 0, 0.3))
    if frame.sees(stage_m):
        tag(painter, QPointF(*camera.project(stage_m)[0]), "STAGE", theme, 9)
    _paint_gains(painter, frame)
    paint_allocation(painter, frame)
    paint_probe(painter, frame)
    paint_own_aim(painter, frame)
    paint_aps(painter, frame)
    if legend:  # less the keys to what only the plan draws
        keyed = replace(scene, shadows=None, rings=None, beam=None)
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


def _paint_solids(painter: QPainter, frame: Frame) -> None:
    height, width = frame.pixels.shape
    image = QImage(frame.pixels.data, width, height, QImage.Format.Format_ARGB32_Premultiplied)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
    painter.drawImage(frame.camera.rect, image)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def _paint_gains(painter: QPainter, frame: Frame) -> None:
    """A dot at each place where one more AP could hang, with the best on top."""
    if (gains := frame.scene.gains) is None:
        return
    scale, seen = gain_scale(gains), frame.sees(gains.points_m)
    at_px, shade = frame.camera.project(gains.points_m[seen])[0], scale.shade(gains.gain[seen])
    for index in np.unique(shade):
        painter.setPen(pen(f"#{scale.colours[index]:06x}", 5))
        painter.drawPointsNp(*at_px[shade == index].T.copy())
