"""Selecting, and dragging what is selected."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from venueplanner.drawing.aims import aim_handles, paint_aim_handles
from venueplanner.drawing.colours import Theme
from venueplanner.drawing.strokes import NO_BRUSH, pen, tint
from venueplanner.gui.tools import drags
from venueplanner.gui.tools.aim import paint_angles
from venueplanner.gui.tools.base import Pointer, Tool
from venueplanner.gui.tools.drags import Drag
from venueplanner.gui.tools.picking import thing_at, things_within
from venueplanner.venue.generators import rectangle
from venueplanner.venue.model import Point
from venueplanner.venue.room_edits import sides_of_walls
from venueplanner.venue.rooms import parts_of, room_holding
from venueplanner.venue.selection import Selection, whole_rows, whole_sections

_HANDLE_REACH_PX = 8


class SelectTool(Tool):
    """A drag moves what it starts on, and otherwise outlines things to select."""

    cursor = Qt.CursorShape.ArrowCursor
    _start: Pointer | None = None
    _drag: Drag | None = None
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
        # An unselected seat or floor starts a box: a full hall has little else to start one on.
        kinds = [self.workspace.venue.obstacles[index].kind for index in hit.obstacles]
        if not (len(hit.seats) or "floor" in kinds or self.workspace.selection.holds(hit)):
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
        start, drag, dragged, scene = self._start, self._drag, bool(self._trail_m), self.plan.scene
        outline_m = self.outline_m() if dragged else []
        self.cancel()
        if drag and dragged:
            self._drop(drag, start, pointer)
        elif dragged:
            self._choose(things_within(scene, outline_m), pointer, toggle=False)
        else:
            self._choose(thing_at(scene, self.plan.viewport, pointer.px), pointer, toggle=True)

    def double_click(self, pointer: Pointer) -> None:
        """Takes a seat's row, or with Ctrl its section; or a wall's whole room."""
        scene, venue = self.plan.scene, self.workspace.venue
        hit = thing_at(scene, self.plan.viewport, pointer.px)
        if room := room_holding(venue, hit):
            grown = parts_of(venue, room)
        elif len(hit.seats):
            whole = whole_sections if pointer.control else whole_rows
            grown = Selection(whole(venue, hit.seats)) - scene.faint
        else:
            return self.press(pointer)
        return self.workspace.select(self.workspace.selection | grown if pointer.shift else grown)

    def cancel(self) -> bool:
        started = self._start is not None
        self._start, self._drag, self._trail_m = None, None, ()
        return started

    def paint(self, painter: QPainter, theme: Theme) -> None:
        view = self.plan.viewport
        painter.setPen(pen(theme.accent, 1, dashed=True))
        if self._trail_m:
            if not self._drag:
                painter.setBrush(tint(theme.accent, 0.1))
                painter.drawPolygon(view.polygon(self.outline_m()))
        elif frame := self._frame():
            painter.setBrush(NO_BRUSH)
            painter.drawRect(frame)
            if self._handles():
                painter.drawLine(QPointF(frame.center().x(), frame.top()), _rotate_handle(frame))
        if (ap := self._lone_ap()) is not None:
            paint_aim_handles(painter, view, self.plan.scene, theme, ap)
            if self._trail_m and self._drag and self._drag.label != "Move":
                paint_angles(painter, view.point(self._trail_m[-1]), self.plan.scene, theme)
        elif not self._trail_m:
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
        shapes = chosen.mounts or chosen.obstacles
        if len(chosen) < 2 and (not shapes or room_holding(self.workspace.venue, chosen)):
            return None
        points_m = chosen.points_m(self.workspace.venue)
        corners = map(self.plan.viewport.point, (points_m.min(axis=0), points_m.max(axis=0)))
        margin_px = 0.3 * self.plan.viewport.px_per_m + 4
        return QRectF(*corners).normalized().adjusted(-margin_px, -margin_px, margin_px, margin_px)

    def _lone_ap(self) -> int | None:
        chosen = self.workspace.selection
        return chosen.aps[0] if len(chosen) == len(chosen.aps) == 1 else None

    def _handles(self) -> list[tuple[QPointF, Drag]]:
        chosen, venue, view = self.workspace.selection, self.workspace.venue, self.plan.viewport
        if (ap := self._lone_ap()) is not None:
            turn, target = aim_handles(self.plan.scene, view, ap)
            return [(turn, drags.turn_ap(self, ap)), (target, drags.aim_aps(self, chosen))]
        frame = self._frame()
        handles = [] if frame is None else [(_rotate_handle(frame), drags.rotate(self))]
        home = "obstacles" if chosen.obstacles else "mounts"
        if room := room_holding(venue, chosen):
            for corner, at_m in enumerate(venue.obstacles[room.ceiling].outline_m):
                handles.append((view.point(at_m), drags.move_room_corner(self, room, corner)))
        elif frame is not None and len(chosen) == len(getattr(chosen, home)) == 1:
            shape = getattr(venue, home)[getattr(chosen, home)[0]]
            if shape.kind != "pillar" and frame.width() + frame.height() > 90:  # room to grab it
                for corner, at_m in enumerate(shape.outline_m):
                    handles.append((view.point(at_m), drags.reshape(self, home, corner)))
        return handles

    def _move(self, start: Pointer, held: Selection) -> Drag:
        """One wall of a room takes its neighbours and the ceiling along, so that no gap opens."""
        venue, chosen = self.workspace.venue, self.workspace.selection
        if len(chosen) == 1 and (room := room_holding(venue, chosen)):
            side = sides_of_walls(venue, room).get(chosen.obstacles[0])
            if side is not None:
                return drags.move_room_side(self, start, room, side)
        return drags.move(self, start, tuple(held.points_m(venue)[0]))

    def _drop(self, drag: Drag, start: Pointer, pointer: Pointer) -> None:
        self.workspace.edit(drag.label, lambda venue: drag.change(venue, pointer))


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

    def _lone_ap(self) -> None:
        return None

    def _frame(self) -> None:
        return None

    def _handles(self) -> list[tuple[QPointF, Drag]]:
        return []

    def _choose(self, found: Selection, pointer: Pointer, *, toggle: bool) -> None:
        if len(found.seats):
            picked = not (
                self.workspace.venue.seats.picked[found.seats[0]] if toggle else pointer.control
            )
            self.workspace.pick_users(found.seats, picked)


def _rotate_handle(frame: QRectF) -> QPointF:
    return QPointF(frame.center().x(), frame.top() - 18)
