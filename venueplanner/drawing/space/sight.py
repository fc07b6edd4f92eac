"""What the 3D view picks out of a scene."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from venueplanner.blockage.causes import FIRST_OBSTACLE
from venueplanner.core.values import Floats
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.viewport import round_step
from venueplanner.venue.model import Venue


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


def turned_seats(scene: Scene) -> dict[int, float]:
    """The inspected seat, with the way that its person is turned, in radians."""
    return {} if scene.probe is None else {scene.probe.seat: scene.probe.orientation_rad}


def blocking_seats(scene: Scene) -> list[int]:
    return [cause for cause in _causes(scene) if cause >= 0]


def blocking_obstacles(scene: Scene) -> list[int]:
    return [FIRST_OBSTACLE - cause for cause in _causes(scene) if cause <= FIRST_OBSTACLE]


def _causes(scene: Scene) -> list[int]:
    return [] if scene.probe is None else [cause for cause, _ in scene.probe.explanation.shares]
