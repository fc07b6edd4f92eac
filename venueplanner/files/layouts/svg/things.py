"""Making one shape of the subpaths or grouped shapes that draw one thing."""

import numpy as np

from venueplanner.core.values import Bools, Floats, Ints
from venueplanner.files.layouts.drawings.seat_parts import numbered
from venueplanner.files.layouts.drawings.shapes import Shapes
from venueplanner.files.layouts.svg.names import SEAT
from venueplanner.files.layouts.svg.page import Node, Page

_MOST_PARTS = 12
_LARGEST_PART = 0.55  # of one thing's size, at least; two seats side by side have less
_MANY = 6


def things_of(page: Page, kept: Bools) -> Shapes:
    """The shapes of the kept nodes, with a seat's parts as one and a path of many seats as many."""
    shapes = page.shapes.take(kept[page.shapes.source])
    if not len(shapes):
        return shapes
    whole = _is_one_thing(shapes, shapes.source, shapes.spans)
    shapes = shapes.merged(np.where(whole, shapes.source, len(page.nodes) + np.arange(len(shapes))))
    nodes = page.nodes_of(shapes)
    holders = list(map(_holder, nodes))
    numbers: dict[int, int] = {}
    groups = np.array([numbers.setdefault(id(holder), len(numbers)) for holder in holders])
    sizes = np.bincount(groups)[groups]
    parts = np.flatnonzero((sizes > 1) & (sizes <= _MOST_PARTS))
    if not len(parts):
        return shapes
    said = np.array([holders[n].is_seat or _is_named_seat(holders[n]) for n in parts])
    of_seats = np.isin(groups[parts], groups[[node.is_seat for node in nodes]])
    grouped = shapes.take(parts)
    merges = _is_one_thing(grouped, groups[parts], grouped.boxes.long)
    merges &= said | (~of_seats & _look_like_seats(grouped, groups[parts]))
    labels = len(numbers) + np.arange(len(shapes))
    labels[parts[merges]] = groups[parts[merges]]
    return shapes.merged(labels)


def _holder(node: Node) -> Node:
    """The nearest element round it that is one seat, or else its parent."""
    above = node.parent
    for _ in range(3):
        if above and above.is_seat and above.element.tag != "symbol":
            return above
        above = above and above.parent
    return node.parent or node


def _is_named_seat(group: Node) -> bool:
    return group.role == SEAT and "seat" in group.element.get("class", "").split()


def _is_one_thing(shapes: Shapes, groups: Ints, sizes: Floats) -> Bools:
    """For each shape, whether one part of its group spans most of the group."""
    low, high = shapes.bounds
    spans = [_greatest(high[:, axis], groups) + _greatest(-low[:, axis], groups) for axis in (0, 1)]
    # Very many parts inside one outline are the seats of a section.
    few = np.bincount(groups)[groups] <= 2 * _MOST_PARTS
    return few & (_greatest(sizes, groups) >= _LARGEST_PART * np.maximum(*spans))


def _look_like_seats(shapes: Shapes, groups: Ints) -> Bools:
    """For each shape, whether many groups are like its own, and that holds no seats of its own.

    A box or a table does: it has two squarish parts of one size, well below its own.
    """
    _, long, short = shapes.boxes
    largest, parts = _greatest(long, groups), np.bincount(groups)[groups]
    kind = numbered(np.column_stack([parts, (3 * np.log(largest + 1e-12)).round()]))
    small = np.flatnonzero((short > 0.7 * long) & (long < 0.7 * largest) & (long > 0.1 * largest))
    size = numbered(np.column_stack([groups[small], (3 * np.log(long[small])).round()]))
    holds_seats = np.isin(groups, groups[small[np.bincount(size)[size] > 1]])
    return (np.bincount(kind)[kind] >= _MANY * parts) & ~holds_seats


def _greatest(values: Floats, groups: Ints) -> Floats:
    """For each value, the greatest in its group."""
    greatest = np.full(groups.max() + 1, -np.inf)
    np.maximum.at(greatest, groups, values)
    return greatest[groups]
