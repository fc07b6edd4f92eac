"""Small drawings that are painted once and then copied, since a drag repeats them every frame."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from PySide6.QtCore import QPointF, QSize
from PySide6.QtGui import QImage, QPainter

from venueplanner.drawing.strokes import is_on_screen


class Stamp(NamedTuple):
    centre: QPointF
    size_px: tuple[float, float]  # that holds all of it
    paint: Callable[..., None]  # called as paint(painter, centre, *look)
    look: tuple[Any, ...]  # hashable
    opacity: float = 1.0


class Stamps:
    """Keep it for as long as its stamps stay the same."""

    def __init__(self, stamps: Sequence[Stamp]) -> None:
        self.stamps = stamps
        self._pictures: dict[float, list[tuple[QPointF, QImage]]] = {}  # by device pixel ratio

    def paint(self, painter: QPainter) -> None:
        """Pages, and images that are scaled, get vectors."""
        if is_on_screen(painter) and not painter.transform().isScaling():
            ratio = painter.device().devicePixelRatioF()
            if ratio not in self._pictures:
                self._pictures[ratio] = [_placed(stamp, ratio) for stamp in self.stamps]
            for corner, picture in self._pictures[ratio]:
                painter.drawImage(corner, picture)
            return
        for stamp in self.stamps:
            painter.setOpacity(stamp.opacity)
            stamp.paint(painter, stamp.centre, *stamp.look)
        painter.setOpacity(1.0)


def _placed(stamp: Stamp, ratio: float) -> tuple[QPointF, QImage]:
    width, height = (2 * math.ceil(px / 2) for px in stamp.size_px)
    picture = _picture(width, height, ratio, stamp.paint, stamp.look, stamp.opacity)
    return stamp.centre - QPointF(width / 2, height / 2), picture


@lru_cache(maxsize=2048)
def _picture(
    width: int, height: int, ratio: float, paint: Callable[..., None], look: tuple[Any, ...],
    opacity: float,
) -> QImage:  # fmt: skip
    image = QImage(QSize(width, height) * ratio, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setOpacity(opacity)
        paint(painter, QPointF(width / 2, height / 2), *look)
    return image
