"""The coordinates of an entity's own plane, in which a mirrored one has x reversed."""

from dataclasses import replace

import numpy as np

from venueplanner.core.values import Floats, Ints
from venueplanner.files.layouts.drawings.shapes import Shapes
from venueplanner.files.layouts.dxf.tags import Tags


def object_axes(tags: Tags, entities: Ints) -> Floats:
    """The x, y and z axes of each entity's own coordinates, as rows: shaped (entities, 3, 3).

    z is its extrusion N. By the format's arbitrary axis rule, x is Y × N where N is within 1/64 of
    the world's Z, and otherwise Z × N.
    """
    z = tags.point(entities, 210, (0, 0, 1))
    z[~z.any(axis=1)] = (0, 0, 1)
    z /= np.linalg.norm(z, axis=1, keepdims=True)
    x = np.cross(
        np.where((np.abs(z[:, :2]) < 1 / 64).all(axis=1, keepdims=True), (0, 1, 0), (0, 0, 1)), z
    )
    x /= np.linalg.norm(x, axis=1, keepdims=True)
    return np.stack([x, np.cross(z, x), z], axis=1)


def in_world(tags: Tags, shapes: Shapes) -> Shapes:
    """From the coordinates of the entity that each comes from."""
    if not tags.has(shapes.source, 230).any():
        return shapes
    axes, owner = object_axes(tags, shapes.source), shapes.owner
    x, y, z = (shapes.points[:, n, None] * axes[owner, n] for n in range(3))
    return replace(shapes, points=x + y + z)
