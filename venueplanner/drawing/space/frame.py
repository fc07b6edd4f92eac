"""One rendered view of a scene, and what lies at each of its pixels. It needs no numba."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import QPointF

from venueplanner.core.values import Bools, Floats
from venueplanner.drawing.colours import Theme
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.space.camera import NEAR_M, Camera
from venueplanner.drawing.space.owners import FIRST_OBSTACLE, FIRST_SEAT, NOTHING, STAGE, Part
from venueplanner.drawing.space.sight import Plate
from venueplanner.venue.aims import Spot
from venueplanner.venue.selection import Selection

_WELL_BEFORE_M = 1.0
_SLACK_M = 0.08  # a line that lies on a surface is not hidden by it


@dataclass(frozen=True, eq=False)
class Frame:
    """The arrays are (height, width), with any number of samples to the camera's pixel."""

    scene: Scene
    camera: Camera
    theme: Theme
    pixels: NDArray[np.uint32]  # 0xAARRGGBB, clear where there is no solid
    ghost_pixels: NDArray[np.uint32] | None  # the same, of the levels over the chosen one
    nearness: NDArray[np.float32]  # 1 / depth in m, or 0
    marks: NDArray[np.int32]  # 256 · the owner, plus its light
    outlines_m: Floats  # (edges, 2, 3), of what is cut away
    ap_axes: Floats  # (APs, then proposed APs, 3, 3): unit vectors ahead, across and up
    plate: Plate
    faint: Selection  # what belongs to other levels
    floors_m: dict[Spot, float]  # the height of the floor under each AP that has a plumb line

    @property
    def samples(self) -> float:
        return self.marks.shape[1] / self.camera.width_px

    def sees(self, points_m: ArrayLike) -> Bools:
        """Whether each point is in view with no solid before it."""
        at_px, depth_m = self.camera.project(points_m)
        inside = ((at_px >= 0) & (at_px <= self.camera.size.toTuple())).all(axis=-1)
        return inside & (depth_m >= NEAR_M) & self.is_clear(at_px, depth_m)

    def is_clear(self, at_px: Floats, depth_m: Floats) -> Bools:
        # A sample is up to a pixel from the point, and over that a sloping surface comes nearer.
        slack_m = _SLACK_M + 2 * depth_m / self.camera.focal_px
        return self.nearness[self._sample(at_px)] * (depth_m - slack_m) <= 1

    def surface_at(self, at: QPointF) -> Floats | None:
        """The point of the nearest solid under a pixel."""
        nearness = float(self.nearness[self._sample(np.array(at.toTuple()))])
        return self.camera.eye_m + self.camera.ray(at) / nearness if nearness else None

    def solid_at(self, at: QPointF, reach_px: float) -> Selection:
        """A seat within reach comes first, unless the solid at the pixel stands well before it."""
        row, column = map(int, self._sample(np.array(at.toTuple())))
        reach, owner = round(reach_px * self.samples), int(self.marks[row, column]) >> 8
        rows, columns = np.mgrid[row - reach : row + reach + 1, column - reach : column + reach + 1]
        around = rows.clip(0, len(self.marks) - 1), columns.clip(0, self.marks.shape[1] - 1)
        seat, part = np.divmod((self.marks[around] >> 8) - FIRST_SEAT, len(Part))
        is_seat = (seat >= 0) & (part != Part.FLOOR)
        is_solid = NOTHING < owner < FIRST_SEAT
        if is_solid:
            is_seat &= self.nearness[around] * (1 / self.nearness[row, column] + _WELL_BEFORE_M) > 1
        gaps = np.where(is_seat, np.hypot(rows - row, columns - column), np.inf)
        if gaps.min() <= reach:
            return Selection(seat.flat[gaps.argmin()])
        if not is_solid:
            return Selection()
        return (
            Selection(stage=True)
            if owner == STAGE
            else Selection(obstacles=(owner - FIRST_OBSTACLE,))
        )

    def _sample(self, at_px: Floats) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        height, width = self.marks.shape
        column = (at_px[..., 0] * (width / self.camera.width_px)).clip(0, width - 1)
        row = (at_px[..., 1] * (height / self.camera.height_px)).clip(0, height - 1)
        return row.astype(np.intp), column.astype(np.intp)
