"""The tools that draw seats."""

import math

import numpy as np
from PySide6.QtGui import QPainter

from venueplanner.drawing.colours import Theme, rgb
from venueplanner.drawing.dots import Dots
from venueplanner.gui.plan.level_switch import show_level_of
from venueplanner.gui.tools.base import Pointer, PointsTool
from venueplanner.venue import edits, generators
from venueplanner.venue.generators import Rows, RowStyle
from venueplanner.venue.model import Point


class SeatsTool(PointsTool):
    def rows(self, points: list[Point], style: RowStyle) -> Rows:
        raise NotImplementedError

    def guide(self, points: list[Point]) -> list[Point]:
        return points

    def apply(self, points: list[Point]) -> None:
        options = self.workspace.tool_options
        rows = self.rows(points, options.style)
        seats = generators.seated(rows, options.style, options.section, self.workspace.venue.seats)
        self.workspace.edit("Add seats", lambda venue: edits.added(venue, seats))
        self.workspace.view(hidden=self.workspace.viewing.hidden - {options.section})
        show_level_of(self.workspace, self.workspace.selection)

    def preview(self, painter: QPainter, points: list[Point], theme: Theme) -> str:
        view, style = self.plan.viewport, self.workspace.tool_options.style
        painter.drawPolygon(view.polygon(self.guide(points)))
        rows = [row for row in self.rows(points, style) if len(row)]
        if not rows:
            return ""
        seats_m = np.concatenate(rows)
        painter.setOpacity(0.6)
        Dots().paint(painter, view, seats_m, max(0.23 * view.px_per_m, 1), rgb(theme.accent))
        painter.setOpacity(1)
        if len(rows) == 1:
            return f"{len(seats_m):,} seats" * (len(seats_m) > 1)
        top_m = style.floor_m + style.rise_m * (len(rows) - 1)
        return f"{len(seats_m):,} seats in {len(rows)} rows, up to {top_m:.2f} m"


class SingleSeatTool(SeatsTool):
    points_needed = 1

    def rows(self, points: list[Point], style: RowStyle) -> Rows:
        return [np.array(points)]


class RowTool(SeatsTool):
    def rows(self, points: list[Point], style: RowStyle) -> Rows:
        return generators.straight_row(points[0], points[1], style)


class BlockTool(SeatsTool):
    def rows(self, points: list[Point], style: RowStyle) -> Rows:
        return generators.block(points[0], points[1], self.workspace.venue.stage_m[:2], style)

    def guide(self, points: list[Point]) -> list[Point]:
        return list(generators.rectangle(points[0], points[1]))


class PolygonTool(SeatsTool):
    points_needed = None

    def rows(self, points: list[Point], style: RowStyle) -> Rows:
        return generators.filled_polygon(points, style)


class CurveTool(SeatsTool):
    """The centre, one end of the front row, then the other end of the back row."""

    points_needed = 3
    _sweep_rad = 0.0

    def move(self, pointer: Pointer) -> None:
        super().move(pointer)
        if len(self.points) == 2 and self.hover:
            # Follow the pointer round, so that an arc can pass half a turn.
            start_rad, end_rad = (
                _bearing_rad(self.points[0], p) for p in (self.points[1], self.hover)
            )
            self._sweep_rad += math.remainder(end_rad - start_rad - self._sweep_rad, math.tau)
        else:
            self._sweep_rad = 0.0

    def rows(self, points: list[Point], style: RowStyle) -> Rows:
        if len(points) < 3:
            return []
        centre_m, front_m, back_m = points
        radii_m = math.dist(centre_m, front_m), math.dist(centre_m, back_m)
        start_rad = _bearing_rad(centre_m, front_m)
        return generators.curved_rows(centre_m, radii_m, start_rad, self._sweep_rad, style)

    def guide(self, points: list[Point]) -> list[Point]:
        return []

    def preview(self, painter: QPainter, points: list[Point], theme: Theme) -> str:
        view, radius_m = self.plan.viewport, math.dist(*points[:2])
        painter.drawEllipse(
            view.point(points[0]), radius_m * view.px_per_m, radius_m * view.px_per_m
        )
        painter.drawPolyline(view.polygon([points[1], points[0], points[-1]]))
        return (
            super().preview(painter, points, theme) or f"Front row {radius_m:.1f} m from the centre"
        )


def _bearing_rad(from_m: Point, to_m: Point) -> float:
    return math.atan2(to_m[1] - from_m[1], to_m[0] - from_m[0])
