"""The main window: the plan in the middle, with the panels docked around it."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import (
    QApplication,
    QDockWidget,
    QMainWindow,
    QSizePolicy,
    QTabWidget,
    QWidget,
)

from venueplanner.core.assets import RESOURCES
from venueplanner.drawing.colours import DARK
from venueplanner.gui import dialogs
from venueplanner.gui.bars import Headline, MapChooser, fill_status_bar, toolbar
from venueplanner.gui.commands.files import FileCommands
from venueplanner.gui.inspector.panel import Inspector
from venueplanner.gui.menus import Menus
from venueplanner.gui.panels.allocation import AllocationPanel
from venueplanner.gui.panels.ap_list import ApList, Palette
from venueplanner.gui.panels.compare import ComparePanel
from venueplanner.gui.panels.coverage import CoveragePanel
from venueplanner.gui.panels.placement import PlacementPanel
from venueplanner.gui.panels.sections import Sections
from venueplanner.gui.panels.settings import SettingsPanel
from venueplanner.gui.panels.study import StudyPanel
from venueplanner.gui.panels.toolbox import Toolbox
from venueplanner.gui.plan.editor import PlanEditor
from venueplanner.gui.state.preferences import preferences
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.theme import apply_theme, current_theme
from venueplanner.gui.widgets.basic import column, holder, scrolled
from venueplanner.gui.widgets.form import finish_typing

Area = Qt.DockWidgetArea
_SIZE_PX = QSize(1500, 920)
_DOCK_SIZES_PX = (252, 304, 246)  # the widths of the sides, and the height of the results


class Window(QMainWindow):
    closed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.setWindowIcon(QIcon(str(RESOURCES / "icon.svg")))
        workspace = self.workspace = Workspace(self)
        plan = self.plan = PlanEditor(workspace)
        self.files = FileCommands(self, workspace, plan)
        self.inspector, self.settings = Inspector(workspace), SettingsPanel(workspace)
        self.coverage, self.allocation = (
            CoveragePanel(workspace, plan),
            AllocationPanel(workspace, plan),
        )
        self.comparison, self.study = ComparePanel(workspace), StudyPanel(workspace)
        self.placement = PlacementPanel(workspace)
        self.ap_palette, self.ap_list, self.sections = (
            Palette(plan),
            ApList(workspace, plan),
            Sections(workspace),
        )
        self.docks = [QDockWidget(name, self) for name in ("Tools", "Details", "Results")]
        self.menus = Menus(self)
        self.menus.build()
        self.toolbox = Toolbox(workspace, self.menus.actions)
        self.maps, self.headline = MapChooser(workspace), Headline(workspace)
        self.setCentralWidget(plan)
        self.addToolBar(toolbar(self.menus.actions, self.maps))
        fill_status_bar(self.statusBar(), plan, self.headline)
        self._fill_docks()
        plan.menu_wanted.connect(self.menus.edit_menu.popup)
        workspace.changed.connect(self._name_the_window)
        workspace.jobs.failed.connect(self._show_error)
        self._name_the_window()
        self._restore()
        plan.setFocus()

    def show_results(self, panel: QWidget, then: Callable[[], None] = lambda: None) -> None:
        self.docks[2].show()
        self.results.setCurrentWidget(panel)
        then()

    def stop(self) -> None:
        for panel in (self.allocation, self.comparison, self.study, self.placement):
            panel.task.cancel.click()

    def toggle_theme(self) -> None:
        dark = current_theme() is not DARK
        apply_theme(dark)
        preferences().setValue("dark", dark)

    def reset_docks(self) -> None:
        areas = (Area.LeftDockWidgetArea, Area.RightDockWidgetArea, Area.BottomDockWidgetArea)
        for dock, area in zip(self.docks, areas, strict=True):
            dock.setFloating(False)
            self.addDockWidget(area, dock)
            dock.show()
        self.resizeDocks(self.docks[:2], _DOCK_SIZES_PX[:2], Qt.Orientation.Horizontal)
        self.resizeDocks(self.docks[2:], _DOCK_SIZES_PX[2:], Qt.Orientation.Vertical)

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

    def _fill_docks(self) -> None:
        self.lists = _tabs({"APs": self.ap_list, "Sections": self.sections})
        self.details = _tabs(
            {"Inspector": scrolled(self.inspector), "Settings": scrolled(self.settings)}
        )
        self.results = _tabs({
            "Coverage": self.coverage, "Placement": self.placement, "Allocation": self.allocation,
            "Compare": self.comparison, "Study": self.study,
        })  # fmt: skip
        self.lists.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.lists.setMinimumHeight(110)
        left = column(self.ap_palette, self.toolbox, self.lists, margin_px=8)
        left.setStretch(2, 1)
        tools = scrolled(holder(left))
        tools.setMinimumWidth(_DOCK_SIZES_PX[0])
        self.details.setMinimumWidth(_DOCK_SIZES_PX[1])
        for dock, content in zip(self.docks, (tools, self.details, self.results), strict=True):
            dock.setWidget(content)
            dock.setObjectName(dock.windowTitle())  # by which its place is remembered
            # A thin grip for a title: it still drags the dock, and leaves the room to the plan.
            grip = holder(column(margin_px=3))
            grip.setCursor(Qt.CursorShape.OpenHandCursor)
            dock.setTitleBarWidget(grip)
        self.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        self.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.reset_docks()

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


def _tabs(pages: dict[str, QWidget]) -> QTabWidget:
    tabs = QTabWidget()
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs
