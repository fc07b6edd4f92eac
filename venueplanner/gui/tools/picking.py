"""What is under the pointer, or inside a drawn outline."""

import numpy as np
from PySide6.QtCore import QPointF

from venueplanner.core.values import Bools, Floats
from venueplanner.drawing.fixtures import ap_radius_px
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.structure import is_solid, stage_box
from venueplanner.drawing.viewport import Viewport
from venueplanner.venue.model import Point
from venueplanner.venue.outlines import encloses_point, gaps_m
from venueplanner.venue.rooms import rooms_of
from venueplanner.venue.selection import Selection

REACH_PX = 5


def thing_at(scene: Scene, view: Viewport, at: QPointF) -> Selection:
    """Nothing faint is picked, and what lies over or under the seats only by its edge."""
    venue, at_m, reach_m = scene.venue, view.to_m(at), REACH_PX / view.px_per_m
    faint = scene.faint
    gaps_px = np.hypot(*(venue.ap_positions_m()[:, :2] - at_m).T) * view.px_per_m
    gaps_px[list(scene.selection.aps)] -= 1  # of several in one place, the selected one
    gaps_px[list(faint.aps)] = np.inf
    if gaps_px.min(initial=np.inf) <= ap_radius_px(view, venue.aps) + 2:
        return Selection(aps=(int(gaps_px.argmin()),))
    if stage_box(venue.stage_m, view).contains(at):
        return Selection(stage=True)
    left_out = {*faint.obstacles, *(room.ceiling for room in rooms_of(venue))}
    obstacles = [(i, shape) for i, shape in enumerate(venue.obstacles) if i not in left_out]
    for index, obstacle in reversed(obstacles):
        if is_solid(venue, obstacle) and encloses_point(obstacle.outline_m, at_m):
            return Selection(obstacles=(index,))
    if (seat := seat_at(scene, at_m, reach_m)) is not None:
        return Selection(np.array([seat]))
    edges = [(gaps_m(shape.outline_m, at_m)[0], "obstacles", i) for i, shape in obstacles]
    edges += [
        (gaps_m(mount.outline_m, at_m, closed=mount.kind == "ceiling")[0], "mounts", i)
        for i, mount in enumerate(venue.mounts)
        if i not in faint.mounts
    ]
    gap_m, home, index = min(edges, default=(np.inf, "", 0))
    if gap_m >= reach_m:
        return Selection()
    return Selection(mounts=(index,)) if home == "mounts" else Selection(obstacles=(index,))


def seat_at(scene: Scene, at_m: Point, reach_m: float) -> int | None:
    xy_m, reach_m = scene.venue.seats.xy_m, max(reach_m, 0.28)
    near = np.flatnonzero((np.abs(xy_m[:, 0] - at_m[0]) < reach_m) & scene.shown_seats())
    away_m = np.hypot(*(xy_m[near] - at_m).T)
    return int(near[away_m.argmin()]) if away_m.min(initial=np.inf) < reach_m else None


def things_within(scene: Scene, outline_m: list[Point]) -> Selection:
    import shapely  # slow to import, and the window starts without it

    if len(outline_m) < 3:
        return Selection()
    venue, area = scene.venue, shapely.make_valid(shapely.Polygon(outline_m))
    shapely.prepare(area)

    def inside(points_m: Floats | tuple[Point, ...]) -> Bools:
        return shapely.contains_xy(area, *np.transpose(points_m))

    found = Selection(
        np.flatnonzero(inside(venue.seats.xy_m) & scene.shown_seats()),
        tuple(np.flatnonzero(inside(venue.ap_positions_m()[:, :2])).tolist()),
        tuple(i for i, shape in enumerate(venue.obstacles) if inside(shape.outline_m).all()),
        tuple(i for i, shape in enumerate(venue.mounts) if inside(shape.outline_m).all()),
        bool(inside((venue.stage_m[:2],))[0]),
    )
    return found - scene.faint
