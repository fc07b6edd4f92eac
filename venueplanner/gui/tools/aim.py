"""Aiming the selected APs at a spot of the plan."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from venueplanner.drawing.aims import paint_target
from venueplanner.drawing.colours import Theme
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.strokes import tag
from venueplanner.gui.tools.base import Pointer, Tool
from venueplanner.gui.tools.drags import aim_aps
from venueplanner.gui.tools.picking import thing_at
from venueplanner.venue.selection import Selection


class AimTool(Tool):
    """The APs follow the pointer until a click. With none selected, a first click picks one."""

    _at: QPointF | None = None

    def move(self, pointer: Pointer) -> None:
        if (chosen := self.workspace.selection).aps:
            self._at = pointer.px
            self.workspace.preview(lambda venue: aim_aps(self, chosen).change(venue, pointer))

    def release(self, pointer: Pointer) -> None:
        if (chosen := self.workspace.selection).aps:
            drag = aim_aps(self, chosen)
            self.workspace.edit(drag.label, lambda venue: drag.change(venue, pointer))
            self.workspace.view(tool="select")
        elif aps := thing_at(self.plan.scene, self.plan.viewport, pointer.px).aps:
            self.workspace.select(Selection(aps=aps))
        else:
            self.workspace.said.emit("First click the AP to aim.")

    def leave(self) -> None:
        self._at = None
        self.workspace.document.abandon()

    def paint(self, painter: QPainter, theme: Theme) -> None:
        if self._at is not None:
            paint_target(painter, self._at, theme)
            if len(self.plan.scene.selection.aps) == 1:
                paint_angles(painter, self._at, self.plan.scene, theme)


def paint_angles(painter: QPainter, at: QPointF, scene: Scene, theme: Theme) -> None:
    """Of the selected AP, over the pointer."""
    facing_deg, tilt_deg = scene.aims[scene.selection.aps[0]]
    words = f"Facing {facing_deg:.0f}°, tilt {round(tilt_deg)}°".replace("-", "−")
    tag(painter, at + QPointF(0, -22), words, theme, 11)
