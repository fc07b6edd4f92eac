"""Which shapes look alike, wherever they are and however they are turned."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from venueplanner.core.values import Bools, Floats
from venueplanner.files.import_log import NeedsChoice, quoted
from venueplanner.files.layouts.drawings.seat_parts import numbered
from venueplanner.files.layouts.drawings.shapes import Shapes

TOLERANCE = 0.1
_STEP = 0.025  # traits are rounded to this, so that few kinds remain to be compared
_MOST_SAMPLES = 12
_POINT = re.compile(r"\s*(-?\d[\d.e+-]*)\s*,\s*(-?\d[\d.e+-]*)\s*")


class Likeness:
    """Two shapes are alike if each of three traits differs by at most TOLERANCE.

    With L and S the sides of a shape's least rectangle, and P the length of its lines, the
    traits are ln L, S/L and ln(P/L). The last tells a circle from a square, and both from a letter.
    """

    def __init__(self, shapes: Shapes) -> None:
        self.shapes = shapes
        _, long, short = shapes.boxes
        steps = np.hypot(*np.diff(shapes.points[:, :2], axis=0, prepend=0).T) * shapes.drawn
        self.lengths = np.add.reduceat(steps, shapes.starts)
        long = np.maximum(long, 1e-12)
        self.traits = np.column_stack(
            [np.log(long), short / long, np.log(np.maximum(self.lengths / long, 1))]
        )

    @cached_property
    def counts(self) -> Floats:
        """How many shapes are like each, itself included."""
        return self.totals(np.ones(len(self.traits)))

    @cached_property
    def convex(self) -> Bools:
        return self.lengths < 1.04 * shapely.length(shapely.convex_hull(self.shapes.in_plan()))

    def totals(self, weights: Floats) -> Floats:
        """For each shape, the sum of the weights of those like it."""
        cells = (self.traits / _STEP).round()
        _, firsts, kind = np.unique(numbered(cells), True, True)
        sums = np.bincount(kind, weights).astype(float)
        # Of very many kinds, only the commonest could be seats.
        common = np.argsort(-sums)[:5000]
        tree = KDTree(cells[firsts[common]])
        near = tree.query_ball_point(tree.data, TOLERANCE / _STEP, p=np.inf)
        sums[common] = [sums[common[others]].sum() for others in near]
        return sums[kind]

    def like(self, sample: int, any_size: bool = False) -> Bools:
        differences = np.abs(self.traits - self.traits[sample])[:, int(any_size) :]
        return differences.max(axis=1) <= TOLERANCE + _STEP

    def likeliest_seat(self, weights: Floats) -> int | None:
        """A typical shape of the kind with the greatest weighted count times size.

        Legs and digits are many but small, and tables and sections are large but few.
        """
        boxes = self.shapes.boxes
        if not weights.any():
            return None
        score = (self.totals(weights) - 0.999 * weights) * boxes.long * (weights > 0)
        kind = np.flatnonzero(self.like(int(score.argmax())) & (weights > 0))
        spread = np.abs(self.traits[kind] - np.median(self.traits[kind], axis=0)).sum(axis=1)
        return int(kind[spread.argmin()])

    def like_samples(self, samples: Sequence[str], named: Callable[[str], Bools]) -> Bools:
        """All the shapes like any sample, which is a name or a point written as `x,y`."""
        chosen = np.zeros(len(self.shapes), bool)
        for sample in samples:
            under = named(sample)
            if not under.any() and (point := _POINT.fullmatch(sample)):
                under = self._under(point[1], point[2])
            if not under.any():
                raise NeedsChoice(f"No shape is at or is named {quoted(sample)}.")
            # A seat is meant, and neither its number nor the section round it.
            long = self.shapes.boxes.long
            score = (self.counts - 1) * long * np.where(self.shapes.boxes.squarish, 1, 0.1)
            best = int(np.lexsort([-long, score, under])[-1])
            block = self.shapes.block[best]
            same_block = bool(block) & (self.shapes.block == block)
            chosen |= same_block | (
                self.like(best) & ((self.shapes.block == "") | (block[:1] in ("", "*")))
            )
        return chosen

    def samples_of(self, seats: Bools) -> tuple[str, ...]:
        """Points that `like_samples` would take to mean these seats."""
        samples: list[str] = []
        left = seats.copy()
        while left.any() and len(samples) < _MOST_SAMPLES:
            first = int(left.argmax())
            samples.append("{:.10g},{:.10g}".format(*self.shapes.boxes.xyz[first]))
            left &= ~self.like(first)
        return tuple(samples)

    def _under(self, *point: str) -> Bools:
        """The shapes whose bounds hold the point, or come within a third of their size of it."""
        try:
            xy = np.array(point, float)
        except ValueError:
            return np.zeros(len(self.shapes), bool)
        low, high = self.shapes.bounds
        outside = np.maximum(low[:, :2] - xy, xy - high[:, :2]).max(axis=1)
        reach = np.ptp(self.shapes.points[:, :2], axis=0).max() / 200
        return outside <= np.where(
            self.shapes.spans > 0, np.minimum(self.shapes.spans / 3, reach), reach
        )
