"""Lines in space, which go faint where a solid hides them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QLineF
from PySide6.QtGui import QPainter, QPen

from venueplanner.core.values import Floats, Ints
from venueplanner.drawing.space.camera import NEAR_M, Camera
from venueplanner.drawing.space.frame import Frame

_PIECE_PX, _MOST_PIECES = 3, 128  # a line is hidden or seen piece by piece


def chain(points_m: ArrayLike) -> Floats:
    """The lines that join each point to the next, shaped (lines, 2, 3)."""
    points_m = np.asarray(points_m, dtype=float)
    return np.stack([points_m[:-1], points_m[1:]], axis=1)


class Cut(NamedTuple):
    """The parts of some lines that are in view."""

    line: Ints  # which of those that were given
    ends_px: Floats  # (lines, 2, 2)
    depth_m: Floats  # (lines, 2)


def in_view(camera: Camera, ends_m: ArrayLike) -> Cut:
    """Each bound of the view is linear in (x·d, y·d, d), so it cuts a line at one share of its
    length (Liang and Barsky).
    """
    seen = (np.reshape(ends_m, (-1, 2, 3)) - camera.eye_m) @ camera.matrix.T
    x, y, depth_m = seen.T
    bounds = [x, camera.width_px * depth_m - x, y, camera.height_px * depth_m - y, depth_m - NEAR_M]
    start, end = np.array(bounds).swapaxes(0, 1)
    share = start / np.where(start == end, 1, start - end)
    first = np.where(start < 0, share, 0).max(axis=0)
    last = np.where(end < 0, share, 1).min(axis=0)
    kept = np.flatnonzero((first < last) & ~((start < 0) & (end < 0)).any(axis=0))
    seen, shares = seen[kept], np.array([first, last]).T[kept, :, None]
    seen = seen[:, :1] + shares * (seen[:, 1:] - seen[:, :1])
    return Cut(kept, seen[..., :2] / seen[..., 2:], seen[..., 2])


def stroke(painter: QPainter, ends_px: Floats, pen: QPen) -> None:
    painter.setPen(pen)
    painter.drawLines([QLineF(*line) for line in ends_px.reshape(-1, 4).tolist()])


def paint_lines(
    painter: QPainter, frame: Frame, ends_m: ArrayLike, pens: QPen | Sequence[QPen],
    hidden_opacity: float = 0.25,
) -> None:  # fmt: skip
    """With one pen for all the lines, or one for each."""
    given, ends_px, depth_m = in_view(frame.camera, ends_m)
    if not len(given):
        return
    start_px, step_px = ends_px[:, 0], ends_px[:, 1] - ends_px[:, 0]
    count = min(int(np.abs(step_px).max() / _PIECE_PX) + 1, _MOST_PIECES)
    middle = (np.arange(count) + 0.5) / count
    nearness = (1 - middle) / depth_m[:, :1] + middle / depth_m[:, 1:]
    clear = frame.is_clear(start_px[:, None] + middle[:, None] * step_px[:, None], 1 / nearness)
    usual, padded = painter.opacity(), np.zeros((len(given), count + 2), dtype=bool)
    for pieces, opacity in ((~clear, hidden_opacity), (clear, 1.0)):
        padded[:, 1:-1] = pieces
        line, edge = np.nonzero(padded[:, 1:] != padded[:, :-1])  # the two ends of each run
        if not opacity or not len(line):
            continue
        painter.setOpacity(usual * opacity)
        runs_px = (start_px[line] + edge[:, None] / count * step_px[line]).reshape(-1, 4)
        if isinstance(pens, QPen):
            stroke(painter, runs_px, pens)
        else:
            for index, run_px in zip(given[line[::2]].tolist(), runs_px.tolist(), strict=True):
                painter.setPen(pens[index])
                painter.drawLine(QLineF(*run_px))
    painter.setOpacity(usual)
