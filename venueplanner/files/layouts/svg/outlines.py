"""Path data as points. fontTools reads it, and turns its arcs into curves."""

from dataclasses import replace

import numpy as np
from fontTools.misc.transform import Transform
from fontTools.svgLib.path import parse_path

from venueplanner.core.values import Floats, Ints
from venueplanner.files.layouts.drawings.shapes import STROKE, WHOLE, Shapes, runs

Point = tuple[float, float]

_MOVE, _LINE, _CURVE = range(3)
_PIECES = 6  # of each curve


class Outlines:
    """A pen for fontTools, which collects each different outline once and numbers them from 0."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self._steps: list[tuple[float, ...]] = []  # a kind, two control points and an end
        self._firsts: list[int] = []
        self._start = self._end = (0.0, 0.0)
        self._points: dict[int, Floats] = {}

    def __len__(self) -> int:
        return len(self._firsts)

    def number(self, data: str) -> int:
        """Raises ValueError."""
        if data not in self._numbers:
            first = len(self._steps)
            try:
                parse_path(data, self)
            except (ValueError, IndexError, TypeError, AttributeError, ArithmeticError):
                del self._steps[first:]
                raise ValueError(data) from None
            self._numbers[data] = len(self._firsts)
            self._firsts.append(first)
        return self._numbers[data]

    def points(self, number: int) -> Floats:
        """Those of one outline, shaped (points, 3)."""
        if number not in self._points:
            first, end = [*self._firsts[number : number + 2], len(self._steps)][:2]
            alone = Outlines()
            alone._steps, alone._firsts = self._steps[first:end], [0]
            self._points[number] = alone.shapes().points
        return self._points[number]

    def moveTo(self, end: Point) -> None:
        self._start = self._end = end
        self._steps.append((_MOVE, *end, *end, *end))

    def lineTo(self, end: Point) -> None:
        self._end = end
        self._steps.append((_LINE, *end, *end, *end))

    def curveTo(self, first: Point, second: Point, end: Point) -> None:
        self._end = end
        self._steps.append((_CURVE, *first, *second, *end))

    def qCurveTo(self, control: Point, end: Point) -> None:
        first, second = (
            ((x + 2 * control[0]) / 3, (y + 2 * control[1]) / 3) for x, y in (self._end, end)
        )
        self.curveTo(first, second, end)

    def closePath(self) -> None:
        if self._end != self._start:
            self.lineTo(self._start)

    def endPath(self) -> None:
        """An open path needs nothing more."""

    def shapes(self) -> Shapes:
        """A shape for each subpath, whose source is the number of its outline.

        The point a share t along a curve from a, by b and c, to d is
        (1 − t)³·a + 3(1 − t)²t·b + 3(1 − t)t²·c + t³·d.
        """
        steps = np.array(self._steps, float).reshape(-1, 7)
        pieces = np.where(steps[:, 0] == _CURVE, _PIECES, 1)
        b, c, d = np.ascontiguousarray(steps[:, 1:]).view(complex).T
        ends, curves = np.cumsum(pieces) - 1, np.flatnonzero(steps[:, 0] == _CURVE)
        xy = np.zeros(pieces.sum(), complex)
        xy[ends] = d
        t = np.arange(1, _PIECES)[None] / _PIECES
        weights = np.vstack([(1 - t) ** 3, 3 * (1 - t) ** 2 * t, 3 * (1 - t) * t**2, t**3])
        corners = np.column_stack([d[curves - 1], b[curves], c[curves], d[curves]])
        xy[ends[curves, None] + np.arange(1 - _PIECES, 0)] = corners @ weights
        moves = np.flatnonzero(steps[:, 0] == _MOVE)
        counts = np.diff(ends[moves], append=len(xy))
        points = np.column_stack([xy.real, xy.imag, np.zeros(len(xy))])[len(xy) - counts.sum() :]
        source = np.searchsorted(self._firsts, moves, "right") - 1
        return Shapes.of(points, counts, np.where(counts == 2, STROKE, WHOLE), source).take(
            counts > 1
        )


def placed(outlines: Shapes, which: Ints, transforms: list[Transform]) -> Shapes:
    """Each of these outlines under its transform. A shape's source is its place in `which`."""
    firsts, lasts = (np.searchsorted(outlines.source, which, side) for side in ("left", "right"))
    shapes = outlines.take(runs(firsts, lasts - firsts))
    source = np.repeat(np.arange(len(which)), lasts - firsts)
    across, down, origin = np.array(transforms, float).reshape(-1, 6).view(complex).T
    owner = np.repeat(source, shapes.counts)
    xy = shapes.points[:, 0] * across[owner] + shapes.points[:, 1] * down[owner] + origin[owner]
    return replace(
        shapes, points=np.column_stack([xy.real, xy.imag, np.zeros(len(xy))]), source=source
    )
