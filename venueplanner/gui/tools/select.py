"""Selecting, and dragging what is selected."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from venueplanner.drawing.colours import Theme
from venueplanner.drawing.fixtures import turn_handle
from venueplanner.drawing.strokes import NO_BRUSH, pen, tint
from venueplanner.gui.tools.base import Pointer, Tool
from venueplanner.gui.tools.picking import thing_at, things_within
from venueplanner.venue import edits
from venueplanner.venue.generators import rectangle
from venueplanner.venue.model import Point, Venue
from venueplanner.venue.selection import Selection, whole_rows, whole_sections

_HANDLE_REACH_PX = 8
_SNAP_DEG = 15


@dataclass(frozen=True)
class _Drag:
    label: str
    change: Callable[[Venue, Pointer], Venue]


class SelectTool(Tool):
    """A drag moves what it starts on, and otherwise outlines things to select."""

    cursor = Qt.CursorShape.ArrowCursor
    _start: Pointer | None = None
    _drag: _Drag | None = None
    _trail_m: tuple[Point, ...] = ()  # empty until the press becomes a drag

    def outline_m(self) -> list[Point]:
        return list(rectangle(self._trail_m[0], self._trail_m[-1]))

    def press(self, pointer: Pointer) -> None:
        self._start, self._trail_m = pointer, ()
        self._drag = next(
            (drag for at, drag in self._handles() if pointer.is_near(at, _HANDLE_REACH_PX)), None
        )
        hit = thing_at(self.plan.scene, self.plan.viewport, pointer.px)
        if self._drag or not hit or pointer.shift or pointer.control:
            return
        # An unselected seat starts a box instead: a full hall has little else to start one on.
        if not len(hit.seats) and not self.workspace.selection.holds(hit):
            self.workspace.select(hit)
        if self.workspace.selection.holds(hit):
            self._drag = self._move(pointer, hit)

    def move(self, pointer: Pointer) -> None:
        if self._start is None or (not self._trail_m and pointer.is_near(self._start.px)):
            return
        self._trail_m = (*(self._trail_m or [self._start.at_m]), pointer.at_m)
        if drag := self._drag:
            self.workspace.preview(lambda venue: drag.change(venue, pointer))

    def release(self, pointer: Pointer) -> None:
        if self._start is None:
            return
        self.move(pointer)
        drag, dragged, scene = self._drag, bool(self._trail_m), self.plan.scene
        outline_m = self.outline_m() if dragged else []
        self.cancel()
        if drag and dragged:
            self.workspace.edit(drag.label, lambda venue: drag.change(venue, pointer))
        elif dragged:
            self._choose(things_within(scene, outline_m), pointer, toggle=False)
        else:
            self._choose(thing_at(scene, self.plan.viewport, pointer.px), pointer, toggle=True)

    def double_click(self, pointer: Pointer) -> None:
        """Takes a seat's row, or with Ctrl its section."""
        seats = thing_at(self.plan.scene, self.plan.viewport, pointer.px).seats
        if not len(seats):
            return self.press(pointer)
        grown = Selection(
            (whole_sections if pointer.control else whole_rows)(self.workspace.venue, seats)
        )
        return self.workspace.select(self.workspace.selection | grown if pointer.shift else grown)

    def cancel(self) -> bool:
        started = self._start is not None
        self._start, self._drag, self._trail_m = None, None, ()
        return started

    def paint(self, painter: QPainter, theme: Theme) -> None:
        painter.setPen(pen(theme.accent, 1, dashed=True))
        if self._trail_m:
            if not self._drag:
                painter.setBrush(tint(theme.accent, 0.1))
                painter.drawPolygon(self.plan.viewport.polygon(self.outline_m()))
        elif frame := self._frame():
            painter.setBrush(NO_BRUSH)
            painter.drawRect(frame)
            painter.drawLine(QPointF(frame.center().x(), frame.top()), _rotate_handle(frame))
            painter.setPen(pen(theme.accent, 1.5))
            painter.setBrush(QColor(theme.panel))
            for at, _ in self._handles():
                painter.drawEllipse(at, 4, 4)

    def _choose(self, found: Selection, pointer: Pointer, *, toggle: bool) -> None:
        chosen = self.workspace.selection
        if pointer.shift or pointer.control:
            remove = chosen.holds(found) if toggle else pointer.control
            found = chosen - found if remove else chosen | found
        self.workspace.select(found)

    def _frame(self) -> QRectF | None:
        chosen = self.workspace.selection
        if len(chosen) < 2 and not chosen.obstacles and not chosen.mounts:
            return None
        points_m = chosen.points_m(self.workspace.venue)
        corners = map(self.plan.viewport.point, (points_m.min(axis=0), points_m.max(axis=0)))
        margin_px = 0.3 * self.plan.viewport.px_per_m + 4
        return QRectF(*corners).normalized().adjusted(-margin_px, -margin_px, margin_px, margin_px)

    def _handles(self) -> list[tuple[QPointF, _Drag]]:
        chosen, venue, view = self.workspace.selection, self.workspace.venue, self.plan.viewport
        if len(chosen) == len(chosen.aps) == 1:
            return [
                (turn_handle(self.plan.scene, view, chosen.aps[0]), _Drag("Turn AP", self._turn_ap))
            ]
        if (frame := self._frame()) is None:
            return []
        handles = [(_rotate_handle(frame), _Drag("Rotate", self._rotate))]
        home = "obstacles" if chosen.obstacles else "mounts"
        if len(chosen) == len(getattr(chosen, home)) == 1:
            shape = getattr(venue, home)[getattr(chosen, home)[0]]
            if shape.kind != "pillar" and frame.width() + frame.height() > 90:  # room to grab it
                for corner, at_m in enumerate(shape.outline_m):
                    handles.append((view.point(at_m), self._reshape(home, corner)))
        return handles

    def _move(self, start: Pointer, held: Selection) -> _Drag:
        anchor_m = held.points_m(self.workspace.venue)[0]

        def change(venue: Venue, pointer: Pointer) -> Venue:
            x_m, y_m = anchor_m + np.subtract(pointer.at_m, start.at_m)
            by_x_m, by_y_m = self.snapped((x_m, y_m)) - anchor_m
            return edits.moved(venue, self.workspace.selection, (by_x_m, by_y_m))

        return _Drag("Move", change)

    def _reshape(self, home: str, corner: int) -> _Drag:
        def change(venue: Venue, pointer: Pointer) -> Venue:
            indexes = getattr(self.workspace.selection, home)
            outline_m = list(getattr(venue, home)[indexes[0]].outline_m)
            outline_m[corner] = self.snapped(pointer.at_m)
            return edits.with_items(venue, home, indexes, outline_m=outline_m)

        return _Drag("Reshape", change)

    def _turn_ap(self, venue: Venue, pointer: Pointer) -> Venue:
        aps = self.workspace.selection.aps
        facing_deg = self._bearing_deg(venue.aps[aps[0]].xyz_m[:2], pointer) % 360
        return edits.with_items(venue, "aps", aps, facing_deg=facing_deg)

    def _rotate(self, venue: Venue, pointer: Pointer) -> Venue:
        chosen = self.workspace.selection
        return edits.rotated(
            venue, chosen, self._bearing_deg(edits.middle_m(venue, chosen), pointer) - 90
        )

    def _bearing_deg(self, from_m: Point, pointer: Pointer) -> float:
        step_deg = _SNAP_DEG if pointer.shift or self.workspace.viewing.snap else 1
        east_m, north_m = np.subtract(pointer.at_m, from_m)
        return round(math.degrees(math.atan2(north_m, east_m)) / step_deg) * step_deg


class LassoTool(SelectTool):
    cursor = Qt.CursorShape.CrossCursor

    def outline_m(self) -> list[Point]:
        return list(self._trail_m)


class PickUsersTool(SelectTool):
    """Marks the active users: a click toggles one, a box adds many, and Ctrl takes them away."""

    cursor = Qt.CursorShape.PointingHandCursor

    def press(self, pointer: Pointer) -> None:
        self._start, self._trail_m = pointer, ()

    def double_click(self, pointer: Pointer) -> None:
        self.press(pointer)

    def _frame(self) -> None:
        return None

    def _choose(self, found: Selection, pointer: Pointer, *, toggle: bool) -> None:
        if len(found.seats):
            picked = not (
                self.workspace.venue.seats.picked[found.seats[0]] if toggle else pointer.control
            )
            self.workspace.pick_users(found.seats, picked)


def _rotate_handle(frame: QRectF) -> QPointF:
    return QPointF(frame.center().x(), frame.top() - 18)
