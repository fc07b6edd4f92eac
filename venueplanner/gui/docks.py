"""The panels, and the three docks that hold them round the plan."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDockWidget, QMainWindow, QSizePolicy, QTabWidget, QWidget

from venueplanner.gui.inspector.panel import Inspector
from venueplanner.gui.panels.allocation import AllocationPanel
from venueplanner.gui.panels.ap_list import ApList, Palette
from venueplanner.gui.panels.capacity import CapacityPanel
from venueplanner.gui.panels.compare import ComparePanel
from venueplanner.gui.panels.coverage import CoveragePanel
from venueplanner.gui.panels.placement import PlacementPanel
from venueplanner.gui.panels.sections import Sections
from venueplanner.gui.panels.settings import SettingsPanel
from venueplanner.gui.panels.study import StudyPanel
from venueplanner.gui.panels.toolbox import Toolbox
from venueplanner.gui.plan.editor import PlanEditor
from venueplanner.gui.plan.seat_maps import is_available, shown_map
from venueplanner.gui.state.viewing import MAPS
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import column, holder, scrolled

Area = Qt.DockWidgetArea
_DOCK_SIZES_PX = (252, 304, 246)  # the widths of the sides, and the height of the results


class Panels:
    def __init__(self, window: QMainWindow, workspace: Workspace, plan: PlanEditor) -> None:
        self._window, self._workspace = window, workspace
        self.inspector, self.settings = Inspector(workspace), SettingsPanel(workspace)
        self.coverage = CoveragePanel(workspace, plan)
        self.capacity = CapacityPanel(workspace, plan)
        self.placement = PlacementPanel(workspace)
        self.allocation = AllocationPanel(workspace, plan)
        self.comparison, self.study = ComparePanel(workspace), StudyPanel(workspace)
        self.ap_palette, self.ap_list = Palette(plan), ApList(workspace, plan)
        self.sections = Sections(workspace)
        self.docks = [QDockWidget(name, window) for name in ("Tools", "Details", "Results")]

    def show_results(self, panel: QWidget, then: Callable[[], None] = lambda: None) -> None:
        self.docks[2].show()
        self.results.setCurrentWidget(panel)
        then()

    def show_step(self, panel: QWidget) -> None:
        self.show_results(panel)
        self._map_step(panel)

    def _map_step(self, panel: QWidget | None) -> None:
        """Going on to a step of the work shows its first map, unless one of its own is on show."""
        firsts: dict[QWidget | None, str] = {
            self.coverage: "any", self.capacity: "satisfied", self.allocation: "run"
        }  # fmt: skip
        workspace, name = self._workspace, firsts.get(panel)
        shown_step = MAPS[shown_map(workspace)].step
        if name and is_available(workspace, name) and MAPS[name].step != shown_step:
            workspace.view(map=name)

    def stop(self) -> None:
        for panel in (self.allocation, self.comparison, self.study, self.placement):
            panel.task.cancel.click()

    def reset_docks(self) -> None:
        areas = (Area.LeftDockWidgetArea, Area.RightDockWidgetArea, Area.BottomDockWidgetArea)
        for dock, area in zip(self.docks, areas, strict=True):
            dock.setFloating(False)
            self._window.addDockWidget(area, dock)
            dock.show()
        self._window.resizeDocks(self.docks[:2], _DOCK_SIZES_PX[:2], Qt.Orientation.Horizontal)
        self._window.resizeDocks(self.docks[2:], _DOCK_SIZES_PX[2:], Qt.Orientation.Vertical)

    def fill_docks(self, actions: dict[str, QAction]) -> None:
        """The toolbox shows the menus' own actions."""
        self.toolbox = Toolbox(self._workspace, actions)
        self.lists = _tabs({"APs": self.ap_list, "Sections": self.sections})
        self.details = _tabs(
            {"Inspector": scrolled(self.inspector), "Settings": scrolled(self.settings)}
        )
        self.results = _tabs({
            "Place APs": self.placement, "Coverage": self.coverage, "Capacity": self.capacity,
            "Allocation": self.allocation, "Compare": self.comparison, "Study": self.study,
        })  # fmt: skip
        self.results.setCurrentWidget(self.coverage)
        self.results.tabBarClicked.connect(lambda at: self._map_step(self.results.widget(at)))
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
        self._window.setCorner(Qt.Corner.BottomLeftCorner, Area.LeftDockWidgetArea)
        self._window.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.reset_docks()


def _tabs(pages: dict[str, QWidget]) -> QTabWidget:
    tabs = QTabWidget()
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs
