"""What is drawn for each seat: its floor, its chair, and its occupant when near."""

from collections.abc import Iterator

import numpy as np

from venueplanner.blockage.person import device_offsets_m
from venueplanner.core.values import Bools, Floats
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.space import figures
from venueplanner.drawing.space.camera import Camera
from venueplanner.drawing.space.mesh import Copies, Mesh
from venueplanner.drawing.space.sight import Style, blocking_seats, turned_seats
from venueplanner.drawing.space.terraces import Terraces

Batch = tuple[Mesh, Copies]

_PEOPLE_FROM_PX_PER_M = 42
_FIGURE_RADIUS_M = 1.0  # about the floor under a seat, a sphere this much over a body holds it all


def shows_people(camera: Camera) -> bool:
    return camera.focal_px >= _PEOPLE_FROM_PX_PER_M * camera.distance_m


def audience(
    scene: Scene, floor: Terraces, shown: Bools, camera: Camera, style: Style
) -> Iterator[Batch]:
    """A person who blocks the selected seat is always drawn, as the cylinder that does so."""
    seats, settings = scene.venue.seats, scene.settings
    depth_m, outside_m = _depth_and_gap_to_view_m(camera, seats.xyz_m)
    px_per_m = camera.focal_px / depth_m.clip(0.1)

    def batches(details: figures.Details, copies: Copies, which: Bools) -> Iterator[Batch]:
        level = np.searchsorted([least for least, _ in details], px_per_m, side="right") - 1
        for index, (_, mesh) in enumerate(details):
            if len(chosen := np.flatnonzero(which & (level == index))):
                yield mesh, copies.take(chosen)

    owner, sizes_m = floor.tiles.owner, floor.tiles.scale
    in_view = outside_m < sizes_m[:, 0] + sizes_m[:, 1] + sizes_m[:, 2]
    yield from batches(figures.TILES, floor.tiles, shown & in_view)

    reach_m = _FIGURE_RADIUS_M + settings.body_height_m + settings.device_reach_m
    shown = shown & (outside_m < reach_m)
    cylinders = seats.occupied & (style.cylinders and shows_people(camera))
    cylinders[blocking_seats(scene)] = True
    people = seats.occupied & shows_people(camera) & ~cylinders
    facing_rad = floor.facing_rad.copy()
    for seat, turn_rad in turned_seats(scene).items():
        facing_rad[seat] = turn_rad
        people[seat] = seats.occupied[seat] and not cylinders[seat]

    yield from batches(figures.CHAIRS, floor.chairs, shown & ~people & ~cylinders)
    if not (people | cylinders).any():
        return
    girth = settings.body_radius_m / figures.PERSON_RADIUS_M
    scale = np.broadcast_to(
        (girth, girth, settings.body_height_m / figures.PERSON_HEIGHT_M), (len(seats), 3)
    )
    heading = np.column_stack([np.cos(facing_rad), np.sin(facing_rad)])
    bodies = Copies(floor.chairs.origin_m, heading, scale, owner)
    yield from batches(figures.TAKEN_CHAIRS, floor.chairs, shown & people)
    yield from batches(figures.PEOPLE, bodies, shown & people)
    yield from batches(figures.CYLINDERS, bodies, shown & cylinders)
    held_m = device_offsets_m(settings, facing_rad)
    devices = Copies(seats.xyz_m + held_m, heading, np.ones_like(held_m), owner)
    yield from batches(figures.DEVICES, devices, shown & (people | cylinders))


def _depth_and_gap_to_view_m(camera: Camera, points_m: Floats) -> tuple[Floats, Floats]:
    """The gap is how far a point is beyond the farthest of the four planes that bound the view."""
    right_m, down_m, depth_m = camera.axes @ (points_m - camera.eye_m).T
    wide, tall = (px / 2 / camera.focal_px for px in (camera.width_px, camera.height_px))
    return depth_m, np.maximum(
        (np.abs(right_m) - wide * depth_m) / np.hypot(1, wide),
        (np.abs(down_m) - tall * depth_m) / np.hypot(1, tall),
    )
