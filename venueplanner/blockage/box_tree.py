"""Balanced binary trees of boxes, and the beams that search them.

Node 1 is the root, node i has children 2i and 2i + 1, and the leaves are the second half.
A box is shaped (2, 3): its lowest corner, then its highest.
"""

import math
from typing import NamedTuple

import numpy as np

from venueplanner.core.compiled import part
from venueplanner.core.values import Bools, Floats, Ints

Triple = tuple[float, float, float]
DEEPEST = 64  # room for the nodes that a search has yet to visit


def split_evenly(points_m: Floats, most_in_leaf: int) -> tuple[Ints, Bools]:
    """Share points among leaves, by halving every node across its longest side.

    Returns the point in each slot and whether the slot is real, both shaped (leaves, slots).
    A spare slot borrows a real point, which keeps its leaf's box tight.
    """
    count = len(points_m)
    levels = max(0, math.ceil(math.log2(max(count, 1) / most_in_leaf)))
    slots = math.ceil(count / 2**levels)
    spare = np.linspace(0, count - 1, slots * 2**levels - count).astype(np.int64)
    point = np.concatenate([np.arange(count), spare])
    columns_m = points_m[point].T.copy()
    order: Ints = np.arange(len(point))
    for level in range(levels):
        order = order.reshape(2**level, -1)
        spread_m = columns_m.take(order, axis=1)
        along_m = spread_m[np.ptp(spread_m, axis=2).argmax(axis=0), np.arange(2**level)]
        halves = np.argpartition(along_m, order.shape[1] // 2, axis=1)
        order = np.take_along_axis(order, halves, axis=1)
    order = order.reshape(2**levels, slots)
    return point[order], order < count


def node_boxes_m(lows_m: Floats, highs_m: Floats) -> Floats:
    """Each node's box, (2 · leaves, 2, 3), from the corners of each slot's, (leaves, slots, 3)."""
    leaves = len(lows_m)
    boxes_m = np.zeros((2 * leaves, 2, 3))
    boxes_m[leaves:, 0] = lows_m.min(axis=1, initial=np.inf)
    boxes_m[leaves:, 1] = highs_m.max(axis=1, initial=-np.inf)
    while first := leaves // 2:
        children_m = boxes_m[leaves : 2 * leaves].reshape(first, 2, 2, 3)
        boxes_m[first:leaves, 0] = children_m[:, :, 0].min(axis=1)
        boxes_m[first:leaves, 1] = children_m[:, :, 1].max(axis=1)
        leaves = first
    return boxes_m


class Slab(NamedTuple):
    """Along one axis, where a beam's two faces start, and the inverse of each one's speed."""

    low_m: float
    per_low: float
    high_m: float
    per_high: float


class Beam(NamedTuple):
    """A box that shrinks onto a point as t goes from 0 to 1, taken from t = `first` to `last`."""

    slabs: tuple[Slab, Slab, Slab]
    first: float
    last: float


@part
def slab(low_m: float, high_m: float, tip_m: float, below_m: float, above_m: float) -> Slab:
    """From [low, high] to the tip, for boxes whose contents reach `below_m` and `above_m` out."""
    per_low, per_high = 1 / ((tip_m - low_m) or 1e-12), 1 / ((tip_m - high_m) or 1e-12)
    return Slab(low_m - above_m, per_low, high_m + below_m, per_high)


@part
def overlap(beam: Beam, boxes_m: Floats, box: int) -> tuple[float, float]:
    """The first and last t at which the beam overlaps a box; none if first > last."""
    first, last = beam.first, beam.last
    for axis in range(3):
        low_m, per_low, high_m, per_high = beam.slabs[axis]
        leaves = (boxes_m[box, 1, axis] - low_m) * per_low
        enters = (boxes_m[box, 0, axis] - high_m) * per_high
        last = min(last, leaves if per_low > 0 else 1.0, enters if per_high < 0 else 1.0)
        first = max(first, leaves if per_low < 0 else 0.0, enters if per_high > 0 else 0.0)
    return first, last


@part
def next_leaf(beam: Beam, boxes_m: Floats, stack: Ints, depth: int) -> tuple[int, int]:
    """Go on with a search, whose nodes yet to visit are `stack[:depth]`.

    Returns the next leaf that the beam meets, counted from 0, or -1 at the end; and the new depth.
    """
    leaves = len(boxes_m) // 2
    while depth:
        depth -= 1
        node = stack[depth]
        first, last = overlap(beam, boxes_m, node)
        if first > last:
            continue
        if node >= leaves:
            return node - leaves, depth
        stack[depth], stack[depth + 1] = 2 * node, 2 * node + 1
        depth += 2
    return -1, 0


@part
def leaves_met(beam: Beam, boxes_m: Floats, stack: Ints, found: Ints) -> int:
    """Write all the leaves that the beam meets to `found`, and return their number."""
    stack[0], depth, count = 1, 1, 0
    while True:
        leaf, depth = next_leaf(beam, boxes_m, stack, depth)
        if leaf < 0:
            return count
        found[count] = leaf
        count += 1
