"""Where the venue is seen from, and which pixel each of its points falls on."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF, QSizeF

from venueplanner.core.values import Floats
from venueplanner.venue.aims import Spot

NEAR_M = 0.1  # nothing nearer to the eye is drawn
USUAL_FIELD_DEG = 32.0
_SPAN_M = (1.5, 1e8)  # the limits of zooming, as the height of the view at the pivot
_INSIDE_FIELD_DEG = (15.0, 120.0)


@dataclass(frozen=True)
class Camera:
    """A pinhole that looks at `pivot_m` from `distance_m` away. Its angles are as an AP's.

    At no distance the eye is at the pivot, inside the venue, and turning is looking around.
    Pixels are logical ones, counted from the top left.
    """

    width_px: float
    height_px: float
    pivot_m: Spot = (0.0, 0.0, 0.0)
    facing_deg: float = 90.0  # anticlockwise from +x
    tilt_deg: float = 30.0  # down from level
    distance_m: float = 40.0
    field_deg: float = USUAL_FIELD_DEG  # from the top of the view to its bottom

    @property
    def is_inside(self) -> bool:
        return self.distance_m == 0

    @property
    def size(self) -> QSizeF:
        return QSizeF(self.width_px, self.height_px)

    @property
    def rect(self) -> QRectF:
        return QRectF(QPointF(), self.size)

    @property
    def focal_px(self) -> float:
        """The pixels that a metre takes at a depth of one metre."""
        return self.height_px / 2 / math.tan(math.radians(self.field_deg) / 2)

    @cached_property
    def axes(self) -> Floats:
        """Rows of unit vectors: right, down and ahead."""
        facing_rad, tilt_rad = math.radians(self.facing_deg), math.radians(self.tilt_deg)
        east, north = math.cos(facing_rad), math.sin(facing_rad)
        level, dip = math.cos(tilt_rad), math.sin(tilt_rad)
        return np.array([
            (north, -east, 0.0),
            (-east * dip, -north * dip, -level),
            (east * level, north * level, -dip),
        ])  # fmt: skip

    @cached_property
    def eye_m(self) -> Floats:
        return np.asarray(self.pivot_m) - self.distance_m * self.axes[2]

    @cached_property
    def matrix(self) -> Floats:
        """Takes a point less `eye_m` to (x·d, y·d, d): its pixel (x, y), and its depth d in m."""
        focal_px, x_px, y_px = self.focal_px, self.width_px / 2, self.height_px / 2
        return np.array([(focal_px, 0, x_px), (0, focal_px, y_px), (0, 0, 1)]) @ self.axes

    def project(self, points_m: ArrayLike) -> tuple[Floats, Floats]:
        """Pixels (..., 2) and depths (...). A pixel means nothing at a depth under `NEAR_M`."""
        seen = (np.asarray(points_m) - self.eye_m) @ self.matrix.T
        return seen[..., :2] / np.maximum(seen[..., 2:], 1e-9), seen[..., 2]

    def point(self, at_m: ArrayLike) -> QPointF | None:
        """None behind the eye."""
        at_px, depth_m = self.project(at_m)
        return QPointF(*at_px.tolist()) if depth_m >= NEAR_M else None

    def ray(self, at: QPointF) -> Floats:
        """The step from the eye through a pixel that goes one metre deeper."""
        off = (at - self.rect.center()) / self.focal_px
        return np.array([off.x(), off.y(), 1.0]) @ self.axes

    def on_plane(self, at: QPointF, through_m: ArrayLike, normal: ArrayLike) -> Floats | None:
        """Where a pixel's ray meets a plane, unless that is behind the eye."""
        ray = self.ray(at)
        slope, gap_m = np.dot(ray, normal), np.dot(np.subtract(through_m, self.eye_m), normal)
        return self.eye_m + ray * gap_m / slope if slope * gap_m > 1e-9 else None

    def turned(self, left_deg: float, down_deg: float) -> "Camera":
        """From outside, it never goes under the floor."""
        tilt_deg = min(max(self.tilt_deg + down_deg, -90.0 if self.is_inside else 0.0), 90.0)
        return replace(self, facing_deg=(self.facing_deg + left_deg) % 360, tilt_deg=tilt_deg)

    def with_field(self, field_deg: float) -> "Camera":
        """With more or less perspective, and the same scale at the pivot."""
        wider = replace(self, field_deg=field_deg)
        return replace(wider, distance_m=self.distance_m * wider.focal_px / self.focal_px)

    def panned(self, by: QPointF, depth_m: float) -> "Camera":
        """So that what is at this depth moves by so many pixels."""
        by_m = np.array([by.x(), by.y(), 0.0]) @ self.axes * depth_m / self.focal_px
        return replace(self, pivot_m=spot(self.pivot_m - by_m))

    def zoomed(self, factor: float, about_m: Floats) -> "Camera":
        """Nearer to a point, which keeps its pixel. From inside, the field narrows instead."""
        if self.is_inside:
            return replace(
                self, field_deg=float(np.clip(self.field_deg / factor, *_INSIDE_FIELD_DEG))
            )
        # The pivot takes the point's depth, so that the next orbit is round what was zoomed into.
        depth_m = max(float(self.project(about_m)[1]), NEAR_M)
        span_m = depth_m * self.height_px / self.focal_px
        shrink = float(np.clip(span_m / factor, min(_SPAN_M[0], span_m), _SPAN_M[1])) / span_m
        eye_m = about_m + (self.eye_m - about_m) * shrink
        depth_m *= shrink
        return replace(self, pivot_m=spot(eye_m + depth_m * self.axes[2]), distance_m=depth_m)

    def fitted(self, points_m: Floats, within: QRectF, margin_m: float = 0.0) -> "Camera":
        """As near as it can be, in the same direction, with all the points inside a rectangle.

        On the camera's axes, a point (u, d) is inside when low ≤ (u − e) / (d − c) ≤ high, for an
        eye at (e, c), where low and high are the slopes of the rectangle's sides. So

            max(u − high·d) + high·c  ≤  e  ≤  min(u − low·d) + low·c,

        and the nearest eye is where the two bounds meet, on whichever axis is tighter.
        """
        local_m = (points_m - points_m[0]) @ self.axes.T
        across_m, depth_m = local_m[:, :2], local_m[:, 2:]
        low, high = (
            np.array(((corner - self.rect.center()) / self.focal_px).toTuple())
            for corner in (within.topLeft(), within.bottomRight())
        )
        least_m = (across_m - high * depth_m).max(axis=0) + margin_m
        most_m = (across_m - low * depth_m).min(axis=0) - margin_m
        back_m = min(((most_m - least_m) / (high - low)).min(), depth_m.min() - 1)
        aside_m = (least_m + most_m + (low + high) * back_m) / 2
        middle_m = (depth_m.min() + depth_m.max()) / 2
        pivot_m = points_m[0] + np.append(aside_m, middle_m) @ self.axes
        return replace(self, pivot_m=spot(pivot_m), distance_m=float(middle_m - back_m))


def spot(point_m: ArrayLike) -> Spot:
    x_m, y_m, z_m = np.asarray(point_m, dtype=float).tolist()
    return x_m, y_m, z_m
