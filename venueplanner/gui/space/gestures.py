"""What the mouse does in the 3D view: it selects, drags APs, and otherwise moves the camera."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QMouseEvent

from venueplanner.drawing.space.frame import Frame
from venueplanner.gui.space import ap_drags
from venueplanner.gui.space.ap_drags import Drag
from venueplanner.gui.space.handles import handle_at
from venueplanner.gui.space.picking import thing_in_space
from venueplanner.gui.space.view import SpaceView
from venueplanner.gui.state.workspace import Workspace
from venueplanner.venue.selection import Selection

Modifier = Qt.KeyboardModifier
ADDING = Modifier.ShiftModifier | Modifier.ControlModifier
_ORBIT_DEG_PER_PX = 0.35
_STEP_M, _SNAPPED_STEP_M = 0.01, 0.5


@dataclass
class Gesture:
    """From a press to its release. It is a click unless the pointer goes some way."""

    button: Qt.MouseButton
    start: QPointF
    move: Callable[[QPointF], None]
    finish: Callable[[QPointF], None] = lambda at: None
    is_drag: bool = False
    is_on_handle: bool = False


def gesture_for(event: QMouseEvent, view: SpaceView, workspace: Workspace) -> Gesture:
    at, button, frame = event.position(), event.button(), view.frame
    is_left = button == Qt.MouseButton.LeftButton and workspace.viewing.tool != "pan"
    is_plain = is_left and not event.modifiers() & ADDING
    # A frame of an older venue may number the APs differently.
    editable = frame if is_plain and frame and frame.scene.venue == workspace.venue else None
    if editable and (drag := _ap_drag(editable, at, workspace)):
        return Gesture(
            button,
            at,
            lambda to: workspace.preview(lambda venue: drag.change(venue, to)),
            lambda to: workspace.edit(drag.label, lambda venue: drag.change(venue, to)),
            is_on_handle=bool(handle_at(editable, at)),
        )
    orbits = view.camera.is_inside or (is_left and not event.modifiers() & Modifier.ShiftModifier)
    return Gesture(button, at, _orbiting(view, at) if orbits else _panning(view, at))


def _ap_drag(frame: Frame, at: QPointF, workspace: Workspace) -> Drag | None:
    step_m = _SNAPPED_STEP_M if workspace.viewing.snap else _STEP_M
    if handle := handle_at(frame, at):
        ap = frame.scene.selection.aps[0]
        return (
            ap_drags.aiming(frame, ap)
            if handle == "aim"
            else ap_drags.raising(frame, ap, at, step_m)
        )
    hit = thing_in_space(frame, at)
    if not hit.aps:
        return None
    if not workspace.selection.holds(hit):
        workspace.select(hit)
    return ap_drags.moving(frame, Selection(aps=workspace.selection.aps), hit.aps[0], at, step_m)


def _orbiting(view: SpaceView, last: QPointF) -> Callable[[QPointF], None]:
    """From outside, the near side of the venue follows the pointer; from inside, the far side."""

    def move(at: QPointF) -> None:
        nonlocal last
        camera, by, last = view.camera, at - last, at
        if camera.is_inside:
            by *= camera.field_deg / camera.height_px
            view.orbit(by.x(), -by.y())
        else:
            view.orbit(-by.x() * _ORBIT_DEG_PER_PX, by.y() * _ORBIT_DEG_PER_PX)

    return move


def _panning(view: SpaceView, last: QPointF) -> Callable[[QPointF], None]:
    held_m = view.point_under(last)

    def move(at: QPointF) -> None:
        nonlocal last
        by, last = at - last, at
        view.look(view.camera.panned(by, float(view.camera.project(held_m)[1])))

    return move
