"""The plan of the open project: it shows the workspace, and hands the mouse to the active tool."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QShowEvent
from PySide6.QtWidgets import QToolTip

from venueplanner.drawing.aims import prepare_footprints
from venueplanner.drawing.ground import grid_step_m
from venueplanner.gui.plan.banner import Banner
from venueplanner.gui.plan.hover import describe
from venueplanner.gui.plan.level_switch import LevelSwitch, show_level_of
from venueplanner.gui.plan.scenes import scene_of
from venueplanner.gui.plan.shadows import LiveShadows
from venueplanner.gui.plan.view import PlanView
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.theme import current_theme
from venueplanner.gui.tools.base import Pointer, Tool
from venueplanner.gui.tools.catalogue import TOOLS
from venueplanner.gui.tools.picking import thing_at
from venueplanner.gui.widgets.basic import plain_tip
from venueplanner.venue import edits
from venueplanner.venue.selection import Selection

Key, Button = Qt.Key, Qt.MouseButton
_PATIENCE_MS = 25
_ARROWS = {Key.Key_Left: (-1, 0), Key.Key_Right: (1, 0), Key.Key_Up: (0, 1), Key.Key_Down: (0, -1)}


class PlanEditor(PlanView):
    pointed = Signal(float, float)  # metres
    menu_wanted = Signal(QPoint)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.tool = Tool(workspace, self)
        self.banner = Banner(workspace, self)
        self.levels = LevelSwitch(workspace, self)
        self._shadows = LiveShadows(workspace, self._show_shadows)
        self._pressed_at = QPointF()
        self._space_held = False
        self._patience = QTimer(self, singleShot=True, interval=_PATIENCE_MS)
        self._patience.timeout.connect(self.update)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Floor plan")
        workspace.changed.connect(self._refresh)
        workspace.loaded.connect(self.cancel_gesture)
        workspace.loaded.connect(self.fit)
        self.moved.connect(self._show_shadows)
        self._refresh()

    def cancel_gesture(self) -> bool:
        started = self.tool.cancel()
        self.workspace.document.abandon()
        self.update()
        return started

    def escape(self) -> None:
        """Drops the gesture; failing that the tool, and failing that the selection."""
        if self.cancel_gesture():
            return
        if self.workspace.viewing.tool != "select":
            self.workspace.view(tool="select")
        else:
            self.workspace.select(Selection())

    def reveal(self, selection: Selection) -> None:
        """Select from a list or a chart, and bring it into view."""
        show_level_of(self.workspace, selection)
        self.workspace.select(selection)
        points_m, view = selection.points_m(self.workspace.venue), self.viewport
        if len(points_m) and not view.sees(points_m).any():
            self.look(view.holding(tuple(points_m[0]), view.rect.center(), view.px_per_m))

    def pointer(self, event: QMouseEvent) -> Pointer:
        """Of an event on any widget, so that a drag can start in the palette."""
        at = self.mapFromGlobal(event.globalPosition())
        return Pointer(at, self.viewport.to_m(at), event.modifiers())

    def paint_overlay(self, painter: QPainter) -> None:
        self.tool.paint(painter, current_theme())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        if self._pans(event):
            super().mousePressEvent(event)
        else:
            self.tool.press(self.pointer(event))
            self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._pans(event):
            self.mousePressEvent(event)
        else:
            self.tool.double_click(self.pointer(event))
            self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.panning:
            return super().mouseMoveEvent(event)
        pointer = self.pointer(event)
        self.tool.move(pointer)
        if event.buttons() or self.workspace.viewing.tool not in ("select", "pan"):
            self._repaint_soon()
        elif QToolTip.isVisible():
            self._show_tip(event.position().toPoint())
        return self.pointed.emit(*pointer.at_m)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pointer, panned = self.pointer(event), self.panning
        super().mouseReleaseEvent(event)
        if event.button() == Button.LeftButton and not panned:
            self.tool.release(pointer)
            self.update()
        elif event.button() == Button.RightButton and pointer.is_near(self._pressed_at):
            self.cancel_gesture()
            if not self.workspace.selection.holds(
                hit := thing_at(self.scene, self.viewport, pointer.px)
            ):
                self.workspace.select(hit)
            self.menu_wanted.emit(event.globalPosition().toPoint())

    def showEvent(self, event: QShowEvent) -> None:
        self._show_shadows()

    def leaveEvent(self, event: QEvent) -> None:
        self.tool.leave()
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in _ARROWS and self.workspace.selection:
            self._nudge(*_ARROWS[Key(key)], event)
        elif key in (Key.Key_Return, Key.Key_Enter):
            self.tool.finish()
        elif key == Key.Key_Space:
            self._space_held = True
        else:
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self._space_held &= event.key() != Key.Key_Space

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            self._show_tip(event.pos())
            return True
        if event.type() == QEvent.Type.FocusOut:
            self._space_held = False
        return super().event(event)

    def _nudge(self, east: int, north: int, event: QKeyEvent) -> None:
        self.cancel_gesture()
        step_m = grid_step_m(self.viewport) if self.workspace.viewing.snap else 0.1
        step_m *= 10 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
        chosen, by_m = self.workspace.selection, (east * step_m, north * step_m)
        self.workspace.edit(
            "Nudge", lambda v: edits.moved(v, chosen, by_m), merge=event.isAutoRepeat()
        )

    def _show_tip(self, at: QPoint) -> None:
        thing = thing_at(self.scene, self.viewport, QPointF(at))
        text = describe(self.workspace, self.scene, thing)
        QToolTip.showText(self.mapToGlobal(at), plain_tip(text, wrap=False) if text else "", self)

    def _refresh(self) -> None:
        wanted = TOOLS[self.workspace.viewing.tool].make
        if type(self.tool) is not wanted:
            self.tool = wanted(self.workspace, self)
            self.setCursor(self.tool.cursor)
            self.workspace.document.abandon()
        self.scene = scene_of(self.workspace)
        self._show_shadows()
        if self.workspace.document.in_gesture:
            prepare_footprints(self.scene)

    def _show_shadows(self) -> None:
        shadows = self._shadows.for_scene(self.scene, self.viewport) if self.isVisible() else None
        self.scene = replace(self.scene, shadows=shadows)
        self._repaint_soon()

    def _repaint_soon(self) -> None:
        """An edit's colours follow it within a frame or so. Waiting for them saves a repaint."""
        if not any(map(self.workspace.jobs.is_busy, ("analysis", "shadows"))):
            self._patience.stop()
            self.update()
        elif not self._patience.isActive():
            self._patience.start()

    def _pans(self, event: QMouseEvent) -> bool:
        other_button = event.button() != Button.LeftButton
        return other_button or self._space_held or self.workspace.viewing.tool == "pan"
