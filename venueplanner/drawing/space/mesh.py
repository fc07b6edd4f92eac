"""Surfaces made of flat quadrilaterals, and the few shapes that everything is built from."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from venueplanner.core.values import Bools, Floats, Ints

Span = tuple[float, float]

_SUN = np.array([0.11, -0.06, 0.22])  # with the ambient light, a level top is at full colour
_AMBIENT = 0.78


class Mesh(NamedTuple):
    """Faces are flat, convex, and anticlockwise from outside. A triangle repeats a corner."""

    vertices_m: Floats  # (vertices, 3)
    faces: Ints  # (faces, 4), into the vertices
    light: Floats  # (faces, 4): the share of its colour that each corner shows
    owner: Ints  # (faces,): added to the copy's owner, to give the entry of the palette

    def take(self, faces: Bools) -> "Mesh":
        return Mesh(self.vertices_m, self.faces[faces], self.light[faces], self.owner[faces])


class Copies(NamedTuple):
    """Each copy of a mesh is scaled, then turned about z, then moved."""

    origin_m: Floats  # (copies, 3)
    heading: Floats  # (copies, 2): the unit vector in plan that the mesh's +x is turned to
    scale: Floats  # (copies, 3)
    owner: Ints  # (copies,)

    def take(self, which: Ints) -> "Copies":
        return Copies._make(column.take(which, axis=0) for column in self)


def as_it_is() -> Copies:
    """For a mesh that is in the venue's own coordinates."""
    return Copies(np.zeros((1, 3)), np.array([[1.0, 0.0]]), np.ones((1, 3)), np.zeros(1, np.int64))


def lit(normals: ArrayLike) -> Floats:
    """The light turns with each copy, so a seat's colour does not depend on the way it faces."""
    normals = np.asarray(normals, dtype=float)
    lengths = np.linalg.norm(normals, axis=-1).clip(1e-12)
    return (_AMBIENT + normals @ _SUN / lengths).clip(0, 1)


def flat_faces(vertices_m: ArrayLike, faces: ArrayLike, owner: int) -> Mesh:
    vertices_m = np.array(vertices_m, dtype=float, order="C").reshape(-1, 3)
    faces = np.array(faces, dtype=np.int64, order="C").reshape(-1, 4)
    a, b, c, d = vertices_m[faces.T]
    light = lit(np.cross(c - a, d - b))[:, None].repeat(4, axis=1)
    return Mesh(vertices_m, faces, light, np.full(len(faces), owner, dtype=np.int64))


def box(x_m: Span, y_m: Span, z_m: Span, owner: int, lean_m: float = 0.0) -> Mesh:
    """Its top is `lean_m` further along x than its bottom."""
    vertices_m = [
        (x + lean_m * upper, y, z) for upper, z in enumerate(z_m) for y in y_m for x in x_m
    ]
    faces = [(4, 5, 7, 6), (1, 3, 7, 5), (2, 0, 4, 6), (0, 1, 5, 4), (3, 2, 6, 7), (0, 2, 3, 1)]
    return flat_faces(vertices_m, faces, owner)


def lathe(
    profile_m: Sequence[Span] | Floats, sides: int, owner: int, *, depth: float = 1.0,
    x_m: float = 0.0, smooth: bool = True,
) -> Mesh:  # fmt: skip
    """(radius, z) from the bottom up, spun about z, squeezed to `depth` along x and moved."""
    radius_m, z_m = np.transpose(profile_m)[:, :, None]
    turn_rad = (np.arange(sides) + 0.5) * 2 * np.pi / sides
    east, north = np.cos(turn_rad), np.sin(turn_rad)
    vertices_m = np.dstack([x_m + depth * radius_m * east, radius_m * north, z_m.repeat(sides, 1)])
    ring = np.arange(len(z_m) * sides).reshape(-1, sides)
    after = np.roll(ring, -1, axis=1)
    mesh = flat_faces(vertices_m, np.dstack([ring[:-1], after[:-1], after[1:], ring[1:]]), owner)
    if not smooth:
        return mesh
    rise_m, spread_m = np.gradient(z_m, axis=0), np.gradient(radius_m, axis=0)
    normals = np.dstack([rise_m * east / depth, rise_m * north, -spread_m.repeat(sides, 1)])
    return mesh._replace(light=lit(normals).ravel()[mesh.faces])


def joined(*meshes: Mesh) -> Mesh:
    meshes = (flat_faces([], [], 0), *meshes)  # so that there may be none
    firsts = np.cumsum([0, *(len(mesh.vertices_m) for mesh in meshes[:-1])])
    moved = [m._replace(faces=m.faces + first) for m, first in zip(meshes, firsts, strict=True)]
    return Mesh(*map(np.concatenate, zip(*moved, strict=True)))
