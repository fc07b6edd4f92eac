"""Shapes that are drawn once and placed many times: DXF blocks and SVG symbols."""

from dataclasses import replace

import numpy as np
import shapely

from venueplanner.files.layouts.drawings.seat_parts import joined
from venueplanner.files.layouts.drawings.seat_search import find_seats
from venueplanner.files.layouts.drawings.shapes import POINT, WHOLE, Shapes, where
from venueplanner.files.layouts.vocabulary import names_seats, names_walls
from venueplanner.venue.limits import MAX_SEATS

# These are checked before anything is copied.
MAX_SHAPES = 2_000_000
MAX_COPIES = 2 * MAX_SEATS  # shapes that are placed by inserts or by `use`
MAX_POINTS = 12_000_000
DEEPEST = 16

_MOST_OUTLINES = 1000  # of one thing, which may also have any number of strokes and faces
_MOST_POINTS_IN_DETAIL = 1_000_000  # over all the copies of one symbol


def is_group(shapes: Shapes) -> bool:
    """True of a row, a table with its chairs or a whole plan, and not of a chair with its legs."""
    if len(shapes) < 2:
        return False
    if np.isin(shapes.form, (WHOLE, POINT)).sum() > _MOST_OUTLINES:
        return True
    span = shapes.as_one().boxes.long[0]
    inserts = shapes.take(where(shapes.block, names_seats))
    if len(inserts) > 1:
        return span >= 1.5 * inserts.boxes.long.max()
    if 0 < where(shapes.layer, names_walls).sum() < len(shapes):
        return True
    on_seat_layers = shapes.take(where(shapes.layer, names_seats))
    if 0 < len(on_seat_layers) < len(shapes) and span > 3 * joined(on_seat_layers).boxes.long.max():
        return True
    found = find_seats(shapes)
    count = len(found.seats)
    if count < 2 or span < 1.9 * found.size:
        return False
    # Legs and castors are small specks under one outline. Seats fill theirs, or have none.
    specks = count * found.size**2 < 0.1 * span**2 and joined(shapes).boxes.long.max() > 0.5 * span
    return not specks or count > 16


def lightened(shapes: Shapes, copies: int) -> Shapes:
    """Where thousands of copies of a detailed shape are needed, its least box stands for each."""
    heavy = shapes.counts > 8
    if copies < 100 or copies * len(shapes.points) <= _MOST_POINTS_IN_DETAIL or not heavy.any():
        return shapes
    plain = shapes.take(heavy)
    xy, owner = shapely.get_coordinates(plain.least_rectangles(), return_index=True)
    low, high = plain.bounds
    boxes = Shapes.of(
        np.column_stack([xy + plain.points[plain.starts[owner], :2], low[owner, 2]]),
        np.bincount(owner),
    )
    boxes.points[boxes.starts + boxes.counts - 1, 2] = high[:, 2]
    plain = replace(plain, points=boxes.points, drawn=boxes.drawn, counts=boxes.counts)
    order = np.argsort(np.concatenate([np.flatnonzero(~heavy), np.flatnonzero(heavy)]))
    return Shapes.together([shapes.take(~heavy), plain]).take(order)
