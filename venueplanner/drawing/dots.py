"""Thousands of coloured discs, fast enough to recolour on every frame."""

import math

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QImage, QPainter

from venueplanner.core.values import Floats, Ints
from venueplanner.drawing.colours import Rgb
from venueplanner.drawing.strokes import is_on_screen, pen
from venueplanner.drawing.viewport import Viewport

_LARGEST_STAMP_PX = 9  # few larger discs fit in a view, so Qt can draw those
_FEWEST_TO_STAMP = 100
_PHASES = 4  # positions within a pixel, on each axis
_OPAQUE = 15


class Dots:
    """Remembers which pixels each disc covers, so that new colours cost one look-up a pixel."""

    def __init__(self) -> None:
        self._frame: object = None
        self._points_m = np.empty((0, 2))

    def paint(
        self, painter: QPainter, view: Viewport, points_m: Floats, radius_px: float, colours: Rgb,
        shade: Ints | None = None,
    ) -> None:  # fmt: skip
        """`shade` indexes `colours` for each point."""
        shade = np.zeros(len(points_m), dtype=np.int64) if shade is None else shade
        few = radius_px > _LARGEST_STAMP_PX or len(points_m) < _FEWEST_TO_STAMP
        if few or not is_on_screen(painter):
            seen = view.sees(points_m, radius_px / view.px_per_m)
            _paint_vectors(painter, view.to_px(points_m[seen]), radius_px, colours, shade[seen])
            return
        ratio = painter.device().devicePixelRatioF()
        if self._frame != (view, radius_px, ratio) or not _same(points_m, self._points_m):
            self._frame, self._points_m = (view, radius_px, ratio), points_m
            self._stamp(view, radius_px * ratio, ratio)
        first_entry = (shade * (_OPAQUE + 1)).take(self._owner)
        self._pixels.ravel()[self._covered] = _premultiplied(colours).take(
            first_entry + self._alpha
        )
        height, width = self._pixels.shape
        image = QImage(self._pixels.data, width, height, QImage.Format.Format_ARGB32_Premultiplied)
        image.setDevicePixelRatio(ratio)
        painter.drawImage(QPointF(-self._border, -self._border) / ratio, image)

    def _stamp(self, view: Viewport, radius: float, ratio: float) -> None:
        reach = math.ceil(radius + 0.5)
        self._border = 2 * reach + 2
        width, height = (
            math.ceil(px * ratio) + 2 * self._border for px in (view.width_px, view.height_px)
        )
        self._pixels = np.zeros((height, width), dtype=np.uint32)
        seen = np.flatnonzero(view.sees(self._points_m, reach / ratio / view.px_per_m))
        fine = (view.to_px(self._points_m[seen]) * ratio + self._border) * _PHASES
        (column, row), (phase_x, phase_y) = np.divmod(fine.astype(np.int64).T, _PHASES)
        centre, phase = row * width + column, phase_y * _PHASES + phase_x

        down, across = np.mgrid[-reach : reach + 1, -reach : reach + 1].reshape(2, -1)
        within_y, within_x = (np.mgrid[:_PHASES, :_PHASES].reshape(2, -1, 1) + 0.5) / _PHASES
        gap = np.hypot(across + 0.5 - within_x, down + 0.5 - within_y)
        stencil = ((radius + 0.5 - gap).clip(0, 1) * _OPAQUE).round().astype(np.uint8)
        used = stencil.any(axis=0)
        alpha, offset = stencil[:, used][phase], (down * width + across)[used]
        # From faint to solid, so that no edge bites into a neighbour.
        tiers = ((alpha > 0) & (alpha < 8), (alpha >= 8) & (alpha < _OPAQUE), alpha == _OPAQUE)
        entry = np.concatenate([np.flatnonzero(tier) for tier in tiers])
        disc = entry // len(offset)
        self._covered = centre[disc] + offset[entry - disc * len(offset)]
        self._owner, self._alpha = seen[disc], alpha.ravel()[entry]


def _same(a: Floats, b: Floats) -> bool:
    return a is b or np.array_equal(a, b)


def _premultiplied(colours: Rgb) -> Rgb:
    """Every colour at every opacity, flattened."""
    alpha = np.arange(_OPAQUE + 1, dtype=np.uint32) * (255 // _OPAQUE)
    red, green, blue = ((colours[:, None] >> shift & 255) * alpha // 255 for shift in (16, 8, 0))
    return (alpha << 24 | red << 16 | green << 8 | blue).ravel()


def _paint_vectors(
    painter: QPainter, points_px: Floats, radius_px: float, colours: Rgb, shade: Ints
) -> None:
    for index in np.unique(shade):
        painter.setPen(pen(QColor(int(colours[index])), 2 * radius_px))
        painter.drawPointsNp(*points_px[shade == index].T.copy())
