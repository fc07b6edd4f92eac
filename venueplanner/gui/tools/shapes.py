"""The tools that draw obstacles, and the mounts on which APs may be placed."""

import math

import numpy as np
from PySide6.QtGui import QPainter

from venueplanner.drawing.colours import Theme
from venueplanner.drawing.strokes import tint
from venueplanner.gui.tools.base import PointsTool
from venueplanner.venue import edits
from venueplanner.venue.generators import rectangle
from venueplanner.venue.model import Mount, Obstacle, Point

Outline = tuple[Point, ...]


class ShapeTool(PointsTool):
    name = ""
    mount_kind = ""  # empty for an obstacle

    @property
    def sizes_m(self) -> dict[str, float]:
        return self.workspace.tool_options.sizes[self.name]

    def outline(self, points: list[Point]) -> Outline:
        return tuple(points)

    def apply(self, points: list[Point]) -> None:
        venue, sizes_m = self.workspace.venue, self.sizes_m
        name = edits.free_name(f"{self.name.capitalize()} ", [*venue.obstacles, *venue.mounts])
        bottom_m, top_m = (
            sizes_m.get(end, sizes_m.get("height_m", 0)) for end in ("bottom_m", "top_m")
        )
        make = Mount if self.mount_kind else Obstacle
        shape = make(name, self.outline(points), bottom_m, top_m, self.mount_kind or self.name)
        self.workspace.edit(f"Add {self.name}", lambda venue: edits.added(venue, shape))

    def preview(self, painter: QPainter, points: list[Point], theme: Theme) -> str:
        painter.setBrush(tint(theme.accent, 0.15))
        painter.drawPolygon(self.plan.viewport.polygon(self.outline(points)))
        return f"{math.dist(*points[-2:]):.2f} m"


class WallTool(ShapeTool):
    name = "wall"

    def outline(self, points: list[Point]) -> Outline:
        start, end = (complex(*point) for point in points)
        half = 0.5j * self.sizes_m["thickness_m"] * (end - start) / (abs(end - start) or 1)
        return tuple((z.real, z.imag) for z in (start - half, end - half, end + half, start + half))


class PillarTool(ShapeTool):
    name = "pillar"

    def outline(self, points: list[Point]) -> Outline:
        rim = complex(*points[0]) + math.dist(*points) * np.exp(2j * np.pi * np.arange(16) / 16)
        return tuple((z.real, z.imag) for z in rim.round(4))


class SlabTool(ShapeTool):
    name, points_needed = "balcony slab", None


class ScoreboardTool(ShapeTool):
    name = "scoreboard"

    def outline(self, points: list[Point]) -> Outline:
        return rectangle(*points)


class CeilingTool(ShapeTool):
    name, mount_kind, points_needed = "ceiling", "ceiling", None


class TrussTool(ShapeTool):
    name, mount_kind = "truss", "truss"


class WallRunTool(ShapeTool):
    name, mount_kind = "wall run", "wall"
