"""A floor under raked seats, as a flight of level slabs, since an obstacle has a flat top.

The seats are sorted into bands by height. A band's slab has its top at the band's lowest seat, so
it lies on or under the true rake and blocks nothing that the real floor would not. It reaches
under the next band, whose slab reaches down to it, so that no ray passes between the two.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from scipy.spatial import Delaunay

from venueplanner.core.errors import InputError
from venueplanner.core.values import Floats, Ints
from venueplanner.venue import edits, limits
from venueplanner.venue.levels import STOREY_M, levels_of
from venueplanner.venue.model import Obstacle, Venue
from venueplanner.venue.outlines import as_outline, encloses
from venueplanner.venue.rooms import parts_of, rooms_of
from venueplanner.venue.seats import Seats
from venueplanner.venue.selection import Selection
from venueplanner.venue.soffits import soffit_mounts, with_soffit_mounts

_BAND_M = 0.6  # no seat is farther above its slab
_THICKNESS_M, _LAP_M = 0.3, 0.1  # of a slab, and how far it reaches down into the one below
_WIDEST_AISLE_M = 3.0  # from seat to seat; a wider gap is a void
_EDGE_M, _SMOOTHING_M = 0.45, 0.1  # how far a slab reaches past its seats, give or take
_LAP_HEIGHT_M, _HEAD_HEIGHT_M, _ELBOW_M = 0.45, 1.25, 0.3  # the space that a seated person needs
_SMALLEST_VOID_M2 = 12.0


def with_floor(venue: Venue, seats: Ints) -> tuple[Venue, Selection]:
    """With a floor under these seats, in place of any that only they stood on.

    It is made of absorber, since seats cover it and so it does not reflect.
    """
    if not len(seats):
        raise InputError("Select the seats that the floor goes under.")
    venue = edits.deleted(venue, floor_of(venue, seats))
    chosen, slabs = venue.seats.take(seats), list[Obstacle]()
    others = venue.seats.take(np.delete(np.arange(len(venue.seats)), seats))
    for xyz_m in [chosen.xyz_m[level.seats] for level in levels_of(chosen)] or [chosen.xyz_m]:
        for area, bottom_m, top_m in _steps(xyz_m):
            _check_headroom(area, bottom_m, top_m, others)
            for part in _simple_parts(_clear_of_people(area, bottom_m, top_m, venue.seats)):
                outline_m = as_outline(part.exterior.coords[:-1])
                slabs.append(Obstacle("", outline_m, bottom_m, top_m, "floor", material="absorber"))
                limits.check_count(len(slabs), limits.MAX_OBSTACLES, "pieces of floor")
    names = edits.free_names("Floor ", venue.obstacles)
    venue, made = edits.added(venue, *(replace(slab, name=next(names)) for slab in slabs))
    anywhere_overhead = any(parts_of(venue, room).mounts for room in rooms_of(venue))
    return with_soffit_mounts(venue) if anywhere_overhead else venue, made


def floor_of(venue: Venue, seats: Ints) -> Selection:
    """The slabs over or under these seats that no other seat stands on, with their mounts."""
    chosen, found = np.isin(np.arange(len(venue.seats)), seats), []
    for index, slab in enumerate(venue.obstacles):
        if slab.kind == "floor":
            within, above_m = (
                encloses(slab.outline_m, venue.seats.xy_m),
                venue.seats.z_m - slab.top_m,
            )
            standing = within & (above_m > -1e-3) & (above_m < _BAND_M + 1e-3)
            if (within & chosen).any() and not (standing & ~chosen).any():
                found.append(index)
    return Selection(obstacles=tuple(found), mounts=soffit_mounts(venue, tuple(found)))


def _steps(xyz_m: Floats) -> Iterator[tuple[shapely.Geometry, float, float]]:
    """The area, bottom and top of each band's slab, for seats of which none is over another."""
    xy_m, z_m = xyz_m[:, :2], xyz_m[:, 2]
    tops_m = [z_m.min()]
    while (higher := z_m > tops_m[-1] + _BAND_M + 1e-6).any():
        tops_m.append(z_m[higher].min())
        limits.check_count(len(tops_m), limits.MAX_OBSTACLES, "steps of floor")
    band = np.searchsorted(tops_m, z_m, side="right") - 1
    triangles, pairs = _neighbours(xyz_m)
    triangle_band, pair_band = band[triangles].min(axis=1), band[pairs].min(axis=1)
    for number, top_m in enumerate(tops_m):
        own, strips = triangles[triangle_band == number], pairs[pair_band == number]
        strips = strips[~np.isin(strips, own).all(axis=1)]  # such as a row on its own
        alone = np.setdiff1d(np.flatnonzero(band == number), np.append(own, strips))
        parts = [
            shapely.coverage_union_all(shapely.polygons(xy_m[own])),
            shapely.line_merge(shapely.multilinestrings(shapely.linestrings(xy_m[strips]))),
            shapely.multipoints(xy_m[alone]),
        ]
        grown = shapely.buffer(
            parts, _EDGE_M, cap_style="square", join_style="mitre", mitre_limit=1.5
        )
        below = pair_band[(band[pairs] == number).any(axis=1)].min(initial=number)
        bottom_m = min(top_m - _THICKNESS_M, tops_m[below] - _LAP_M)
        yield shapely.union_all(grown).simplify(_SMOOTHING_M), round(bottom_m, 6), float(top_m)


def _neighbours(xyz_m: Floats) -> tuple[Ints, Ints]:
    """The triangles (n, 3) and pairs (m, 2) of seats that have floor between them."""
    xy_m = xyz_m[:, :2] - xyz_m[:, :2].mean(axis=0)
    # Four far corners let a single row, or a single seat, be triangulated too.
    far_m = (np.abs(xy_m).max() + 10) * np.array([(-2, -2), (2, -2), (2, 2), (-2, 2)])
    triangles = Delaunay(np.concatenate([xy_m, far_m])).simplices.astype(np.int64)
    sides = np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=2)  # (triangles, 3, 2)
    points_m = np.concatenate([xyz_m, np.full((4, 3), np.nan)])
    step_m = points_m[sides[..., 0]] - points_m[sides[..., 1]]
    short = np.hypot(step_m[..., 0], step_m[..., 1]) <= _WIDEST_AISLE_M
    short &= np.abs(step_m[..., 2]) <= STOREY_M
    twice_area_m2 = step_m[:, 0, 0] * step_m[:, 1, 1] - step_m[:, 0, 1] * step_m[:, 1, 0]
    solid = short.all(axis=1) & (np.abs(twice_area_m2) > 1e-6)
    return triangles[solid], np.unique(np.sort(sides[short], axis=1), axis=0)


def _level_with(seats: Seats, bottom_m: float, top_m: float) -> Ints:
    """The seats whose device or head would be in a slab between these heights."""
    return np.flatnonzero(
        (seats.z_m + _LAP_HEIGHT_M < top_m) & (seats.z_m + _HEAD_HEIGHT_M > bottom_m)
    )


def _check_headroom(area: shapely.Geometry, bottom_m: float, top_m: float, others: Seats) -> None:
    level = _level_with(others, bottom_m, top_m)
    for seat in level[shapely.contains_xy(area.buffer(-_EDGE_M), *others.xy_m[level].T)][:1]:
        raise InputError(
            f"A floor at {top_m:g} m would cut through the person in seat {others.id[seat]}. "
            "Raise the selected seats, or select that one too."
        )


def _clear_of_people(
    area: shapely.Geometry, bottom_m: float, top_m: float, seats: Seats
) -> shapely.Geometry:
    """With small voids filled in, and a notch for each person whom it would cut."""
    parts = [
        shapely.Polygon(
            part.exterior,
            [void for void in part.interiors if shapely.Polygon(void).area > _SMALLEST_VOID_M2],
        )
        for part in shapely.get_parts(area)
    ]
    area = shapely.union_all(parts)
    shapely.prepare(area)
    people = shapely.points(seats.xy_m[_level_with(seats, bottom_m, top_m)])
    people = people[shapely.dwithin(area, people, _ELBOW_M)]
    return area - shapely.union_all(shapely.buffer(people, 1.1 * _ELBOW_M, quad_segs=2))


def _simple_parts(area: shapely.Geometry) -> Iterator[shapely.Polygon]:
    """Cut through voids, which an outline cannot have, and through outlines that are too long."""
    for part in shapely.get_parts(area):
        if part.area < 0.01:
            continue
        if not part.interiors and len(part.exterior.coords) <= limits.MAX_CORNERS:
            yield part
            continue
        rings = part.interiors or [part.exterior]
        cut_m = sorted(ring.centroid.x for ring in rings)[len(rings) // 2]
        left_m, low_m, right_m, high_m = part.bounds
        for from_m, to_m in ((left_m, cut_m + 0.005), (cut_m - 0.005, right_m)):  # they overlap
            yield from _simple_parts(part & shapely.box(from_m, low_m, to_m, high_m))
