"""Faces as kernels see them, and whether a leg of a path passes through one."""

from typing import NamedTuple

import numpy as np

from venueplanner.blockage.box_tree import Beam, Triple, leaves_met, next_leaf, slab
from venueplanner.core.compiled import in_place, part
from venueplanner.core.values import Floats, Ints

ON_FACE_M = 1e-6  # a point as near as this is on the face

Plane = tuple[float, float, float, float]  # a unit normal n and an offset k: p is n·p − k in front

FACE = np.dtype([
    ("planes", "f8", (5, 4)),  # its own, and those of its edges
    ("corners_m", "f8", (4, 3)),
    ("permittivity", "f4"),  # ε′
    ("lossiness", "f4"),  # σ/(ωε₀)
    ("obstacle", "i8"),
], align=True)  # fmt: skip


class Face(NamedTuple):
    """A record of FACE, copied out so that the compiler may keep it in registers."""

    plane: Plane  # its normal points out of the obstacle
    edges: tuple[Plane, Plane, Plane, Plane]  # their normals point into the face
    permittivity: float
    lossiness: float
    obstacle: int


class Faces(NamedTuple):
    all: np.ndarray  # of FACE
    in_leaf: Ints  # the face in each leaf of a box tree; -1 in a spare one
    boxes_m: Floats


class FaceSearch(NamedTuple):
    """Scratch space."""

    stack: Ints
    leaves: Ints


class Box(NamedTuple):
    centre_m: Triple
    half_m: Triple


@part
def face_at(faces: Faces, index: int) -> Face:
    record = faces.all[index]
    planes = record.planes
    edges = (_plane(planes, 1), _plane(planes, 2), _plane(planes, 3), _plane(planes, 4))
    return Face(_plane(planes, 0), edges, record.permittivity, record.lossiness, record.obstacle)


@part
def _plane(planes: Floats, row: int) -> Plane:
    return planes[row, 0], planes[row, 1], planes[row, 2], planes[row, 3]


@part
def height_m(plane: Plane, point_m: Triple) -> float:
    """How far a point is in front of a plane."""
    return plane[0] * point_m[0] + plane[1] * point_m[1] + plane[2] * point_m[2] - plane[3]


@part
def depth_m(face: Face, point_m: Triple) -> float:
    """How far a point of the face's plane is inside its nearest edge."""
    a, b, c, d = face.edges
    return min(
        min(height_m(a, point_m), height_m(b, point_m)),
        min(height_m(c, point_m), height_m(d, point_m)),
    )


@part
def between(from_m: Triple, to_m: Triple, t: float) -> Triple:
    return (
        from_m[0] + t * (to_m[0] - from_m[0]),
        from_m[1] + t * (to_m[1] - from_m[1]),
        from_m[2] + t * (to_m[2] - from_m[2]),
    )


@part
def mirrored(face: Face, point_m: Triple) -> Triple:
    normal, twice_m = face.plane, 2 * height_m(face.plane, point_m)
    return (
        point_m[0] - twice_m * normal[0],
        point_m[1] - twice_m * normal[1],
        point_m[2] - twice_m * normal[2],
    )


@part
def thickness_m(face: Face, box: Box) -> float:
    """How far the box reaches from its centre along the face's normal."""
    normal, half_m = face.plane, box.half_m
    return abs(normal[0]) * half_m[0] + abs(normal[1]) * half_m[1] + abs(normal[2]) * half_m[2]


@part
def passes_through(face: Face, from_m: Triple, to_m: Triple) -> bool:
    """Whether a leg crosses the face, or sets out from it into the obstacle.

    A leg that ends on the face, or leaves it outwards, does not. Edges belong to the face, so no
    leg slips between two that meet.
    """
    start_m, end_m = height_m(face.plane, from_m), height_m(face.plane, to_m)
    inside_m = depth_m(face, between(from_m, to_m, start_m / (start_m - end_m)))
    crosses = (min(start_m, end_m) < -ON_FACE_M) & (max(start_m, end_m) > ON_FACE_M)
    enters = (abs(start_m) <= ON_FACE_M) & (end_m < -ON_FACE_M)
    return (crosses & (inside_m > -ON_FACE_M)) | (enters & (inside_m > ON_FACE_M))


@part
def gather_faces(
    faces: Faces, mirror: Face, box: Box, tip_m: Triple, first: float, last: float,
    search: FaceSearch, found: Ints,
) -> int:  # fmt: skip
    """Find the faces that might cut a ray from the box to the tip, between two shares of the way.

    Those in or behind the plane of the rays' `mirror` cannot.
    Returns how many it wrote to `found`.
    """
    (x_m, y_m, z_m), (wide_m, deep_m, tall_m), slack_m = box.centre_m, box.half_m, 10 * ON_FACE_M
    slabs = (
        slab(x_m - wide_m, x_m + wide_m, tip_m[0], slack_m, slack_m),
        slab(y_m - deep_m, y_m + deep_m, tip_m[1], slack_m, slack_m),
        slab(z_m - tall_m, z_m + tall_m, tip_m[2], slack_m, slack_m),
    )
    beam, count = Beam(slabs, first, last), 0
    for met in range(leaves_met(beam, faces.boxes_m, search.stack, search.leaves)):
        index = faces.in_leaf[search.leaves[met]]
        if index < 0 or _is_behind(faces.all[index].corners_m, mirror):
            continue
        face = face_at(faces, index)
        middle_m, half_m = height_m(face.plane, box.centre_m), thickness_m(face, box)
        end_m, lowest_m, highest_m = height_m(face.plane, tip_m), np.inf, -np.inf
        for t in (first, last):
            lowest_m = min(lowest_m, (1 - t) * (middle_m - half_m) + t * end_m)
            highest_m = max(highest_m, (1 - t) * (middle_m + half_m) + t * end_m)
        found[count] = index
        count += lowest_m < 0 and highest_m > -slack_m
    return count


@part
def _is_behind(corners_m: Floats, mirror: Face) -> bool:
    behind = mirror.obstacle >= 0
    for corner in range(4):
        behind &= height_m(mirror.plane, _corner_m(corners_m, corner)) <= ON_FACE_M
    return behind


@in_place
def keep_in_sight(faces: Faces, ap_m: Triple, mirrors: Ints, stack: Ints, kept: Ints) -> int:
    """Write to `kept` the mirrors that face the AP and that no one face hides. Returns how many.

    In a building of many rooms, this spares each seat a look at nearly all of the walls.
    """
    count = 0
    for mirror in mirrors:
        kept[count] = mirror
        if height_m(face_at(faces, mirror).plane, ap_m) > ON_FACE_M:
            count += not _is_hidden(faces, ap_m, faces.all[mirror].corners_m, stack)
    return count


@part
def _is_hidden(faces: Faces, ap_m: Triple, corners_m: Floats, stack: Ints) -> bool:
    """Faces are convex, so one that cuts the legs to all four corners cuts every leg between."""
    x_m, y_m, z_m = between(_corner_m(corners_m, 0), _corner_m(corners_m, 2), 0.5)
    slabs = (
        slab(x_m, x_m, ap_m[0], ON_FACE_M, ON_FACE_M),
        slab(y_m, y_m, ap_m[1], ON_FACE_M, ON_FACE_M),
        slab(z_m, z_m, ap_m[2], ON_FACE_M, ON_FACE_M),
    )
    stack[0], depth = 1, 1
    while True:
        leaf, depth = next_leaf(Beam(slabs, 0.0, 1.0), faces.boxes_m, stack, depth)
        if leaf < 0:
            return False
        face, hides = face_at(faces, faces.in_leaf[leaf]), faces.in_leaf[leaf] >= 0
        for corner in range(4):
            hides = hides and passes_through(face, ap_m, _corner_m(corners_m, corner))
        if hides:
            return True


@part
def _corner_m(corners_m: Floats, corner: int) -> Triple:
    return corners_m[corner, 0], corners_m[corner, 1], corners_m[corner, 2]
