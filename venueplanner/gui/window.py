"""The main window: the plan in the middle, with the panels docked around it."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import (
    QApplication,
    QMainWindow,
)

from venueplanner.core.assets import RESOURCES
from venueplanner.gui import dialogs
from venueplanner.gui.bars import Headline, MapChooser, fill_status_bar, toolbar
from venueplanner.gui.commands.files import FileCommands
from venueplanner.gui.context_menu import ContextMenu
from venueplanner.gui.docks import Panels
from venueplanner.gui.menus import Menus
from venueplanner.gui.plan.editor import PlanEditor
from venueplanner.gui.space.views import Views
from venueplanner.gui.state.preferences import preferences
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.theme import apply_theme
from venueplanner.gui.widgets.form import finish_typing

_SIZE_PX = QSize(1500, 920)


class Window(QMainWindow):
    closed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
        workspace = self.workspace = Workspace(self)
        plan = self.plan = PlanEditor(workspace)
        self.views = Views(workspace, plan)
        self.files = FileCommands(self, workspace, plan)
        self.panels = Panels(self, workspace, plan)
        self.menus = Menus(self, self.views, self.files, self.panels)
        self.maps, self.headline = (
            MapChooser(workspace),
            Headline(workspace, self.menus.actions["Full house"].trigger),
        )
        self.setCentralWidget(self.views)
        self.addToolBar(toolbar(self.menus.actions, self.maps))
        fill_status_bar(self.statusBar(), plan, self.headline)
        self.panels.fill_docks(self.menus.actions)
        self.context_menu = ContextMenu(self, workspace, self.menus.actions)
        plan.menu_wanted.connect(self.context_menu.popup)
        workspace.changed.connect(self._name_the_window)
        workspace.outgrown.connect(self.views.fit)
        workspace.jobs.failed.connect(self._show_error)
        self._name_the_window()
        self._restore()
        plan.setFocus()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if len(paths) == 1:
            finish_typing()
            self.files.open(paths[0])
        else:
            self.workspace.said.emit("Drop one file at a time.")

    def closeEvent(self, event: QCloseEvent) -> None:
        finish_typing()
        if not self.files.may_discard():
            event.ignore()
            return
        preferences().setValue("geometry", self.saveGeometry())
        preferences().setValue("docks", self.saveState())
        self.hide()  # a kernel that is being compiled cannot be stopped, only waited for
        self.workspace.jobs.close()
        self.files.autosave.close()
        self.closed.emit()

    def _restore(self) -> None:
        # Only now, or the style sheet is applied again as each widget finds its parent.
        system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        apply_theme(bool(preferences().value("dark", system_is_dark, bool)))
        geometry, docks = preferences().value("geometry"), preferences().value("docks")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableSize()
            self.resize(_SIZE_PX.boundedTo(room))
            if room.height() < _SIZE_PX.height() + 60:  # or the title bar pushes the rest off
                self.setWindowState(Qt.WindowState.WindowMaximized)
        if isinstance(docks, QByteArray):
            self.restoreState(docks)

    def _name_the_window(self) -> None:
        document = self.workspace.document
        if not document.in_gesture:
            name = document.path.name if document.path else self.workspace.venue.name or "Untitled"
            self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – {dialogs.TITLE}")
            self.setWindowModified(document.modified)

    def _show_error(self, error: BaseException) -> None:
        dialogs.show_error(self, error)
