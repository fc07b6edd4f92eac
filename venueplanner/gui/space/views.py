"""The middle of the window: the plan, the 3D view, or both side by side."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import QSplitter, QWidget

from venueplanner.drawing.plan import paint_plan
from venueplanner.gui.plan.editor import PlanEditor
from venueplanner.gui.space.strip import MARGIN_PX, Strip
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.theme import current_theme
from venueplanner.gui.widgets.basic import column

if TYPE_CHECKING:  # imported when 3D is first shown, so that the launch does not pay for it
    from venueplanner.gui.space.pane import SpacePane

# Each mode's button, and its tooltip.
MODES = {
    "plan": ("Plan", "Show the plan."),
    "3d": ("3D", "Show the venue in 3D."),
    "both": ("Both", "Show the plan and the 3D view side by side."),
}


class Views(QWidget):
    """Its commands go to whichever views are shown."""

    mode_changed = Signal()

    def __init__(self, workspace: Workspace, plan: PlanEditor) -> None:
        super().__init__()
        self.mode, self.plan = "plan", plan
        self.pane: SpacePane | None = None
        self._workspace, self._tool = workspace, workspace.viewing.tool
        self._splitter = QSplitter(
            Qt.Orientation.Horizontal, childrenCollapsible=False, handleWidth=3
        )
        self._splitter.addWidget(plan)
        self.setLayout(column(self._splitter))
        plan.levels.float_over(self)
        self.switch = Strip(self)
        self.buttons = {
            mode: self.switch.add(words, tip, partial(self.set_mode, mode))
            for mode, (words, tip) in MODES.items()
        }
        self.buttons["plan"].setChecked(True)
        workspace.changed.connect(self._show_plan_for_tool)

    def set_mode(self, mode: str) -> None:
        for name, button in self.buttons.items():
            button.setChecked(name == mode)
        if mode == self.mode:
            return
        self.mode = mode
        if self.pane is None:
            from venueplanner.gui.space.pane import SpacePane

            self.pane = SpacePane(self._workspace, self.plan)
            self._splitter.addWidget(self.pane)
        self.pane.cancel_gesture()
        self.pane.set_alone(mode == "3d")
        self.plan.setVisible(mode != "3d")
        self.pane.setVisible(mode != "plan")
        self._splitter.setSizes([self.width() * 11 // 20, self.width() * 9 // 20])
        (self.pane if mode == "3d" else self.plan).setFocus()
        self.mode_changed.emit()

    @property
    def can_look_from_ap(self) -> bool:
        return len(self._workspace.selection) == len(self._workspace.selection.aps) == 1

    @property
    def can_look_from_seat(self) -> bool:
        return self._workspace.probed_seat is not None

    def look_from_selection(self) -> None:
        """From the one selected AP or seat."""
        if self.can_look_from_ap or self.can_look_from_seat:
            self._shown_space().look_from(self._workspace.selection)

    def show_standard(self, name: str) -> None:
        self._shown_space().show_standard(name)

    def fit(self) -> None:
        self.plan.fit()
        if space := self._space:
            space.fit()

    def fit_selection(self) -> None:
        chosen = self._workspace.selection
        self.plan.fit(chosen.points_m(self._workspace.venue))
        if space := self._space:
            space.fit(chosen)

    def zoom(self, factor: float) -> None:
        """Of two views, the one that was last clicked."""
        space = self._space
        (space if space and (self.mode == "3d" or space.hasFocus()) else self.plan).zoom(factor)

    def cancel_gesture(self) -> bool:
        in_space = self.pane is not None and self.pane.cancel_gesture()
        return self.plan.cancel_gesture() or in_space

    def escape(self) -> None:
        """Drops the gesture; failing that the view from inside, and then as the plan does."""
        if not (self.cancel_gesture() or ((space := self._space) and space.step_out())):
            self.plan.escape()

    def picture(self) -> tuple[QSizeF, Callable[[QPainter], None]]:
        """The size of what is shown now, and a function that paints it on any thread."""
        view, scene, theme, space = (
            self.plan.viewport,
            self.plan.scene,
            current_theme(),
            self._space,
        )
        if space is None:
            return view.rect.size(), partial(paint_plan, view=view, scene=scene, theme=theme)
        left_px = view.width_px if self.mode == "both" else 0
        camera, style = space.camera, space.look_style

        def draw(painter: QPainter) -> None:
            from venueplanner.drawing.space.picture import paint_through  # this loads numba

            if left_px:
                paint_plan(painter, view, scene, theme)
            painter.translate(left_px, 0)
            paint_through(painter, camera, scene, theme, style, legend=not left_px)
            if left_px:
                painter.fillRect(QRectF(0, 0, 1, camera.height_px), theme.line)

        return QSizeF(left_px + camera.width_px, camera.height_px), draw

    def resizeEvent(self, event: QResizeEvent) -> None:
        corner = self.size() - self.switch.sizeHint()
        self.switch.move(corner.width() - MARGIN_PX, corner.height() - MARGIN_PX)

    @property
    def _space(self) -> "SpacePane | None":
        return None if self.mode == "plan" else self.pane

    def _shown_space(self) -> "SpacePane":
        self.set_mode("3d" if self.mode == "plan" else self.mode)
        assert self.pane is not None
        return self.pane

    def _show_plan_for_tool(self) -> None:
        """Drawing happens on the plan, so choosing a tool that draws brings it back."""
        tool, before = self._workspace.viewing.tool, self._tool
        self._tool = tool
        if tool != before and tool not in ("select", "pan") and self.mode == "3d":
            self.set_mode("both")
