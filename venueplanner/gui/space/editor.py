"""The 3D view of the open project. It shares the plan's scene and selection, and edits APs."""

from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPoint, QPointF, QSizeF, Qt
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QShowEvent
from PySide6.QtWidgets import QMenu, QToolTip

from venueplanner.drawing.space.camera import Camera, spot
from venueplanner.drawing.space.frame import Frame
from venueplanner.gui.plan.editor import PlanEditor
from venueplanner.gui.plan.hover import describe
from venueplanner.gui.space.gestures import ADDING, Gesture, gesture_for
from venueplanner.gui.space.handles import handle_at, paint_handles
from venueplanner.gui.space.picking import spot_at, thing_in_space
from venueplanner.gui.space.standpoint import Standpoint, is_standpoint
from venueplanner.gui.space.view import SpaceView
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.tools.base import DRAG_PX
from venueplanner.gui.widgets.basic import plain_tip
from venueplanner.venue import edits
from venueplanner.venue.selection import Selection, whole_rows, whole_sections

Key, Button, Cursor = Qt.Key, Qt.MouseButton, Qt.CursorShape
_TURNS_DEG = {
    Key.Key_Left: (5, 0),
    Key.Key_Right: (-5, 0),
    Key.Key_Up: (0, -5),
    Key.Key_Down: (0, 5),
}
_LIFTS_M = {Key.Key_PageUp: 0.1, Key.Key_PageDown: -0.1}
_HANDLE_TIPS = {
    "lift": "Drag up or down to change the height.",
    "aim": "Drag onto what the AP should aim at.",
}
_CURSORS = {"lift": Cursor.SizeVerCursor, "aim": Cursor.CrossCursor, "ap": Cursor.SizeAllCursor}


class SpaceEditor(SpaceView):
    def __init__(self, workspace: Workspace, plan: PlanEditor) -> None:
        super().__init__(workspace.jobs)
        self.workspace, self._plan = workspace, plan
        self.standpoint: Standpoint | None = None
        self.menu = QMenu(self)
        self._outside: tuple[Camera, str | None] = self.camera, self.standard
        self._gesture: Gesture | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("3D view")
        workspace.changed.connect(self._refresh)  # after the plan, which makes the scene
        workspace.loaded.connect(self.start_afresh)

    def look(self, camera: Camera, standard: str | None = None) -> None:
        self.standpoint = self.standpoint if camera.is_inside else None
        super().look(camera, standard)

    def look_from(self, thing: Selection) -> None:
        """From one AP or one seat."""
        if not self.camera.is_inside:
            self._outside = self.camera, self.standard
        self.standpoint = Standpoint(self.scene, thing, QSizeF(self.size()))
        self.look(self.standpoint.camera)

    def step_out(self) -> bool:
        """Back to the view before `look_from`. Says whether there was one."""
        was_inside = self.camera.is_inside
        if was_inside:
            self.look(*self._outside)
            self.refit()
        return was_inside

    def cancel_gesture(self) -> bool:
        started, self._gesture = self._gesture is not None, None
        self.workspace.document.abandon()
        return started

    def start_afresh(self) -> None:
        self._gesture = self.standpoint = None
        super().start_afresh()

    def thing_at(self, at: QPointF) -> Selection:
        frame = self.frame
        return thing_in_space(frame, at).within(self.workspace.venue) if frame else Selection()

    def paint_overlay(self, painter: QPainter, frame: Frame) -> None:
        paint_handles(painter, frame)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        super().showEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.cancel_gesture()
        self._gesture = gesture_for(event, self, self.workspace)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Takes a seat's row, or with Ctrl its section."""
        seats, keys = self.thing_at(event.position()).seats, event.modifiers()
        if event.button() != Button.LeftButton or not len(seats):
            return self.mousePressEvent(event)
        widen = whole_sections if keys & Qt.KeyboardModifier.ControlModifier else whole_rows
        kept = self.workspace.selection if keys & Qt.KeyboardModifier.ShiftModifier else Selection()
        return self.workspace.select(kept | Selection(widen(self.workspace.venue, seats)))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = event.position()
        if gesture := self._gesture:
            gesture.is_drag |= QLineF(gesture.start, at).length() > DRAG_PX
            if gesture.is_drag:
                gesture.move(at)
        elif self.frame is not None:
            over = handle_at(self.frame, at) or "ap" * bool(self.thing_at(at).aps)
            self.setCursor(_CURSORS.get(over, Cursor.ArrowCursor))
            if (point_m := self.frame.surface_at(at)) is not None:
                self._plan.pointed.emit(*point_m[:2].tolist())  # for the status bar
            if QToolTip.isVisible():
                self._show_tip(at.toPoint())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture = self._gesture
        if gesture is None or event.button() != gesture.button:
            return
        self.mouseMoveEvent(event)
        self._gesture = None
        if gesture.is_drag:
            gesture.finish(event.position())
        elif event.button() == Button.RightButton:
            self._offer_menu(event.position())
        elif event.button() == Button.LeftButton and not gesture.is_on_handle:
            hit, chosen = self.thing_at(event.position()), self.workspace.selection
            if event.modifiers() & ADDING:
                hit = chosen - hit if chosen.holds(hit) else chosen | hit
            self.workspace.select(hit)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, aps = event.key(), Selection(aps=self.workspace.selection.aps)
        if key in _TURNS_DEG:
            self.orbit(*_TURNS_DEG[Key(key)])
        elif key in _LIFTS_M and aps:
            self.cancel_gesture()
            lift = partial(edits.lifted, selection=aps, by_m=_LIFTS_M[Key(key)])
            self.workspace.edit("Change the AP's height", lift, merge=event.isAutoRepeat())
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            self._show_tip(event.pos())
            return True
        return super().event(event)

    def _show_tip(self, at: QPoint) -> None:
        words = _HANDLE_TIPS.get(handle_at(self.frame, QPointF(at))) if self.frame else ""
        words = words or describe(self.workspace, self.scene, self.thing_at(QPointF(at)))
        QToolTip.showText(self.mapToGlobal(at), plain_tip(words, wrap=False) if words else "", self)

    def _offer_menu(self, at: QPointF) -> None:
        """It leaves the selection alone, so that the selected APs can be aimed at a seat."""
        frame, hit, workspace = self.frame, self.thing_at(at), self.workspace
        self.menu.clear()
        if is_standpoint(hit):
            words = "View from this AP" if hit.aps else "View from this seat"
            self.menu.addAction(words, partial(self._select_and_look_from, hit))
        aps = (self.standpoint and self.standpoint.thing.aps) or workspace.selection.aps
        if frame and aps and not hit.aps:
            spot_m = spot_at(frame, at, np.array(self.camera.pivot_m))
            whom = workspace.venue.aps[aps[0]].name if len(aps) == 1 else f"{len(aps)} APs"
            aim = partial(
                workspace.edit, "Aim AP", partial(edits.aimed_at, aps=aps, spot_m=spot(spot_m))
            )
            self.menu.addAction(f"Aim {whom.replace('&', '&&')} at this spot", lambda: aim())
        if hit:
            self.menu.addAction("Zoom to this", partial(self.fit, hit))
        self.menu.addAction("Back to the overview", partial(self.show_standard, "overview"))
        self.menu.popup(self.mapToGlobal(at.toPoint()))

    def _select_and_look_from(self, thing: Selection) -> None:
        self.workspace.select(thing)
        self.look_from(thing)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        scene = self._plan.scene
        camera = self.standpoint.followed(scene, self.camera) if self.standpoint else self.camera
        before, after = (
            (len(venue.seats), len(venue.obstacles)) for venue in (self.scene.venue, scene.venue)
        )
        self.set_scene(scene)
        if camera is None:
            self.step_out()
        elif self.standard and before != after:  # so that what is drawn on the plan comes into view
            self.refit()
        elif camera != self.camera:
            self.look(camera)
