"""The base of everything that shows the workspace, but need not keep up with a drag."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from venueplanner.gui.state.workspace import Workspace

_DURING_A_DRAG_MS = 200


class Panel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self._due = QTimer(self, singleShot=True)
        self._due.timeout.connect(self._redraw)
        workspace.changed.connect(self.refresh_soon)

    def refresh(self) -> None:
        raise NotImplementedError

    def refresh_soon(self) -> None:
        delay_ms = _DURING_A_DRAG_MS if self.workspace.document.in_gesture else 0
        if self.isVisible() and not (self._due.isActive() and delay_ms):
            self._due.start(delay_ms)

    def showEvent(self, event: QShowEvent) -> None:
        self._redraw()

    def _redraw(self) -> None:
        with self.workspace.redrawing():
            self.refresh()
