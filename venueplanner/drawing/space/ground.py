"""What lies under the solids: the sky, and a gridded plate as large as the venue."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter, QPolygonF

from venueplanner.core.values import Floats
from venueplanner.drawing.colours import DARK
from venueplanner.drawing.space.camera import NEAR_M, Camera
from venueplanner.drawing.space.frame import Frame
from venueplanner.drawing.space.lines import chain, in_view, stroke
from venueplanner.drawing.strokes import NO_PEN, is_on_screen, pen


def paint_ground(painter: QPainter, frame: Frame) -> None:
    camera, theme, plate = frame.camera, frame.theme, frame.plate
    painter.fillRect(camera.rect, theme.canvas)
    (left_m, front_m), (right_m, back_m), step_m = plate.low_m, plate.high_m, plate.step_m
    corners_m = [(left_m, front_m), (right_m, front_m), (right_m, back_m), (left_m, back_m)]
    rim_m = np.array([(x_m, y_m, plate.z_m) for x_m, y_m in [*corners_m, corners_m[0]]])
    painter.setPen(NO_PEN)
    painter.setBrush(QColor("#242a34" if theme is DARK else "#f3f5f8"))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # the rim covers its edge
    painter.drawPolygon(polygon(camera, rim_m[:-1]))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    grid_m = [
        [(x_m, y_m, plate.z_m) for y_m in (front_m, back_m)]
        for x_m in np.arange(left_m + step_m, right_m - step_m / 2, step_m)
    ] + [
        [(x_m, y_m, plate.z_m) for x_m in (left_m, right_m)]
        for y_m in np.arange(front_m + step_m, back_m - step_m / 2, step_m)
    ]
    for lines_m, colour in (
        (grid_m, "#38414f" if theme is DARK else "#e2e6ec"),
        (chain(rim_m), theme.line),
    ):
        hairline = pen(colour, flat=True)
        hairline.setCosmetic(is_on_screen(painter))  # many times quicker on a HiDPI screen
        stroke(painter, in_view(camera, lines_m).ends_px, hairline)


def polygon(camera: Camera, corners_m: Floats) -> QPolygonF:
    """The part that is before the eye."""
    depths_m = camera.project(corners_m)[1] - NEAR_M
    kept_m = []
    for this in range(len(corners_m)):
        before_m, here_m = depths_m[this - 1], depths_m[this]
        if before_m * here_m < 0:
            share = here_m / (here_m - before_m)
            kept_m.append(corners_m[this] + share * (corners_m[this - 1] - corners_m[this]))
        if here_m >= 0:
            kept_m.append(corners_m[this])
    return QPolygonF(
        [QPointF(*at) for at in camera.project(np.reshape(kept_m, (-1, 3)))[0].tolist()]
    )
