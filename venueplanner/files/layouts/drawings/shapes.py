"""The shapes of a drawing, held as arrays so that a stadium's are handled at once."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from venueplanner.core.values import Bools, Floats, Ints, Texts

# A stroke or a face is only a part of an outline or a box, and is joined to those that it touches.
WHOLE, STROKE, FACE, POINT = range(4)
SQUAREST = 0.45  # a seat's shorter side is at least this share of its longer one


class Boxes(NamedTuple):
    """The least rectangle round each shape in plan, at whatever angle."""

    xyz: Floats  # its middle, and the shape's lowest z
    long: Floats
    short: Floats

    @property
    def squarish(self) -> Bools:
        return (self.short >= SQUAREST * self.long) & (self.long > 0)


@dataclass(frozen=True, eq=False)
class Shapes:
    """Each shape is a run of points. From `counts` on, arrays have an entry for each shape."""

    points: Floats  # (points, 3)
    drawn: Bools  # for each point, whether a line leads to it from the one before
    counts: Ints  # of points; at least 1
    form: Ints
    source: Ints  # the number of the entity or element that it comes from
    layer: Texts
    block: Texts  # the block that it is an insert of
    labels: np.ndarray  # a mapping from id, section, row and seat to text, or None

    @classmethod
    def of(
        cls, points: ArrayLike, counts: ArrayLike, form: ArrayLike = WHOLE, source: ArrayLike = 0
    ) -> "Shapes":
        """With each shape's points joined by lines, and no layers or labels yet."""
        counts = np.asarray(counts, np.int64)
        drawn = np.ones(counts.sum(), bool)
        drawn[np.cumsum(counts) - counts] = False
        forms, sources = (np.full(len(counts), value, np.int64) for value in (form, source))
        layer, block, labels = (np.full(len(counts), blank, object) for blank in ("", "", None))
        xyz = np.asarray(points, float).reshape(-1, 3)
        return cls(xyz, drawn, counts, forms, sources, layer, block, labels)

    @classmethod
    def together(cls, parts: Sequence["Shapes"]) -> "Shapes":
        parts = [part for part in parts if len(part)] or [cls.of([], [])]
        if len(parts) == 1:
            return parts[0]
        return cls(
            *(np.concatenate([getattr(part, f.name) for part in parts]) for f in fields(cls))
        )

    def __len__(self) -> int:
        return len(self.counts)

    @cached_property
    def starts(self) -> Ints:
        return np.cumsum(self.counts) - self.counts

    @property
    def owner(self) -> Ints:
        """The shape of each point."""
        return np.repeat(np.arange(len(self)), self.counts)

    def take(self, which: Ints | Bools) -> "Shapes":
        which = np.flatnonzero(which) if which.dtype == bool else which
        if len(which) == len(self) and (which == np.arange(len(self))).all():
            return self
        points = runs(self.starts[which], self.counts[which])
        of_shapes = (getattr(self, field.name)[which] for field in fields(self)[2:])
        taken = Shapes(self.points[points], self.drawn[points], *of_shapes)
        if "boxes" in vars(self):  # measuring is the slow part
            vars(taken)["boxes"] = Boxes(*(values[which] for values in self.boxes))
        return taken

    def in_file_order(self) -> "Shapes":
        return self.take(np.argsort(self.source, kind="stable"))

    def named(self, **values: Any) -> "Shapes":
        """With a layer, block, source or labels: one for all the shapes, or one for each."""
        kinds = {name: getattr(self, name).dtype for name in values}
        return replace(
            self, **{name: np.full(len(self), values[name], kinds[name]) for name in values}
        )

    def merged(self, groups: Ints) -> "Shapes":
        """The shapes of each group as one, which has the place and the names of the first."""
        _, firsts, inverse, sizes = np.unique(groups, True, True, True)
        if len(firsts) == len(self):
            return self
        ordered = self.take(np.argsort(firsts[inverse], kind="stable"))
        sizes = sizes[np.argsort(firsts)]
        heads = np.cumsum(sizes) - sizes
        form = np.where(sizes > 1, WHOLE, ordered.form[heads])
        names = (getattr(ordered, field.name)[heads] for field in fields(self)[4:])
        return Shapes(
            ordered.points, ordered.drawn, np.add.reduceat(ordered.counts, heads), form, *names
        )

    def as_one(self) -> "Shapes":
        return self.merged(np.zeros(len(self), np.int64))

    @cached_property
    def bounds(self) -> tuple[Floats, Floats]:
        """The least and greatest x, y and z of each."""
        return np.minimum.reduceat(self.points, self.starts), np.maximum.reduceat(
            self.points, self.starts
        )

    @property
    def spans(self) -> Floats:
        """The greater of each shape's width and depth: a quick measure of its size."""
        low, high = self.bounds
        return (high - low)[:, :2].max(axis=1)

    def lines(self) -> Floats:
        """Shaped (lines, 2 ends, 3)."""
        ends = np.flatnonzero(self.drawn)
        return np.stack([self.points[ends - 1], self.points[ends]], axis=1)

    def in_plan(self) -> np.ndarray:
        """Each as a shapely line about its first point, since GEOS loses digits far from 0."""
        counts = np.maximum(self.counts, 2)  # a line needs two points
        owner = np.repeat(np.arange(len(self)), counts)
        index = np.minimum(runs(self.starts, counts), (self.starts + self.counts - 1)[owner])
        xy = self.points[:, :2]
        return shapely.linestrings(xy[index] - xy[self.starts][owner], indices=owner)

    def least_rectangles(self) -> np.ndarray:
        """Placed as `in_plan` places the shapes."""
        lines = self.in_plan()
        with np.errstate(all="ignore"):  # GEOS fails on a side that has next to no length
            rectangles = shapely.oriented_envelope(lines)
            failed = ~np.isfinite(shapely.length(rectangles))
        rectangles[failed] = shapely.envelope(lines[failed])
        return rectangles

    @cached_property
    def boxes(self) -> Boxes:
        if not len(self):
            return Boxes(np.empty((0, 3)), np.empty(0), np.empty(0))
        boxes = self.least_rectangles()
        middle = shapely.get_coordinates(shapely.centroid(boxes)) + self.points[self.starts, :2]
        # The sides are the roots of s² − (half the perimeter)·s + area.
        half = shapely.length(boxes) / np.where(shapely.get_dimensions(boxes) == 2, 2, 1)
        long = (half + np.sqrt(np.maximum(half**2 - 4 * shapely.area(boxes), 0))) / 2
        lowest = np.minimum.reduceat(self.points[:, 2], self.starts)
        return Boxes(np.column_stack([middle, lowest]).round(9), long, half - long)


def runs(starts: Ints, counts: Ints) -> Ints:
    """The indexes start, start + 1, ... of each run, end to end."""
    return np.arange(counts.sum()) + np.repeat(starts - (np.cumsum(counts) - counts), counts)


def where(texts: Texts, test: Any) -> Bools:
    """Which texts pass a test, which is run once for each different one."""
    passing = set(filter(test, set(texts)))
    return np.fromiter((text in passing for text in texts), bool, len(texts))
