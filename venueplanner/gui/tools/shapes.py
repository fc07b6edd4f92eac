"""The tools that draw obstacles, and the mounts on which APs may be placed."""

import math
from typing import Any

import numpy as np
from PySide6.QtGui import QPainter

from venueplanner.drawing.colours import Theme
from venueplanner.drawing.strokes import tint
from venueplanner.gui.plan.level_switch import show_level_of
from venueplanner.gui.tools.base import Pointer, PointsTool
from venueplanner.venue import edits
from venueplanner.venue.generators import rectangle
from venueplanner.venue.model import Mount, Obstacle, Point
from venueplanner.venue.outlines import Outline, check_outline
from venueplanner.venue.rooms import RoomStyle, with_room


class ShapeTool(PointsTool):
    name = ""
    mount_kind = ""  # empty for an obstacle

    @property
    def options(self) -> dict[str, Any]:
        return self.workspace.tool_options.sizes[self.name]

    def outline(self, points: list[Point]) -> Outline:
        return tuple(points)

    def apply(self, points: list[Point]) -> None:
        venue, options, outline_m = self.workspace.venue, self.options, self.outline(points)
        name = edits.free_name(f"{self.name.capitalize()} ", [*venue.obstacles, *venue.mounts])
        bottom_m, top_m = (
            options.get(end, options.get("height_m", 0)) for end in ("bottom_m", "top_m")
        )
        if self.mount_kind in ("", "ceiling"):
            check_outline(outline_m)
        shape = (
            Mount(name, outline_m, bottom_m, top_m, self.mount_kind)
            if self.mount_kind
            else Obstacle(name, outline_m, bottom_m, top_m, self.name, material=options["material"])
        )
        self.workspace.edit(f"Add {self.name}", lambda venue: edits.added(venue, shape))
        show_level_of(self.workspace, self.workspace.selection)

    def preview(self, painter: QPainter, points: list[Point], theme: Theme) -> str:
        painter.setBrush(tint(theme.accent, 0.15))
        painter.drawPolygon(self.plan.viewport.polygon(self.outline(points)))
        return f"{math.dist(*points[-2:]):.2f} m"


class RoomTool(ShapeTool):
    """A drag gives a rectangle, and clicks give any outline."""

    name, points_needed = "room", None

    def release(self, pointer: Pointer) -> None:
        if len(self.points) == 1 and not pointer.is_near(self._pressed_px):
            self.press(pointer)
            self.finish()

    def finish(self) -> None:
        if len(self.points) == 2:
            self.points = list(rectangle(*self.points))
        super().finish()

    def outline(self, points: list[Point]) -> Outline:
        return rectangle(*points) if len(points) == 2 else tuple(points)

    def apply(self, points: list[Point]) -> None:
        made = with_room(self.workspace.venue, tuple(points), RoomStyle(**self.options))
        self.workspace.edit("Add room", lambda venue: made)
        self.workspace.view(tool="select")

    def preview(self, painter: QPainter, points: list[Point], theme: Theme) -> str:
        caption = super().preview(painter, points, theme)
        if len(points) > 2:
            return caption
        painter.drawLine(*map(self.plan.viewport.point, points))
        return "{:.2f} by {:.2f} m".format(*np.abs(np.subtract(points[1], points[0])))


class WallTool(ShapeTool):
    name = "wall"

    def outline(self, points: list[Point]) -> Outline:
        start, end = (complex(*point) for point in points)
        half = 0.5j * self.options["thickness_m"] * (end - start) / (abs(end - start) or 1)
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
