"""What the 3D view picks out of a scene."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from venueplanner.blockage.causes import FIRST_OBSTACLE
from venueplanner.core.values import Floats
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.viewport import round_step
from venueplanner.venue.levels import levels_of
from venueplanner.venue.model import AccessPoint, Venue
from venueplanner.venue.selection import Selection

MOST_DETAILED = 24


@dataclass(frozen=True)
class Style:
    cut_away: bool = True  # leave out the ceiling, and the walls that would hide seats
    cylinders: bool = False  # draw people as the bodies that the model computes with


class Plate(NamedTuple):
    """The ground: a level rectangle of whole squares of its grid."""

    low_m: Floats  # x and y
    high_m: Floats
    z_m: float
    step_m: float


def plate_of(scene: Scene) -> Plate:
    points_m = scene.extent_m()
    low_m, high_m = points_m.min(axis=0) - 1, points_m.max(axis=0) + 1
    step_m = round_step(max(float((high_m - low_m).max()) / 36, 1.0))
    low_m, high_m = np.floor(low_m / step_m) * step_m, np.ceil(high_m / step_m) * step_m
    return Plate(low_m, high_m, ground_m(scene.venue), step_m)


def ground_m(venue: Venue) -> float:
    return min(venue.seats.lowest_floor_m, venue.stage_m[2])


def stage_radius_m(venue: Venue) -> float:
    """The stage is only a point. It is drawn as a disc that keeps well clear of the seats."""
    to_seat_m = np.hypot(*(venue.seats.xy_m - venue.stage_m[:2]).T).min(initial=np.inf)
    return float(np.clip(0.4 * to_seat_m, 0.3, 3.0))


def lifted_off(scene: Scene, faint: Selection) -> Selection:
    """The faint seats and obstacles that are over the chosen level, and would hide it."""
    if (level := scene.chosen_level) is None:
        return Selection()
    venue, levels = scene.venue, levels_of(scene.venue.seats)
    higher = np.zeros(len(venue.seats), dtype=bool)
    for other in levels[levels.index(level) + 1 :]:
        higher |= other.seats
    lowest_m = venue.seats.z_m[level.seats].min()
    slabs = tuple(index for index in faint.obstacles if venue.obstacles[index].top_m > lowest_m)
    return Selection(faint.seats[higher[faint.seats]], obstacles=slabs)


def detailed_aps(scene: Scene) -> list[AccessPoint]:
    """Those that get a name, a cone and a plumb line: of a great many, only the chosen ones."""
    aps, chosen = (
        scene.venue.aps,
        {*scene.selection.aps, *([scene.probe.ap] if scene.probe else [])},
    )
    own = aps if len(aps) <= MOST_DETAILED else [aps[ap] for ap in sorted(chosen)]
    return [ap for group in (own, scene.proposed) if len(group) <= MOST_DETAILED for ap in group]


def turned_seats(scene: Scene) -> dict[int, float]:
    """The inspected seat, with the way that its person is turned, in radians."""
    inspected = scene.paths or scene.probe
    return {inspected.seat: inspected.orientation_rad} if inspected else {}


def blocking_seats(scene: Scene) -> list[int]:
    return [cause for cause in _causes(scene) if cause >= 0]


def blocking_obstacles(scene: Scene) -> list[int]:
    return [FIRST_OBSTACLE - cause for cause in _causes(scene) if cause <= FIRST_OBSTACLE]


def _causes(scene: Scene) -> list[int]:
    """The other bodies that weaken the chosen traced path, or else all that can block the ray."""
    probe, found = scene.probe, scene.paths
    if found is not None and (path := found.path_of(probe.ap if probe else None)):
        return [seat for seat, _ in path.bodies if seat != found.seat]
    return [] if probe is None else [cause for cause, _ in probe.explanation.shares]
