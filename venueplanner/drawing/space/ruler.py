"""A scale of heights, for the level views in which they can be read off."""

import math

from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainter

from venueplanner.drawing.space.cameras import FLAT_FIELD_DEG
from venueplanner.drawing.space.frame import Frame
from venueplanner.drawing.strokes import pen, tag, tag_size, tint
from venueplanner.drawing.viewport import round_step

_LEAST_STEP_PX, _EDGE_PX = 26, 12


def paint_ruler(painter: QPainter, frame: Frame) -> None:
    camera, theme = frame.camera, frame.theme
    if camera.tilt_deg or camera.field_deg > FLAT_FIELD_DEG:
        return
    px_per_m, middle_m = camera.focal_px / camera.distance_m, camera.pivot_m[2]
    step_m, half_m = (
        round_step(_LEAST_STEP_PX / px_per_m),
        (camera.height_px / 2 - _EDGE_PX) / px_per_m,
    )
    lowest_m = max(middle_m - half_m, frame.plate.z_m)
    for step in range(math.ceil(lowest_m / step_m), math.floor((middle_m + half_m) / step_m) + 1):
        y_px = camera.height_px / 2 - (step * step_m - middle_m) * px_per_m
        painter.setPen(pen(tint(theme.ink, 0.12), flat=True))
        painter.drawLine(QLineF(0, y_px, camera.width_px, y_px))
        words = f"{step * step_m:,g} m".replace("-", "−")
        tag(painter, QPointF(4 + tag_size(words).width() / 2, y_px), words, theme)
