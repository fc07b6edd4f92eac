"""The positions at which an AP may hang."""

import math

import numpy as np
import shapely
from scipy.spatial import KDTree

from venueplanner.blockage.checks import is_inside
from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.core.values import Bools, Floats
from venueplanner.planning.placement.goal import usual_ceiling_m
from venueplanner.venue.model import Mount, Venue
from venueplanner.venue.rooms import rooms_of

_FINEST_GRID_M = 0.25
_GRID_REACH_M = 15.0
_NEARLY_ALL = 0.99  # a few stray seats beyond the walls do not let APs outside
_FLOOR_REACH_M = 1.0  # the floor under a point is that of the seats this near


def ceiling_over_seats(venue: Venue, height_m: float | None) -> Mount:
    """It reaches towards the stage too, since people face that way."""
    seats = shapely.multipoints(venue.seats.xy_m).convex_hull.buffer(1, join_style="mitre")
    span_m = math.dist(seats.bounds[:2], seats.bounds[2:])
    front = seats.union(shapely.Point(venue.stage_m[:2])).convex_hull & seats.buffer(span_m / 2 + 2)
    height_m = usual_ceiling_m(venue) if height_m is None else height_m
    return Mount("Ceiling", front.simplify(0.05).exterior.coords[:-1], height_m, height_m)


class Sites:
    def __init__(self, venue: Venue, settings: Settings, height_m: float | None) -> None:
        if not len(venue.seats):
            raise InputError("There are no seats to place APs for.")
        self._venue, self._settings = venue, settings
        self._mounts = venue.mounts or (ceiling_over_seats(venue, height_m),)
        self._shapes = [
            shapely.make_valid(shapely.Polygon(mount.outline_m))
            if mount.kind == "ceiling"
            else shapely.LineString(mount.outline_m)
            for mount in self._mounts
        ]
        # A mount far larger than the venue would thin the grid where it matters.
        seats = shapely.multipoints([*venue.seats.xy_m, venue.stage_m[:2]]).envelope
        around = seats.buffer(
            _GRID_REACH_M + seats.length / 8, cap_style="square", join_style="mitre"
        )
        self._gridded = [
            (mount, near if near.length and near.geom_type != "GeometryCollection" else shape)
            for mount, shape in zip(self._mounts, self._shapes, strict=True)
            for near in [shape & around]
        ]
        self._seat_tree = KDTree(venue.seats.xy_m)
        ceilings = (venue.obstacles[room.ceiling] for room in rooms_of(venue))
        self._rooms = [
            (shapely.make_valid(shapely.Polygon(ceiling.outline_m)), ceiling.bottom_m)
            for ceiling in ceilings
        ]
        indoors = [shapely.intersects_xy(area, *venue.seats.xy_m.T) for area, _ in self._rooms]
        self._has_open_air = np.any(indoors, axis=0).mean() < _NEARLY_ALL

    def grid(self, most_fine: int, most: int) -> tuple[Floats, float]:
        """Usable positions and their spacing: under a metre only while that gives `most_fine`."""
        spacing_m = _FINEST_GRID_M
        corners = 8 * len(self._mounts)  # which no spacing, however wide, leaves out
        while self._estimate(spacing_m) > (most_fine if spacing_m < 1 else most) + corners:
            spacing_m *= 2 if spacing_m < 1 else math.sqrt(2)
        points_m = np.concatenate([
            np.c_[plan_m, np.full(len(plan_m), z_m)]
            for mount, shape in self._gridded
            for plan_m in [_plan_grid(shape, spacing_m)]
            for z_m in _heights_m(mount, spacing_m)
        ])  # fmt: skip
        points_m = np.unique(points_m.round(6), axis=0)
        points_m = points_m[self._usable(points_m)]
        if not len(points_m):
            raise InputError(
                "Every allowed position is inside an obstacle, among people or under the floor"
                f"{', or outside the room. Change' if self._rooms else '. Raise'} the height, "
                "or allow another area."
            )
        return points_m, spacing_m

    def nearest(self, points_m: Floats) -> Floats:
        """Each point moved onto the nearest mount; those that are then unusable are left out."""
        plan = shapely.points(points_m[:, :2])
        options_m = np.array([
            np.c_[
                shapely.get_coordinates(shapely.shortest_line(shape, plan))[::2],
                points_m[:, 2].clip(mount.bottom_m, mount.top_m),
            ]
            for mount, shape in zip(self._mounts, self._shapes, strict=True)
        ])  # fmt: skip
        best = np.linalg.norm(options_m - points_m, axis=2).argmin(axis=0)
        moved_m = np.unique(options_m[best, np.arange(len(points_m))].round(6), axis=0)
        return moved_m[self._usable(moved_m)]

    def _usable(self, points_m: Floats) -> Bools:
        usable = points_m[:, 2] > min(self._venue.seats.lowest_floor_m, self._venue.stage_m[2])
        usable &= self._inside_the_rooms(points_m)
        for obstacle in self._venue.obstacles:
            usable &= ~is_inside(obstacle, points_m)
        floors_m, height_m = self._venue.seats.z_m, self._settings.body_height_m
        for i in np.flatnonzero(points_m[:, 2] < floors_m.max() + height_m):
            near = self._seat_tree.query_ball_point(points_m[i, :2], _FLOOR_REACH_M)
            above_m = points_m[i, 2] - floors_m[near]
            # Under a balcony is fine; under the only floor, or level with people, is not.
            if near and (above_m.max() < height_m or ((above_m > 0) & (above_m < height_m)).any()):
                usable[i] = False
        return usable

    def _inside_the_rooms(self, points_m: Floats) -> Bools:
        """Under a room's ceiling; or clear of every room, if there are seats in the open too."""
        under, outside = np.zeros(len(points_m), bool), np.ones(len(points_m), bool)
        for area, ceiling_m in self._rooms:
            spanned = shapely.intersects_xy(area, points_m[:, 0], points_m[:, 1])
            under |= spanned & (points_m[:, 2] <= ceiling_m)
            outside &= ~spanned
        return under | (outside & self._has_open_air)

    def _estimate(self, spacing_m: float) -> float:
        """About how many positions a grid of this spacing has."""
        return sum(
            (shape.area / spacing_m**2 + shape.length / spacing_m)
            * len(_heights_m(mount, spacing_m))
            for mount, shape in self._gridded
        )


def _heights_m(mount: Mount, spacing_m: float) -> Floats:
    levels = min(math.ceil((mount.top_m - mount.bottom_m) / max(spacing_m, 1.0)), 3) + 1
    return np.linspace(mount.bottom_m, mount.top_m, levels)


def _plan_grid(shape: shapely.Geometry, spacing_m: float) -> Floats:
    """Whole multiples of the spacing inside an area, and points along its edge or a line."""
    edge = shape.boundary if shape.geom_type.endswith("Polygon") else shape
    lines = [line for line in shapely.get_parts(edge) if line.geom_type == "LineString"]
    points_m = [
        shapely.get_coordinates(
            line.interpolate(np.linspace(0, line.length, math.ceil(line.length / spacing_m) + 1))
        )
        for line in lines
    ]
    if shape.area:
        x0, y0, x1, y1 = np.divide(shape.bounds, spacing_m)
        x_m = np.arange(math.ceil(x0), x1) * spacing_m
        for y_m in np.arange(math.ceil(y0), y1) * spacing_m:
            inside_m = x_m[shapely.contains_xy(shape, x_m, y_m)]
            points_m.append(np.c_[inside_m, np.full(len(inside_m), y_m)])
    return np.concatenate(points_m)
