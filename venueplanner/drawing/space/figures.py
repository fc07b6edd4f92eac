"""Chairs and people, each in a few levels of detail. All face +x, from the seat's own spot."""

import numpy as np

from venueplanner.drawing.space.mesh import Mesh, box, flat_faces, joined, lathe
from venueplanner.drawing.space.owners import Part

CHAIR_WIDTH_M = 0.48
PERSON_RADIUS_M, PERSON_HEIGHT_M = 0.27, 1.25  # scaled to the body of the settings

# Meshes by the fewest pixels a metre at which each is worth its faces, in rising order.
Details = tuple[tuple[float, Mesh], ...]


def _paler(mesh: Mesh) -> Mesh:
    return mesh._replace(light=(mesh.light + 0.08).clip(0, 1))


def _wedge() -> Mesh:
    """A chair of a few pixels: a slope from the top of its back to its front edge."""
    corners_m = [
        (x_m, y_m, z_m)
        for y_m in (-0.26, 0.26)
        for x_m, z_m in ((0.38, 0.25), (-0.22, 0.8), (-0.34, 0.1))
    ]
    faces = [(0, 3, 4, 1), (1, 4, 5, 2), (0, 1, 2, 2), (3, 5, 4, 4)]
    return _paler(flat_faces(corners_m, faces, Part.COLOURED))


def _chair(cushions: Part) -> Mesh:
    across_m = (-CHAIR_WIDTH_M / 2, CHAIR_WIDTH_M / 2)
    return joined(
        box((-0.2, 0.24), across_m, (0.33, 0.44), cushions),
        box((-0.25, -0.16), across_m, (0.33, 0.8), cushions, lean_m=-0.07),
        box((-0.16, 0.04), (-0.14, 0.14), (0.0, 0.33), Part.FRAME),
    )


def _person(sides: int, rings: int) -> Mesh:
    torso_m = [(0.2, 0.42), (0.235, 0.8), (0.25, 0.92), (0.2, 0.995), (0.0, 1.04)]
    pitch_rad = np.linspace(-np.pi / 2, np.pi / 2, rings + 1)
    head_m = np.c_[0.105 * np.cos(pitch_rad), 1.13 + 0.12 * np.sin(pitch_rad)]
    legs_m = [(-0.17, 0.17)] if sides < 8 else [(-0.18, -0.02), (0.02, 0.18)]
    return joined(
        lathe(torso_m, sides, Part.COLOURED, depth=0.6, x_m=-0.02),
        lathe(head_m, sides, Part.HEAD),
        *(box((0.0, 0.38), across_m, (0.44, 0.57), Part.COLOURED) for across_m in legs_m),
        *(box((0.22, 0.34), y_m, (0.02, 0.44), Part.COLOURED, lean_m=0.04) for y_m in legs_m),
    )


def _far_person() -> Mesh:
    return joined(
        box((-0.15, 0.15), (-0.22, 0.22), (0.2, 1.0), Part.COLOURED),
        box((-0.09, 0.09), (-0.09, 0.09), (1.0, 1.25), Part.HEAD),
    )


def _cylinder(sides: int) -> Mesh:
    """The body that the model computes with."""
    rim_m = [(PERSON_RADIUS_M, 0.0), (PERSON_RADIUS_M, PERSON_HEIGHT_M)]
    top = lathe([rim_m[1], (0.0, PERSON_HEIGHT_M)], sides, Part.COLOURED, smooth=False)
    return joined(lathe(rim_m, sides, Part.COLOURED), top)


CHAIRS: Details = ((0, _wedge()), (11, _chair(Part.COLOURED)))
TAKEN_CHAIRS: Details = ((25, _chair(Part.FRAME)),)
PEOPLE: Details = (
    (0, _far_person()),
    (16, _person(6, 3)),
    (45, _person(10, 6)),
    (160, _person(20, 12)),
)
CYLINDERS: Details = ((0, _cylinder(6)), (16, _cylinder(12)), (60, _cylinder(36)))
DEVICES: Details = ((25, box((-0.005, 0.015), (-0.04, 0.04), (-0.06, 0.06), Part.DEVICE, 0.04)),)
TILES: Details = ((0, _paler(box((0, 1), (0, 1), (-1, 0), Part.FLOOR))),)
