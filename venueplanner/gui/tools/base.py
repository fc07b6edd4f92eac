"""What a tool is."""

from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPainter

from venueplanner.core.errors import InputError
from venueplanner.drawing.colours import Theme
from venueplanner.drawing.ground import grid_step_m
from venueplanner.drawing.strokes import NO_BRUSH, pen, tag
from venueplanner.gui.plan.view import PlanView
from venueplanner.gui.state.workspace import Workspace
from venueplanner.venue.model import Point

DRAG_PX = 4  # a press that moves less than this is a click


@dataclass(frozen=True)
class Pointer:
    px: QPointF
    at_m: Point
    modifiers: Qt.KeyboardModifier = Qt.KeyboardModifier.NoModifier

    @property
    def shift(self) -> bool:
        return bool(self.modifiers & Qt.KeyboardModifier.ShiftModifier)

    @property
    def control(self) -> bool:
        return bool(self.modifiers & Qt.KeyboardModifier.ControlModifier)

    def is_near(self, other: QPointF, reach_px: float = DRAG_PX) -> bool:
        return QLineF(self.px, other).length() <= reach_px


class Tool:
    """Gets the left button's events on the plan. A gesture ends in one undo step, or in none."""

    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, workspace: Workspace, plan: PlanView) -> None:
        self.workspace, self.plan = workspace, plan

    def press(self, pointer: Pointer) -> None: ...

    def move(self, pointer: Pointer) -> None: ...

    def release(self, pointer: Pointer) -> None: ...

    def double_click(self, pointer: Pointer) -> None:
        self.press(pointer)

    def leave(self) -> None:
        """The pointer has left the plan."""

    def finish(self) -> None:
        """Enter was pressed."""

    def cancel(self) -> bool:
        """Drop the gesture, and say whether there was one."""
        return False

    def paint(self, painter: QPainter, theme: Theme) -> None: ...

    def snapped(self, at_m: Point) -> Point:
        """To the visible grid when snapping is on, and otherwise to the centimetre."""
        step_m = grid_step_m(self.plan.viewport) if self.workspace.viewing.snap else 0.01
        x_m, y_m = (round(round(value_m / step_m) * step_m, 6) for value_m in at_m)
        return x_m, y_m


class PointsTool(Tool):
    """Collects points, by clicks or by a drag between the first two, and previews the outcome."""

    points_needed: int | None = 2  # None is a polygon, which a double click or Enter closes

    def __init__(self, workspace: Workspace, plan: PlanView) -> None:
        super().__init__(workspace, plan)
        self.points: list[Point] = []
        self.hover: Point | None = None
        self._pressed_px = QPointF()

    def apply(self, points: list[Point]) -> None:
        raise NotImplementedError

    def preview(self, painter: QPainter, points: list[Point], theme: Theme) -> str:
        """Draw what `apply` would make, and return a caption for it."""
        raise NotImplementedError

    def press(self, pointer: Pointer) -> None:
        view, polygon = self.plan.viewport, self.points_needed is None
        self._pressed_px = pointer.px
        self.move(pointer)
        if polygon and len(self.points) > 2 and pointer.is_near(view.point(self.points[0]), 8):
            self.finish()
        elif self.hover and (not self.points or not pointer.is_near(view.point(self.points[-1]))):
            self.points += [self.hover] if self.points[-1:] != [self.hover] else []
            if len(self.points) == self.points_needed:
                self.finish()

    def move(self, pointer: Pointer) -> None:
        x_m, y_m = self.snapped(pointer.at_m)
        if pointer.shift and self.points:  # square to the last point
            last_x_m, last_y_m = self.points[-1]
            x_m, y_m = (
                (x_m, last_y_m) if abs(x_m - last_x_m) > abs(y_m - last_y_m) else (last_x_m, y_m)
            )
        self.hover = x_m, y_m

    def release(self, pointer: Pointer) -> None:
        if len(self.points) == 1 and not pointer.is_near(self._pressed_px):
            self.press(pointer)

    def leave(self) -> None:
        self.hover = self.hover if self.points else None

    def double_click(self, pointer: Pointer) -> None:
        if self.points_needed is None:
            if self.points:
                self.press(pointer)
            self.finish()

    def finish(self) -> None:
        if len(self.points) >= (self.points_needed or 3):
            points, self.points = self.points, []
            with self.workspace.guard():
                self.apply(points)

    def cancel(self) -> bool:
        started, self.points = bool(self.points), []
        return started

    def paint(self, painter: QPainter, theme: Theme) -> None:
        if self.hover is None:
            return
        view, points = self.plan.viewport, [*self.points, self.hover]
        painter.setPen(pen(theme.accent, 1.2, dashed=True))
        painter.setBrush(NO_BRUSH)
        try:
            caption = (
                self.preview(painter, points, theme)
                if self.points or self.points_needed == 1
                else ""
            )
        except InputError as error:
            caption = str(error)
        painter.setPen(pen(theme.accent, 6))
        painter.drawPoints(view.polygon(points))
        if caption:
            tag(painter, view.point(self.hover) + QPointF(0, -20), caption, theme, 11)
