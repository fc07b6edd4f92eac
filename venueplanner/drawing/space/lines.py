"""Lines in space, which go faint where a solid hides them."""

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QLineF
from PySide6.QtGui import QPainter, QPen

from venueplanner.core.values import Floats
from venueplanner.drawing.space.camera import NEAR_M, Camera
from venueplanner.drawing.space.frame import Frame

_PIECES = 96  # of a line, each of which is hidden or seen


def chain(points_m: ArrayLike) -> Floats:
    """The lines that join each point to the next, shaped (lines, 2, 3)."""
    points_m = np.asarray(points_m, dtype=float)
    return np.stack([points_m[:-1], points_m[1:]], axis=1)


def in_view(camera: Camera, ends_m: ArrayLike) -> tuple[Floats, Floats]:
    """The parts of lines that are in view: pixels (lines, 2, 2) and depths (lines, 2).

    Each bound of the view is linear in (x·d, y·d, d), and so cuts a line at one share of its length
    (Liang and Barsky).
    """
    seen = (np.reshape(ends_m, (-1, 2, 3)) - camera.eye_m) @ camera.matrix.T
    x, y, depth_m = np.moveaxis(seen, -1, 0)
    bounds = [x, camera.width_px * depth_m - x, y, camera.height_px * depth_m - y, depth_m - NEAR_M]
    start, end = np.moveaxis(bounds, -1, 0)
    share = start / np.where(start == end, 1, start - end)
    first = np.where(start < 0, share, 0).max(axis=0)
    last = np.where(end < 0, share, 1).min(axis=0)
    kept = (first < last) & ~((start < 0) & (end < 0)).any(axis=0)
    seen, shares = seen[kept], np.column_stack([first, last])[kept, :, None]
    seen = seen[:, :1] + shares * (seen[:, 1:] - seen[:, :1])
    return seen[..., :2] / seen[..., 2:], seen[..., 2]


def stroke(painter: QPainter, ends_px: Floats, pen: QPen) -> None:
    painter.setPen(pen)
    painter.drawLines([QLineF(*line) for line in ends_px.reshape(-1, 4).tolist()])


def paint_lines(
    painter: QPainter, frame: Frame, ends_m: ArrayLike, pen: QPen, hidden_opacity: float = 0.25
) -> None:
    ends_px, depth_m = in_view(frame.camera, ends_m)
    if not len(ends_px):
        return
    start_px, step_px = ends_px[:, :1], np.diff(ends_px, axis=1)
    middle = (np.arange(_PIECES) + 0.5) / _PIECES
    nearness = (1 - middle) / depth_m[:, :1] + middle / depth_m[:, 1:]
    clear = frame.is_clear(start_px + middle[:, None] * step_px, 1 / nearness)
    usual = painter.opacity()
    for pieces, opacity in ((~clear, hidden_opacity), (clear, 1.0)):
        line, edge = np.nonzero(np.diff(pieces, axis=1, prepend=False, append=False))
        if opacity and len(line):
            painter.setOpacity(usual * opacity)
            stroke(painter, start_px[line, 0] + edge[:, None] / _PIECES * step_px[line, 0], pen)
    painter.setOpacity(usual)
