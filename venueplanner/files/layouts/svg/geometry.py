"""SVG's transforms, lengths and outlines. fontTools reads the path data."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np
from fontTools.misc.transform import Identity, Transform
from fontTools.svgLib.path import parse_path

from venueplanner.core.values import Ints
from venueplanner.files.layouts.drawings.shapes import STROKE, WHOLE, Shapes, runs

Size = tuple[float, float]

_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_STEP = re.compile(r"(\w+)\s*\(([^)]*)\)")
_UNITS = {
    "": 1,
    "px": 1,
    "pt": 4 / 3,
    "pc": 16,
    "mm": 96 / 25.4,
    "cm": 96 / 2.54,
    "in": 96,
    "em": 16,
    "rem": 16,
    "ex": 8,
}
_MOVE, _LINE, _CURVE = range(3)
_PIECES = 6  # of each curve

# Rectangles, circles and lines are these, each with a transform of its own.
SQUARE, SEGMENT = "M0 0H1V1H0Z", "M0 0H1"
CIRCLE = "M1 0A1 1 0 0 1 0 1A1 1 0 0 1-1 0A1 1 0 0 1 0-1A1 1 0 0 1 1 0Z"


def numbers(text: str) -> list[float]:
    return list(map(float, _NUMBER.findall(text)))


def length(text: str | None, whole: float = 0.0) -> float:
    """In user units. A percentage is of `whole`. Raises ValueError."""
    try:
        return float(text or 0)
    except ValueError:
        if not (match := _NUMBER.match(text := str(text).strip())):
            if text in ("", "auto"):
                return 0.0
            raise
        unit = text[match.end() :].strip().lower()
        if unit != "%" and unit not in _UNITS:
            raise
        return float(match[0]) * (whole / 100 if unit == "%" else _UNITS[unit])


@lru_cache(maxsize=1024)
def transform_of(text: str) -> Transform:
    """Raises ValueError."""
    whole = None
    for name, inside in _STEP.findall(text):
        match name.lower(), numbers(inside):
            case "matrix", [_, _, _, _, _, _] as values:
                step = Transform(*values)
            case "translate" | "translatex", [x]:
                step = Transform(dx=x)
            case "translatey", [y]:
                step = Transform(dy=y)
            case "translate" | "translate3d", [x, y, *_]:
                step = Transform(dx=x, dy=y)
            case "scale", [x, *y]:
                step = Identity.scale(x, *y[:1])
            case "rotate", [turn_deg]:
                step = Identity.rotate(math.radians(turn_deg))
            case "rotate", [turn_deg, x, y]:
                step = Transform(dx=x, dy=y).rotate(math.radians(turn_deg)).translate(-x, -y)
            case "skewx", [turn_deg]:
                step = Identity.skew(math.radians(turn_deg), 0)
            case "skewy", [turn_deg]:
                step = Identity.skew(0, math.radians(turn_deg))
            case _:
                raise ValueError(text)
        whole = step if whole is None else whole.transform(step)
    return whole or Identity


def view_box(attributes: Mapping[str, str]) -> list[float]:
    """Left, top, width and height, or nothing."""
    box = numbers(attributes.get("viewBox") or attributes.get("viewbox") or "")
    return box if len(box) == 4 and min(box[2:]) > 0 else []


def fitted(attributes: Mapping[str, str], size: Size) -> Transform:
    """From an element's viewBox into a viewport of this size."""
    if not (box := view_box(attributes)):
        return Identity
    rule = attributes.get("preserveAspectRatio", "")
    scales = [size[0] / box[2], size[1] / box[3]]
    if "none" not in rule:
        scales = [max(scales) if "slice" in rule else min(scales)] * 2
    shares = [0 if f"{axis}Min" in rule else 1 if f"{axis}Max" in rule else 0.5 for axis in "xY"]
    x, y = ((size[n] - box[2 + n] * scales[n]) * shares[n] - box[n] * scales[n] for n in range(2))
    return Transform(scales[0], 0, 0, scales[1], x, y)


def outline_of(tag: str, attributes: Mapping[str, str], page: Size) -> tuple[str, Transform | None]:
    """Path data, which is blank where nothing is drawn, and the transform that it needs."""
    get = attributes.get
    if tag == "path":
        return get("d", ""), None
    if tag in ("polygon", "polyline"):
        points = get("points", "").strip()
        return points and f"M{points}{'Z' * (tag == 'polygon')}", None
    if tag == "line":
        x, y, x2, y2 = (length(get(name), page["y" in name]) for name in ("x1", "y1", "x2", "y2"))
        return SEGMENT, Transform(x2 - x, y2 - y, 0, 0, x, y)
    if tag in ("rect", "image"):
        data, x, y = SQUARE, get("x"), get("y")
        width, height = length(get("width"), page[0]), length(get("height"), page[1])
    else:
        data, x, y = CIRCLE, get("cx"), get("cy")
        width = length(get("r") or get("rx") or get("ry"), math.hypot(*page) / math.sqrt(2))
        height = length(get("ry"), page[1]) or width
    own = Transform(width, 0, 0, height, length(x, page[0]), length(y, page[1]))
    return (data if width > 0 and height > 0 else ""), own


class Outlines:
    """A pen for fontTools, which collects each different outline once and numbers them from 0."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self._steps: list[tuple[float, ...]] = []  # a kind, two control points and an end
        self._firsts: list[int] = []
        self._start = self._end = (0.0, 0.0)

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

    def moveTo(self, end: Size) -> None:
        self._start = self._end = end
        self._steps.append((_MOVE, *end, *end, *end))

    def lineTo(self, end: Size) -> None:
        self._end = end
        self._steps.append((_LINE, *end, *end, *end))

    def curveTo(self, first: Size, second: Size, end: Size) -> None:
        self._end = end
        self._steps.append((_CURVE, *first, *second, *end))

    def qCurveTo(self, control: Size, end: Size) -> None:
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
