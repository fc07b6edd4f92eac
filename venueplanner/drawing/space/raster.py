"""The depth buffer: which surface is nearest at the centre of each pixel."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from venueplanner.core.compiled import in_place, part
from venueplanner.core.values import Floats
from venueplanner.drawing.space.mesh import Copies, Mesh


class Canvas(NamedTuple):
    """Arrays are (height, width), and 0 where nothing is drawn."""

    nearness: NDArray[np.float32]  # 1 / depth in m, which is linear across a flat face
    marks: NDArray[np.int32]  # 256 · the owner, plus the light from 0 to 255


class Lens(NamedTuple):
    matrix: Floats  # takes a point less the eye to (x·d, y·d, d), in the canvas's pixels
    eye_m: Floats
    near_m: float


# A vertex: its pixel times its depth, and then the pixel and nearness themselves.
_SEEN = np.dtype([(name, float) for name in ("xd", "yd", "depth_m", "x", "y", "nearness")])
_CORNER = np.dtype([(name, float) for name in ("x", "y", "nearness", "light")])


class _Scratch(NamedTuple):
    seen: NDArray[np.void]  # of _SEEN, one a vertex
    corners: NDArray[np.void]  # of _CORNER: one face, cut at the near plane
    sides: NDArray[np.void]  # of _CORNER, (2, rows): where the face starts and ends on each row


def blank_canvas(width: int, height: int) -> Canvas:
    return Canvas(np.zeros((height, width), np.float32), np.zeros((height, width), np.int32))


def draw(canvas: Canvas, lens: Lens, mesh: Mesh, copies: Copies) -> None:
    rows = len(canvas.marks)
    scratch = _Scratch(
        np.empty(len(mesh.vertices_m), _SEEN), np.empty(8, _CORNER), np.empty((2, rows), _CORNER)
    )
    _draw(canvas, lens, mesh, copies, scratch)


@in_place
def _draw(canvas: Canvas, lens: Lens, mesh: Mesh, copies: Copies, scratch: _Scratch) -> None:
    for copy in range(len(copies.owner)):
        _project(lens, mesh, copies, copy, scratch)
        for face in range(len(mesh.faces)):
            count = _cut_at_near_plane(lens.near_m, mesh, face, scratch)
            _fill(canvas, scratch, count, copies.owner[copy] + mesh.owner[face])


@part
def _project(lens: Lens, mesh: Mesh, copies: Copies, copy: int, scratch: _Scratch) -> None:
    m, cos, sin = lens.matrix, copies.heading[copy, 0], copies.heading[copy, 1]
    for vertex in range(len(mesh.vertices_m)):
        ahead = mesh.vertices_m[vertex, 0] * copies.scale[copy, 0]
        left = mesh.vertices_m[vertex, 1] * copies.scale[copy, 1]
        up = mesh.vertices_m[vertex, 2] * copies.scale[copy, 2]
        x = copies.origin_m[copy, 0] - lens.eye_m[0] + ahead * cos - left * sin
        y = copies.origin_m[copy, 1] - lens.eye_m[1] + ahead * sin + left * cos
        z = copies.origin_m[copy, 2] - lens.eye_m[2] + up
        seen = scratch.seen[vertex]
        seen.xd = m[0, 0] * x + m[0, 1] * y + m[0, 2] * z
        seen.yd = m[1, 0] * x + m[1, 1] * y + m[1, 2] * z
        seen.depth_m = m[2, 0] * x + m[2, 1] * y + m[2, 2] * z
        seen.nearness = 1 / seen.depth_m
        seen.x, seen.y = seen.xd * seen.nearness, seen.yd * seen.nearness


@part
def _cut_at_near_plane(near_m: float, mesh: Mesh, face: int, scratch: _Scratch) -> int:
    """Lists the corners of what is beyond the plane, and counts them (Sutherland and Hodgman)."""
    count = 0
    for this in range(4):
        then = (this + 1) & 3
        a, b = scratch.seen[mesh.faces[face, this]], scratch.seen[mesh.faces[face, then]]
        light = mesh.light[face, this]
        if a.depth_m >= near_m:
            corner = scratch.corners[count]
            corner.x, corner.y, corner.nearness, corner.light = a.x, a.y, a.nearness, light
            count += 1
        if (a.depth_m >= near_m) != (b.depth_m >= near_m):
            share, corner = (near_m - a.depth_m) / (b.depth_m - a.depth_m), scratch.corners[count]
            corner.x = (a.xd + share * (b.xd - a.xd)) / near_m
            corner.y = (a.yd + share * (b.yd - a.yd)) / near_m
            corner.nearness = 1 / near_m
            corner.light = light + share * (mesh.light[face, then] - light)
            count += 1
    return count


@part
def _first_pixel(at: float, limit: int) -> int:
    """The first whose centre is at or after this. Faces that share an edge so leave no gap."""
    return math.ceil((0.0 if at < 0 else at if at < limit else limit) - 0.5)


@part
def _fill(canvas: Canvas, scratch: _Scratch, count: int, owner: int) -> None:
    height, width = canvas.marks.shape
    corners = scratch.corners
    area, left, right, top, bottom = 0.0, math.inf, -math.inf, math.inf, -math.inf
    for this in range(count):
        a, b = corners[this], corners[this + 1 if this + 1 < count else 0]
        area += a.x * b.y - b.x * a.y
        left, right = a.x if a.x < left else left, a.x if a.x > right else right
        top, bottom = a.y if a.y < top else top, a.y if a.y > bottom else bottom
    # With y running down, a face that is turned to the eye has a negative area.
    if not area < 0 or _first_pixel(left, width) == _first_pixel(right, width):
        return
    for this in range(count):
        a, b = corners[this], corners[this + 1 if this + 1 < count else 0]
        side = 0  # an edge that runs down is on the left
        if a.y > b.y:
            a, b, side = b, a, 1
        per_row = 1 / (b.y - a.y)
        for row in range(_first_pixel(a.y, height), _first_pixel(b.y, height)):
            share, end = (row + 0.5 - a.y) * per_row, scratch.sides[side, row]
            end.x = a.x + share * (b.x - a.x)
            end.nearness = a.nearness + share * (b.nearness - a.nearness)
            end.light = a.light + share * (b.light - a.light)
    for row in range(_first_pixel(top, height), _first_pixel(bottom, height)):
        a, b = scratch.sides[0, row], scratch.sides[1, row]
        start, per_column = a.x - 0.5, 1 / (b.x - a.x)
        nearness, nearing = a.nearness, (b.nearness - a.nearness) * per_column
        light, lighting = 255 * a.light, 255 * (b.light - a.light) * per_column
        for pixel in range(_first_pixel(a.x, width), _first_pixel(b.x, width)):
            at = np.uint64(row), np.uint64(pixel)  # unsigned, to spare the test for negatives
            here = np.float32(nearness + nearing * (pixel - start))
            if here > canvas.nearness[at]:
                canvas.nearness[at] = here
                canvas.marks[at] = owner << 8 | int(light + lighting * (pixel - start)) & 255
