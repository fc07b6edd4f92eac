"""The tools that put one thing down or take one measurement."""

import math
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from venueplanner.drawing.colours import Theme
from venueplanner.drawing.strokes import pen, tag
from venueplanner.gui import dialogs
from venueplanner.gui.plan.level_switch import show_level_of
from venueplanner.gui.tools.base import Pointer, PointsTool, Tool
from venueplanner.planning.placement.goal import usual_ceiling_m
from venueplanner.venue import edits
from venueplanner.venue.backdrop import Backdrop
from venueplanner.venue.model import AccessPoint, Point, Venue
from venueplanner.venue.selection import Selection
from venueplanner.venue.siting import hanging_height_m


class PanTool(Tool):
    """Leaves the left button to the view."""

    cursor = Qt.CursorShape.OpenHandCursor


class ApTool(Tool):
    """Carries a new AP under the pointer, with the coverage that it would give."""

    def move(self, pointer: Pointer) -> None:
        if self.plan.viewport.rect.contains(pointer.px):
            self.workspace.preview(lambda venue: self._with_ap(venue, pointer))
        else:
            self.workspace.document.abandon()

    def release(self, pointer: Pointer) -> None:
        if self.plan.viewport.rect.contains(pointer.px):
            self.workspace.edit("Add AP", lambda venue: self._with_ap(venue, pointer))
            show_level_of(self.workspace, self.workspace.selection)
        self.workspace.view(tool="select")

    def leave(self) -> None:
        self.workspace.document.abandon()

    def _with_ap(self, venue: Venue, pointer: Pointer) -> tuple[Venue, Selection]:
        """It has no aim of its own, so it turns to the seats wherever it is put."""
        at_m = self.snapped(pointer.at_m)
        usual_m = venue.aps[-1].z_m if venue.aps else usual_ceiling_m(venue)
        height_m = hanging_height_m(venue, at_m, usual_m, self.plan.scene.chosen_level)
        return edits.added(venue, AccessPoint(edits.free_name("AP", venue.aps), *at_m, height_m))


class StageTool(PointsTool):
    points_needed = 1

    def apply(self, points: list[Point]) -> None:
        stage_m = (*points[0], self.workspace.venue.stage_m[2])
        self.workspace.edit("Place stage", lambda venue: replace(venue, stage_m=stage_m))
        self.workspace.view(tool="select")

    def preview(self, painter: QPainter, points: list[Point], theme: Theme) -> str:
        return "Stage"


class MeasureTool(PointsTool):
    measured: tuple[Point, ...] = ()

    def apply(self, points: list[Point]) -> None:
        self.measured = tuple(points)

    def preview(self, painter: QPainter, points: list[Point], theme: Theme) -> str:
        painter.drawPolyline(self.plan.viewport.polygon(points))
        return f"{math.dist(*points):,.2f} m"

    def paint(self, painter: QPainter, theme: Theme) -> None:
        if self.measured and not self.points:
            start, end = map(self.plan.viewport.point, self.measured)
            painter.setPen(pen(theme.accent, 2))
            painter.drawLine(start, end)
            tag(
                painter,
                (start + end) / 2 + QPointF(0, -12),
                f"{math.dist(*self.measured):,.2f} m",
                theme,
                12,
            )
        super().paint(painter, theme)


class ScaleBackdropTool(MeasureTool):
    def snapped(self, at_m: Point) -> Point:
        return at_m  # the points are on the picture, which knows no grid yet

    def apply(self, points: list[Point]) -> None:
        drawn_m, backdrop = math.dist(*points), self.workspace.project.backdrop
        prompt = "How far apart are these two points, in metres?"
        if backdrop and (true_m := dialogs.ask_number(self.plan, prompt, drawn_m, 0.01, 1e5, 2)):
            factor = true_m / drawn_m
            x_m, y_m = (points[0] + np.subtract(backdrop.origin_m, points[0]) * factor).tolist()
            scaled = replace(
                backdrop, origin_m=(x_m, y_m), metres_per_unit=backdrop.metres_per_unit * factor
            )
            self.workspace.edit_project("Scale backdrop", backdrop=scaled)
            self.workspace.view(tool="select")
            self.plan.fit()


class MoveBackdropTool(PointsTool):
    cursor = Qt.CursorShape.SizeAllCursor

    def move(self, pointer: Pointer) -> None:
        super().move(pointer)
        document = self.workspace.document
        if self.points and self.hover:
            project = replace(
                document.settled.project, backdrop=self._moved([*self.points, self.hover])
            )
            document.preview(replace(document.settled, project=project))

    def apply(self, points: list[Point]) -> None:
        self.workspace.edit_project("Move backdrop", backdrop=self._moved(points))

    def preview(self, painter: QPainter, points: list[Point], theme: Theme) -> str:
        return f"{math.dist(*points):,.2f} m"

    def _moved(self, points: list[Point]) -> Backdrop | None:
        if (backdrop := self.workspace.document.settled.project.backdrop) is None:
            return None
        x_m, y_m = (backdrop.origin_m + np.subtract(points[1], points[0])).tolist()
        return replace(backdrop, origin_m=(x_m, y_m))
