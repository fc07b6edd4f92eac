"""What lies under the seats: the grid and the backdrop."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter

from venueplanner.core.values import Floats
from venueplanner.drawing.colours import Theme
from venueplanner.drawing.strokes import pen
from venueplanner.drawing.viewport import Viewport, round_step
from venueplanner.venue.backdrop import Backdrop

_MOST_LINES = 30_000  # beyond this, the shortest are left out


def grid_step_m(view: Viewport) -> float:
    return round_step(18 / view.px_per_m)


def paint_ground(
    painter: QPainter, view: Viewport, backdrop: Backdrop | None, theme: Theme
) -> None:
    painter.fillRect(view.rect, theme.canvas)
    left_m, bottom_m, right_m, top_m = view.bounds_m
    step_m = grid_step_m(view)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    painter.setPen(pen(theme.grid))
    for x in range(math.ceil(left_m / step_m), math.ceil(right_m / step_m)):
        painter.drawLine(view.point((x * step_m, top_m)), view.point((x * step_m, bottom_m)))
    for y in range(math.ceil(bottom_m / step_m), math.ceil(top_m / step_m)):
        painter.drawLine(view.point((left_m, y * step_m)), view.point((right_m, y * step_m)))
    painter.restore()
    if backdrop is not None:
        painter.save()
        painter.setOpacity(backdrop.opacity)
        _paint_backdrop(painter, view, backdrop, theme)
        painter.restore()


def backdrop_corners_m(backdrop: Backdrop) -> Floats:
    corners = backdrop.lines.reshape(-1, 2)
    if backdrop.image:
        image = _decoded(backdrop.image)
        corners = np.concatenate([corners, [(0, 0), (image.width(), -image.height())]])
    return corners * backdrop.metres_per_unit + backdrop.origin_m


def _paint_backdrop(painter: QPainter, view: Viewport, backdrop: Backdrop, theme: Theme) -> None:
    if backdrop.image:
        image = _decoded(backdrop.image)
        size = image.size().toSizeF() * backdrop.metres_per_unit * view.px_per_m
        if 1 < size.width() < image.width() / 3:  # the painter alone would skip thin lines
            halvings = int(math.log2(image.width() / size.width() / 1.5))
            image = _shrunk(backdrop.image, halvings)
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.drawImage(QRectF(view.point(backdrop.origin_m), size), image)
    ends_m = backdrop.lines.reshape(-1, 2, 2) * backdrop.metres_per_unit + backdrop.origin_m
    ends = view.to_px(ends_m)
    low, high = ends.min(axis=1), ends.max(axis=1)
    seen = ((high > 0) & (low < (view.width_px, view.height_px))).all(axis=1)
    longest = np.argsort((low - high)[seen].sum(axis=1))[:_MOST_LINES]
    painter.setPen(pen(theme.muted, 0.8))
    painter.drawLines([QLineF(*line) for line in ends[seen][longest].reshape(-1, 4).tolist()])


@lru_cache(maxsize=1)
def _decoded(content: bytes) -> QImage:
    return QImage.fromData(content)


@lru_cache(maxsize=4)
def _shrunk(content: bytes, halvings: int) -> QImage:
    image = _decoded(content)
    return image.scaledToWidth(
        image.width() >> halvings, Qt.TransformationMode.SmoothTransformation
    )
