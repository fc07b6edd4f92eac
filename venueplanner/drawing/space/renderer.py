"""From a scene and a camera to a frame. Importing this loads numba, scipy and shapely."""

import math
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from venueplanner.core.values import Floats
from venueplanner.drawing.colours import Theme
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.space.audience import audience
from venueplanner.drawing.space.camera import NEAR_M, Camera
from venueplanner.drawing.space.frame import Frame
from venueplanner.drawing.space.mesh import as_it_is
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
        canvas, outlines_m = self._keep(
            "canvas", inputs, lambda: self._draw(scene, faint, camera, samples, style)
        )
        colours = self._keep("palette", (scene, theme), lambda: palette(scene, faint, theme))
        plumbed = [ap.xyz_m for ap in detailed_aps(scene)]
        return Frame(
            scene, camera, theme, coloured(canvas, colours), *canvas, outlines_m,
            ap_axes=self._keep("axes", (building, venue.aps, scene.proposed), lambda: _axes(scene)),
            plate=self._keep("plate", (building, venue.mounts), lambda: plate_of(scene)),
            faint=faint,
            floors_m=self._keep("floors", (building, plumbed), lambda: _floors_m(venue, plumbed)),
        )  # fmt: skip

    def _draw(
        self, scene: Scene, faint: Selection, camera: Camera, samples: float, style: Style
    ) -> tuple[Canvas, Floats]:
        venue, base_m, removed = scene.venue, ground_m(scene.venue), lifted_off(scene, faint)
        seating = venue.seats, venue.stage_m
        structure = self._keep(
            "structure", (seating, venue.obstacles), lambda: Structure(venue, base_m)
        )
        cut = structure.in_the_way(camera) & style.cut_away
        cut[list(removed.obstacles)] = True
        shown = np.ones(len(venue.seats), bool) if scene.shown is None else scene.shown.copy()
        if camera.is_inside:  # what an AP or a device sees is the whole building
            cut[:] = False
        else:
            shown[removed.seats] = False
        batches = [(mesh, as_it_is()) for mesh in structure.meshes(cut)]
        if len(venue.seats):
            floor = self._keep("floor", seating, lambda: terraces(venue, base_m))
            batches += audience(scene, floor, shown, camera, style)

        width, height = (max(round(px * samples), 1) for px in (camera.width_px, camera.height_px))
        stretch = np.array([[width / camera.width_px], [height / camera.height_px], [1]])
        canvas, lens = (
            blank_canvas(width, height),
            Lens(camera.matrix * stretch, camera.eye_m, NEAR_M),
        )
        for mesh, copies in reversed(batches):  # roughly nearest first, which saves writing twice
            draw(canvas, lens, mesh, copies)
        add_relief(canvas, max(round(samples), 1), camera.focal_px * samples)
        return canvas, structure.outlines_m(cut)

    def _keep(self, name: str, inputs: object, make: Callable[[], Value]) -> Value:
        if name not in self._kept or self._kept[name][0] != inputs:
            self._kept[name] = inputs, make()
        return self._kept[name][1]


def _axes(scene: Scene) -> Floats:
    venue = scene.venue
    aims_deg = np.reshape([aim_of(venue, ap) for ap in (*venue.aps, *scene.proposed)], (-1, 2))
    return np.asarray(panel_axes(*np.radians(aims_deg).T), dtype=float)


def _floors_m(venue: Venue, spots_m: list[Spot]) -> dict[Spot, float]:
    return {at_m: local_floor_m(venue, at_m) for at_m in spots_m}
