"""The 3D editor with what floats over it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from venueplanner.gui.plan.banner import Banner
from venueplanner.gui.plan.editor import PlanEditor
from venueplanner.gui.space.controls import CameraControls
from venueplanner.gui.space.editor import SpaceEditor
from venueplanner.gui.state.workspace import Workspace


class SpacePane(SpaceEditor):
    def __init__(self, workspace: Workspace, plan: PlanEditor) -> None:
        super().__init__(workspace, plan)
        self._notices = QWidget(self)
        self._notices.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.banner = Banner(workspace, self._notices)
        self.controls = CameraControls(self)

    def set_alone(self, alone: bool) -> None:
        """Beside the plan, it leaves the legend and the messages to that."""
        self.legend = alone
        self._notices.setVisible(alone)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._notices.resize(self.size())
        super().resizeEvent(event)
