"""From a scene and a camera to a frame. Importing this loads numba, scipy and shapely."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np

from venueplanner.core.values import Bools, Floats
from venueplanner.drawing.colours import Theme
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.space.audience import Batch, audience
from venueplanner.drawing.space.camera import NEAR_M, Camera
from venueplanner.drawing.space.frame import Frame
from venueplanner.drawing.space.mesh import Mesh, as_it_is
from venueplanner.drawing.space.palette import palette
from venueplanner.drawing.space.raster import Canvas, Lens, blank_canvas, draw
from venueplanner.drawing.space.shading import add_relief, coloured
from venueplanner.drawing.space.sight import (
    Style,
    blocking_seats,
    detailed_aps,
    ground_m,
    lifted_off,
    plate_of,
    turned_seats,
)
from venueplanner.drawing.space.structure import Structure
from venueplanner.drawing.space.terraces import terraces
from venueplanner.radio.panel import panel_axes
from venueplanner.venue.aims import Spot, aim_of
from venueplanner.venue.model import Venue
from venueplanner.venue.selection import Selection
from venueplanner.venue.siting import local_floor_m

Value = TypeVar("Value")

_MOST_SAMPLES = 24e6  # about 300 MB


class _Drawn(NamedTuple):
    solid: Canvas
    ghost: Canvas | None  # the levels over the chosen one, where they are before it
    outlines_m: Floats


class Renderer:
    """Keep one for a view that is drawn again, and use it on one thread at a time.

    It redoes only what a change affects: while an AP is dragged, that is just the colours.
    """

    def __init__(self) -> None:
        self._kept: dict[str, tuple[object, Any]] = {}

    def frame(
        self, scene: Scene, camera: Camera, theme: Theme, samples: float = 1.0,
        style: Style = Style(),  # noqa: B008
    ) -> Frame:  # fmt: skip
        """`samples` is how many there are along each of the camera's pixels."""
        venue = scene.venue
        samples = min(samples, math.sqrt(_MOST_SAMPLES / (camera.width_px * camera.height_px)))
        faint = self._keep("faint", scene, lambda: scene.faint)
        building = venue.seats, venue.stage_m, venue.obstacles
        inputs = (
            (
                building,
                scene.settings,
                scene.level,
                scene.shown_seats().tobytes(),
                faint.seats.size,
            ),
            (blocking_seats(scene), turned_seats(scene), camera, samples, style),
        )
        solid, ghost, outlines_m = self._keep(
            "canvas", inputs, lambda: self._draw(scene, faint, camera, samples, style)
        )
        colours = self._keep("palette", (scene, theme), lambda: palette(scene, faint, theme))
        plumbed = [ap.xyz_m for ap in detailed_aps(scene)]
        return Frame(
            scene, camera, theme, coloured(solid, colours), ghost and coloured(ghost, colours),
            *solid, outlines_m,
            ap_axes=self._keep("axes", scene, lambda: _axes(scene)),
            plate=self._keep("plate", (building, venue.mounts), lambda: plate_of(scene)),
            faint=faint,
            floors_m=self._keep("floors", (building, plumbed), lambda: _floors_m(venue, plumbed)),
        )  # fmt: skip

    def _draw(
        self, scene: Scene, faint: Selection, camera: Camera, samples: float, style: Style
    ) -> _Drawn:
        venue, base_m = scene.venue, ground_m(scene.venue)
        seating = venue.seats, venue.stage_m
        structure = self._keep(
            "structure", (seating, venue.obstacles), lambda: Structure(venue, base_m)
        )

        def canvas_of(meshes: list[Mesh], seats: Bools) -> Canvas:
            batches = [(mesh, as_it_is()) for mesh in meshes]
            if seats.any():
                floor = self._keep("floor", seating, lambda: terraces(venue, base_m))
                batches += audience(scene, floor, seats, camera, style)
            return _canvas(batches, camera, samples)

        # What an AP or a device sees is the whole building.
        lifted = Selection() if camera.is_inside else lifted_off(scene, faint)
        cut = structure.in_the_way(camera) & (style.cut_away and not camera.is_inside)
        is_lifted = np.isin(np.arange(len(venue.obstacles)), lifted.obstacles)
        seat_is_lifted = np.zeros(len(venue.seats), dtype=bool)
        seat_is_lifted[lifted.seats] = True
        solid = canvas_of(
            [structure.solids(~cut & ~is_lifted), structure.kerbs(cut), structure.stage],
            ~seat_is_lifted if scene.shown is None else scene.shown & ~seat_is_lifted,
        )
        ghost = canvas_of([structure.solids(is_lifted)], seat_is_lifted) if lifted else None
        if ghost is not None:
            ghost.marks[ghost.nearness <= solid.nearness] = 0
        return _Drawn(solid, ghost, structure.outlines_m(cut))

    def _keep(self, name: str, inputs: object, make: Callable[[], Value]) -> Value:
        if name not in self._kept or self._kept[name][0] != inputs:
            self._kept[name] = inputs, make()
        return self._kept[name][1]


def _canvas(batches: list[Batch], camera: Camera, samples: float) -> Canvas:
    width, height = (max(round(px * samples), 1) for px in (camera.width_px, camera.height_px))
    stretch = np.array([[width / camera.width_px], [height / camera.height_px], [1]])
    canvas = blank_canvas(width, height)
    lens = Lens(camera.matrix * stretch, camera.eye_m, NEAR_M)
    for mesh, copies in reversed(batches):  # roughly nearest first, which saves writing twice
        draw(canvas, lens, mesh, copies)
    add_relief(canvas, max(round(samples), 1), camera.focal_px * samples)
    return canvas


def _axes(scene: Scene) -> Floats:
    aims_deg = np.reshape(
        [*scene.aims, *(aim_of(scene.venue, ap) for ap in scene.proposed)], (-1, 2)
    )
    return np.asarray(panel_axes(*np.radians(aims_deg).T), dtype=float)


def _floors_m(venue: Venue, spots_m: list[Spot]) -> dict[Spot, float]:
    return {at_m: local_floor_m(venue, at_m) for at_m in spots_m}
