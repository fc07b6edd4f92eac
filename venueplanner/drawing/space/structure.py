"""Obstacles and the stage as solids, and which of them are cut away to show the seats."""

from functools import lru_cache

import numpy as np
import shapely

from venueplanner.core.values import Bools, Floats
from venueplanner.drawing.space.camera import Camera
from venueplanner.drawing.space.mesh import Mesh, flat_faces, joined, lathe
from venueplanner.drawing.space.owners import FIRST_OBSTACLE, STAGE
from venueplanner.drawing.space.sight import stage_radius_m
from venueplanner.venue.limits import MAX_OBSTACLES
from venueplanner.venue.model import Point, Venue
from venueplanner.venue.rooms import ceilings_of, shell_of

_KERB_M = 0.25  # what is left of a wall that is cut away
_PARAPET_M = 1.5  # a wall no taller than this hides little, and stays
_STAGE_HEIGHT_M = 0.2


class Structure:
    """The solids of one venue. Only the choice among them depends on the camera."""

    def __init__(self, venue: Venue, ground_m: float) -> None:
        obstacles = venue.obstacles
        self._areas = np.array([_area(each.outline_m) for each in obstacles], dtype=object)
        self._bottom_m = np.array([each.bottom_m for each in obstacles])
        top_m = np.array([each.top_m for each in obstacles])
        kind = np.array([each.kind for each in obstacles], dtype=str)
        seated = shapely.convex_hull(shapely.multipoints(venue.seats.xy_m))
        self._sights_m = np.concatenate([shapely.get_coordinates(seated), [venue.stage_m[:2]]])

        # A tall wall beyond the seats counts as the room's, even where no ceiling was drawn.
        is_tall = top_m - self._bottom_m > _PARAPET_M
        is_among = shapely.contains(seated, shapely.centroid(self._areas))
        is_among &= ~shapely.contains(shapely.convex_hull(self._areas), seated)
        is_shell = np.isin(np.arange(len(obstacles)), list(shell_of(venue)))
        self._is_ceiling = np.isin(np.arange(len(obstacles)), list(ceilings_of(venue)))
        self._is_under_ceiling = is_shell & ~self._is_ceiling  # whose outline stands for these too
        is_outer = (kind == "wall") & is_tall & ~is_among
        self._is_room_wall = (is_shell | is_outer) & ~self._is_ceiling

        whole, kerbs = [], []
        for index, each in enumerate(obstacles):
            owner, outline_m, bottom_m = FIRST_OBSTACLE + index, each.outline_m, each.bottom_m
            whole.append(_prism(outline_m, bottom_m, each.top_m, owner))
            if self._is_room_wall[index] and bottom_m < ground_m + _PARAPET_M:
                kerbs.append(_prism(outline_m, bottom_m, bottom_m + _KERB_M, owner))
        self._solids, self._kerbs = joined(*whole), joined(*kerbs)
        self.stage = _stage(venue, ground_m, self._areas[self._bottom_m < venue.stage_m[2] + 1])
        self._obstacles = obstacles

    def in_the_way(self, camera: Camera) -> Bools:
        """The room's ceilings, unless the eye is under one, and the walls between it and a seat.

        In plan, the sight lines to all the seats and the stage fill the convex hull of those and
        the eye. So a wall is in the way when it reaches into that hull.
        """
        x_m, y_m, z_m = camera.eye_m
        overhead = shapely.contains_xy(self._areas, x_m, y_m) & (self._bottom_m > z_m)
        sight = shapely.convex_hull(shapely.multipoints(np.vstack([self._sights_m, (x_m, y_m)])))
        shapely.prepare(sight)
        ceilings = self._is_ceiling & ~(overhead & self._is_ceiling).any()
        return ceilings | self._is_room_wall & shapely.intersects(sight, self._areas)

    def solids(self, which: Bools) -> Mesh:
        return self._solids.take(which[self._solids.owner - FIRST_OBSTACLE])

    def kerbs(self, cut: Bools) -> Mesh:
        return self._kerbs.take(cut[self._kerbs.owner - FIRST_OBSTACLE])

    def outlines_m(self, cut: Bools) -> Floats:
        """The edges that stand for what is cut away, shaped (edges, 2, 3)."""
        edges_m = [np.empty((0, 2, 3))]
        for index in np.flatnonzero(cut & ~self._is_under_ceiling).tolist():
            each = self._obstacles[index]
            edges_m.append(
                _rim(each.outline_m, each.bottom_m if self._is_ceiling[index] else each.top_m)
            )
        return np.concatenate(edges_m)


@lru_cache(maxsize=MAX_OBSTACLES)
def _area(outline_m: tuple[Point, ...]) -> shapely.Geometry:
    """An outline that crosses itself becomes several polygons, and one with no area none."""
    parts = shapely.get_parts(shapely.get_parts(shapely.make_valid(shapely.Polygon(outline_m))))
    return shapely.orient_polygons(shapely.MultiPolygon([part for part in parts if part.area]))


@lru_cache(maxsize=2 * MAX_OBSTACLES)
def _prism(outline_m: tuple[Point, ...], bottom_m: float, top_m: float, owner: int) -> Mesh:
    area = _area(outline_m)
    triangles = shapely.orient_polygons(shapely.constrained_delaunay_triangles(area))
    caps_m = shapely.get_coordinates(triangles).reshape(-1, 4, 2)
    faces_m = [_raised(caps_m, top_m), _raised(caps_m[:, ::-1], bottom_m)]
    for ring in shapely.get_rings(shapely.get_parts(area)):
        corners_m = shapely.get_coordinates(ring)
        sides_m = np.stack([corners_m[:-1], corners_m[1:], corners_m[1:], corners_m[:-1]], axis=1)
        faces_m.append(_raised(sides_m, [bottom_m, bottom_m, top_m, top_m]))
    vertices_m = np.concatenate(faces_m).reshape(-1, 3)
    mesh = flat_faces(vertices_m, np.arange(len(vertices_m)), owner)
    mesh.light[len(caps_m) : 2 * len(caps_m)] += 0.2  # a ceiling is not gloomy
    sides = mesh.light[2 * len(caps_m) :]
    sides[:] = (sides + 0.1).clip(0, 1) * (0.93, 0.93, 1, 1)  # pale, and darker towards their foot
    return mesh


@lru_cache(maxsize=MAX_OBSTACLES)
def _rim(outline_m: tuple[Point, ...], z_m: float) -> Floats:
    return _raised(np.stack([outline_m, np.roll(outline_m, -1, axis=0)], axis=1), z_m)


def _raised(points_m: Floats, z_m: float | list[float]) -> Floats:
    return np.dstack([points_m, np.broadcast_to(z_m, points_m.shape[:2])])


def _stage(venue: Venue, ground_m: float, standing: np.ndarray) -> Mesh:
    """A low disc, which stops at the obstacles that stand near it."""
    x_m, y_m, z_m = venue.stage_m
    to_walls_m = shapely.distance(standing, shapely.Point(x_m, y_m))
    radius_m = max(float(np.fmin.reduce(to_walls_m, initial=stage_radius_m(venue))), 0.3)
    top_m = z_m + _STAGE_HEIGHT_M
    rim_m = [(radius_m, max(ground_m, z_m - _PARAPET_M)), (radius_m, top_m)]
    disc = joined(lathe(rim_m, 48, STAGE), lathe([rim_m[1], (0, top_m)], 48, STAGE, smooth=False))
    return disc._replace(vertices_m=disc.vertices_m + np.array([x_m, y_m, 0]))
