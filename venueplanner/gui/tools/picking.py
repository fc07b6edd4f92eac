"""What is under the pointer, or inside a drawn outline."""

import numpy as np
from PySide6.QtCore import QPointF, Qt

from venueplanner.core.values import Bools, Floats
from venueplanner.drawing.fixtures import AP_RADIUS_PX, is_overhead, stage_box
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.viewport import Viewport
from venueplanner.venue.model import Point
from venueplanner.venue.selection import Selection

REACH_PX = 5


def thing_at(scene: Scene, view: Viewport, at: QPointF) -> Selection:
    venue, at_m, reach_m = scene.venue, view.to_m(at), REACH_PX / view.px_per_m
    gaps_px = np.hypot(*(venue.ap_positions_m()[:, :2] - at_m).T) * view.px_per_m
    if gaps_px.min(initial=np.inf) <= AP_RADIUS_PX + 2:
        return Selection(aps=(int(gaps_px.argmin()),))
    if stage_box(scene, view).contains(at):
        return Selection(stage=True)
    under = [
        index
        for index, obstacle in enumerate(venue.obstacles)
        if view.polygon(obstacle.outline_m).containsPoint(at, Qt.FillRule.OddEvenFill)
    ]
    # What stands on the floor comes before the seats, and what hangs over them comes after.
    if standing := [index for index in under if not is_overhead(venue, venue.obstacles[index])]:
        return Selection(obstacles=(standing[-1],))
    if (seat := seat_at(scene, at_m, reach_m)) is not None:
        return Selection(np.array([seat]))
    for index, obstacle in enumerate(venue.obstacles):
        if _gap_to_line_m(at_m, np.array([*obstacle.outline_m, obstacle.outline_m[0]])) < reach_m:
            return Selection(obstacles=(index,))
    for index, mount in enumerate(venue.mounts):
        closing = mount.outline_m[: mount.kind == "ceiling"]
        if _gap_to_line_m(at_m, np.array(mount.outline_m + closing)) < reach_m:
            return Selection(mounts=(index,))
    return Selection()


def seat_at(scene: Scene, at_m: Point, reach_m: float) -> int | None:
    xy_m, reach_m = scene.venue.seats.xy_m, max(reach_m, 0.28)
    near = np.flatnonzero((np.abs(xy_m[:, 0] - at_m[0]) < reach_m) & scene.shown_seats())
    gaps_m = np.hypot(*(xy_m[near] - at_m).T)
    return int(near[gaps_m.argmin()]) if gaps_m.min(initial=np.inf) < reach_m else None


def things_within(scene: Scene, outline_m: list[Point]) -> Selection:
    import shapely  # slow to import, and the window starts without it

    if len(outline_m) < 3:
        return Selection()
    venue, area = scene.venue, shapely.make_valid(shapely.Polygon(outline_m))
    shapely.prepare(area)

    def inside(points_m: Floats | tuple[Point, ...]) -> Bools:
        return shapely.contains_xy(area, *np.transpose(points_m))

    return Selection(
        np.flatnonzero(inside(venue.seats.xy_m) & scene.shown_seats()),
        tuple(np.flatnonzero(inside(venue.ap_positions_m()[:, :2])).tolist()),
        tuple(i for i, shape in enumerate(venue.obstacles) if inside(shape.outline_m).all()),
        tuple(i for i, shape in enumerate(venue.mounts) if inside(shape.outline_m).all()),
        bool(inside((venue.stage_m[:2],))[0]),
    )


def _gap_to_line_m(at_m: Point, line_m: Floats) -> float:
    start_m, step_m = line_m[:-1] - at_m, np.diff(line_m, axis=0)
    share = -(start_m * step_m).sum(axis=1) / np.maximum((step_m**2).sum(axis=1), 1e-12)
    return float(np.hypot(*(start_m + share.clip(0, 1)[:, None] * step_m).T).min())
