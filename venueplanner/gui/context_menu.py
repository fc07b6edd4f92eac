"""The plan's right-click menu, which offers only what can be done to the selection."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from venueplanner.gui.state.workspace import Workspace

_FOR_APS = ("aim", "Aim automatically", "View from this AP")
_FOR_SEATS = (
    "View from this seat", "Select whole rows", "Select whole sections", "Rake",
    "Put a floor under seats", "balcony",
)  # fmt: skip
_FOR_ANYTHING = ("Duplicate", "Mirror a copy across the stage", "Rotate", "Delete")
_FOR_NOTHING = ("Select all", "Fit", "Fit a room round the seats")


class ContextMenu(QMenu):
    def __init__(self, parent: QWidget, workspace: Workspace, actions: dict[str, QAction]) -> None:
        super().__init__(parent, toolTipsVisible=True)
        self._workspace, self._actions = workspace, actions
        self.aboutToShow.connect(self._fill)

    def _fill(self) -> None:
        chosen = self._workspace.selection
        for action in self.actions():  # clear() would delete the menu bar's actions too
            self.removeAction(action)
            if action.isSeparator():
                action.deleteLater()
        for applies, names in (
            (chosen.aps, _FOR_APS),
            (len(chosen.seats), _FOR_SEATS),
            (chosen, _FOR_ANYTHING),
            (not chosen, _FOR_NOTHING),
            (True, ("Undo", "Redo")),
        ):
            if applies:
                offered = (self._actions[name] for name in names)
                self.addActions([action for action in offered if action.isEnabled()])
                self.addSeparator()
