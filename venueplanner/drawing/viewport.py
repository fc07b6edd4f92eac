"""Which part of the venue a rectangle of pixels shows."""

import math
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPolygonF

from venueplanner.core.values import Bools, Floats
from venueplanner.venue.model import Point

_ZOOM_PX_PER_M = (1e-5, 600.0)


@dataclass(frozen=True)
class Viewport:
    """North is up. Pixels are logical ones, counted from the top left."""

    width_px: float
    height_px: float
    left_m: float = -15.0
    top_m: float = 15.0
    px_per_m: float = 25.0

    def to_px(self, points_m: Floats) -> Floats:
        return (points_m - (self.left_m, self.top_m)) * (self.px_per_m, -self.px_per_m)

    def point(self, at_m: tuple[float, ...] | Floats) -> QPointF:
        return QPointF(
            (at_m[0] - self.left_m) * self.px_per_m, (self.top_m - at_m[1]) * self.px_per_m
        )

    def polygon(self, points_m: Floats | tuple[Point, ...] | list[Point]) -> QPolygonF:
        return QPolygonF([self.point(at_m) for at_m in points_m])

    def to_m(self, at: QPointF) -> Point:
        return self.left_m + at.x() / self.px_per_m, self.top_m - at.y() / self.px_per_m

    @property
    def rect(self) -> QRectF:
        return QRectF(0, 0, self.width_px, self.height_px)

    @property
    def bounds_m(self) -> tuple[float, float, float, float]:
        """Left, bottom, right and top."""
        right_m, bottom_m = self.to_m(self.rect.bottomRight())
        return self.left_m, bottom_m, right_m, self.top_m

    def sees(self, points_m: Floats, margin_m: float = 0.0) -> Bools:
        left_m, bottom_m, right_m, top_m = self.bounds_m
        x_m, y_m = points_m[:, 0], points_m[:, 1]
        across = (x_m > left_m - margin_m) & (x_m < right_m + margin_m)
        return across & (y_m > bottom_m - margin_m) & (y_m < top_m + margin_m)

    def holding(self, at_m: Point, at: QPointF, px_per_m: float) -> "Viewport":
        """At this zoom, with a point of the venue under a given pixel."""
        px_per_m = min(max(px_per_m, _ZOOM_PX_PER_M[0]), _ZOOM_PX_PER_M[1])
        left_m, top_m = at_m[0] - at.x() / px_per_m, at_m[1] + at.y() / px_per_m
        return replace(self, left_m=left_m, top_m=top_m, px_per_m=px_per_m)

    def fitted(self, points_m: Floats, within: QRectF) -> "Viewport":
        span_m = np.maximum(np.ptp(points_m, axis=0) + 1.0, 5.0)
        x_m, y_m = (points_m.min(axis=0) + points_m.max(axis=0)) / 2
        px_per_m = min(within.width() / span_m[0], within.height() / span_m[1])
        return self.holding((float(x_m), float(y_m)), within.center(), float(px_per_m))


def round_step(least: float) -> float:
    """The smallest of 1, 2 and 5 times a power of ten that is at least `least`."""
    decade = 10.0 ** math.floor(math.log10(least))
    return next(step * decade for step in (1, 2, 5, 10) if step * decade >= least * (1 - 1e-9))
