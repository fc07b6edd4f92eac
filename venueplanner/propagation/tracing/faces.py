"""The surfaces of a venue's obstacles, cut into flat convex pieces of three or four edges."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from venueplanner.blockage.box_tree import DEEPEST, Triple, node_boxes_m, split_evenly
from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.core.values import Floats, Ints
from venueplanner.propagation.face_limit import MAX_CROSSINGS, check_faces
from venueplanner.propagation.paths import DIRECT
from venueplanner.propagation.tracing.occlusion import FACE, ON_FACE_M, Faces, keep_in_sight
from venueplanner.venue.limits import MAX_APS
from venueplanner.venue.materials import MATERIALS, permittivity
from venueplanner.venue.model import Obstacle

_PLACES_KEPT = 4 * MAX_APS
# Every edge is moved by this, so that a reflection on the very seam of two faces, as in a symmetric
# room, falls in exactly one of them.
_NUDGE_M = np.array([0.61, 0.79, 0.37]) * ON_FACE_M / 10


class Solids:
    """`faces` ends with one that stands for no mirror, so that `faces.all[DIRECT]` is that one."""

    def __init__(self, obstacles: Sequence[Obstacle], settings: Settings) -> None:
        check_faces(obstacles, settings)
        self._plans = _plans(obstacles)
        self._heights_m = np.array([(o.bottom_m, o.top_m) for o in obstacles]).reshape(-1, 2)
        shapely.prepare(self._plans)
        parts, owner = _simple_parts(self._plans)
        sides_m, side_owner = _sides_m(parts, owner, self._heights_m)
        caps_m, cap_owner = _caps_m(parts, owner, self._heights_m)
        corners_m, owner = np.concatenate([sides_m, caps_m]), np.append(side_owner, cap_owner)

        faces = _records(corners_m, owner)
        ratios = np.array([permittivity(o.material, settings.carrier_ghz) for o in obstacles])
        faces["permittivity"][:-1], faces["lossiness"][:-1] = (
            ratios.real[owner],
            -ratios.imag[owner],
        )
        lows_m, highs_m = corners_m.min(axis=1), corners_m.max(axis=1)
        face, real = split_evenly((lows_m + highs_m) / 2, 1)
        self.faces = Faces(
            faces, np.where(real, face, -1).ravel(), node_boxes_m(lows_m[face], highs_m[face])
        )

        reflects = np.array([MATERIALS[o.material] is not None for o in obstacles], bool)[owner]
        widths_m = np.linalg.norm(sides_m[:, 1] - sides_m[:, 0], axis=1)
        reflects[: len(sides_m)] &= widths_m >= settings.narrowest_mirror_m - 1e-9
        self._mirrors = np.flatnonzero(reflects)
        self._seen: dict[tuple[Triple, bool], Ints] = {}

    def mirrors_seen(self, ap_m: Triple, *, reflections: bool) -> Ints:
        """DIRECT, and then the faces that could reflect an AP. Nothing if it is inside a solid."""
        if (seen := self._seen.get((ap_m, reflections))) is None:
            mirrors = self._mirrors[: None if reflections else 0]
            kept, stack = np.full(1 + len(mirrors), DIRECT), np.empty(DEEPEST, np.int64)
            count = 1 + keep_in_sight(self.faces, ap_m, mirrors, stack, kept[1:])
            seen = kept[: 0 if self._buries(ap_m) else count].copy()
            if len(self._seen) >= _PLACES_KEPT:
                self._seen = {}
            self._seen[ap_m, reflections] = seen
        return seen

    def _buries(self, point_m: Triple) -> bool:
        (x_m, y_m, z_m), (bottoms_m, tops_m) = point_m, self._heights_m.T
        plans = self._plans[(z_m > bottoms_m + ON_FACE_M) & (z_m < tops_m - ON_FACE_M)]
        around = plans[shapely.contains_xy(plans, x_m, y_m)]
        return any(shapely.contains_xy(plan.buffer(-ON_FACE_M), x_m, y_m) for plan in around)


def _plans(obstacles: Sequence[Obstacle]) -> np.ndarray:
    """An outline that crosses itself holds what it winds round an odd number of times."""
    outlines = np.array(
        [shapely.Polygon((*o.outline_m, o.outline_m[0])) for o in obstacles], object
    )
    crossings = 0
    for index in np.flatnonzero(~shapely.is_valid(outlines)).tolist():
        if (crossings := crossings + _crossings(outlines[index])) > MAX_CROSSINGS:
            raise InputError(
                f"Outlines cross themselves more than the limit of {MAX_CROSSINGS:,} times, as "
                f"that of {obstacles[index].name} does. Go round its corners in order."
            )
    return shapely.make_valid(outlines)


def _crossings(outline: shapely.Polygon) -> int:
    corners_m = shapely.get_coordinates(outline)
    sides = shapely.linestrings(np.stack([corners_m[:-1], corners_m[1:]], axis=1))
    tree, count = shapely.STRtree(sides), 0
    for side in np.asarray(sides):  # one at a time, so that a scribble is refused early
        if (count := count + len(tree.query(side, "crosses"))) > 2 * MAX_CROSSINGS + 1:
            break
    return count // 2


def _simple_parts(plans: np.ndarray) -> tuple[np.ndarray, Ints]:
    """Polygons with their inside on the left, and lines where an outline has no thickness."""
    collected, owner = shapely.get_parts(plans, return_index=True)
    parts, within = shapely.get_parts(collected, return_index=True)
    return shapely.orient_polygons(parts), owner[within]


def _sides_m(parts: np.ndarray, owner: Ints, heights_m: Floats) -> tuple[Floats, Ints]:
    """Corners shaped (sides, 4, 3), anticlockwise from outside, and each side's obstacle."""
    rings, ring_part = shapely.get_rings(parts, return_index=True)
    thin = np.flatnonzero(shapely.get_dimensions(parts) == 1)
    lines = np.concatenate([rings, parts[thin], shapely.reverse(parts[thin])])
    points_m, line = shapely.get_coordinates(lines, return_index=True)
    apart = np.hypot(*np.diff(points_m, axis=0).T) > ON_FACE_M / 10
    start = np.flatnonzero((line[:-1] == line[1:]) & apart)
    owner = owner[np.concatenate([ring_part, thin, thin])][line[start]]
    plan_m = points_m[start[:, None] + [0, 1, 1, 0]]
    return np.dstack([plan_m, heights_m[owner][:, [0, 0, 1, 1]]]), owner


def _caps_m(parts: np.ndarray, owner: Ints, heights_m: Floats) -> tuple[Floats, Ints]:
    """The same for tops and undersides. A triangle repeats its first corner."""
    area_m2 = shapely.area(parts)
    convex = np.isclose(area_m2, shapely.area(shapely.convex_hull(parts)), rtol=1e-12, atol=0)
    whole = (area_m2 > 0) & convex & (shapely.get_num_coordinates(parts) == 5)
    cut = (area_m2 > 0) & ~whole
    triangles, within = shapely.get_parts(
        shapely.constrained_delaunay_triangles(parts[cut]), return_index=True
    )
    plan_m = np.concatenate([
        shapely.get_coordinates(parts[whole]).reshape(-1, 5, 2)[:, :4],
        shapely.get_coordinates(shapely.orient_polygons(triangles)).reshape(-1, 4, 2),
    ])  # fmt: skip
    owner = np.append(owner[whole], owner[cut][within])
    tops_m = np.dstack([plan_m, heights_m[owner][:, [1, 1, 1, 1]]])
    undersides_m = np.dstack([plan_m[:, ::-1], heights_m[owner][:, [0, 0, 0, 0]]])
    return np.concatenate([tops_m, undersides_m]), np.tile(owner, 2)


def _records(corners_m: Floats, owner: Ints) -> np.ndarray:
    normals = _units(np.cross(corners_m[:, 2] - corners_m[:, 0], corners_m[:, 3] - corners_m[:, 1]))
    inward = _units(np.cross(normals[:, None], np.roll(corners_m, -1, axis=1) - corners_m))
    inward_offsets_m = np.einsum("fei,fei->fe", inward, corners_m + _NUDGE_M)
    faces = np.zeros(len(owner) + 1, FACE)
    faces["obstacle"] = np.append(owner, DIRECT)
    faces["corners_m"][:-1] = corners_m
    faces["planes"][:-1, 0] = np.c_[normals, np.einsum("fi,fi->f", normals, corners_m[:, 0])]
    # An edge of no length bounds nothing.
    faces["planes"][:-1, 1:] = np.dstack(
        [inward, np.where(inward.any(axis=2), inward_offsets_m, -1)]
    )
    return faces


def _units(vectors: Floats) -> Floats:
    """Zero stays zero."""
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True).clip(math.ulp(0))
