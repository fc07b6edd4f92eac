"""The panels, and the three docks that hold them round the plan."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QSizePolicy, QTabWidget, QWidget

from venueplanner.gui.inspector.panel import Inspector
from venueplanner.gui.panels.ap_list import ApList, Palette
from venueplanner.gui.panels.coverage import CoveragePanel
from venueplanner.gui.panels.sections import Sections
from venueplanner.gui.panels.toolbox import Toolbox
from venueplanner.gui.plan.editor import PlanEditor
from venueplanner.gui.plan.seat_maps import is_available, shown_map
from venueplanner.gui.state.viewing import MAPS
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import column, holder, scrolled
from venueplanner.gui.widgets.task_bar import TaskBar

if TYPE_CHECKING:
    from venueplanner.gui.panels.allocation import AllocationPanel
    from venueplanner.gui.panels.capacity import CapacityPanel
    from venueplanner.gui.panels.compare import ComparePanel
    from venueplanner.gui.panels.placement import PlacementPanel
    from venueplanner.gui.panels.settings import SettingsPanel
    from venueplanner.gui.panels.study import StudyPanel

Area = Qt.DockWidgetArea
Widget = TypeVar("Widget", bound=QWidget)

_DOCK_SIZES_PX = (252, 304, 246)  # the widths of the sides, and the height of the results
_FIRST_MAPS = {"Coverage": "any", "Capacity": "satisfied", "Allocation": "run"}


class _Page(QWidget):
    """The place of a panel, which it asks for when it is first shown."""

    def __init__(self, ask: Callable[[], object]) -> None:
        super().__init__()
        self._ask, self._column = ask, column()
        self.setLayout(self._column)

    def holding(self, panel: Widget) -> Widget:
        self._column.addWidget(panel)
        panel.show()
        return panel

    def showEvent(self, event: QShowEvent) -> None:
        self._ask()


class Panels:
    """Those behind a tab are imported and built on first use, so the launch does not wait."""

    def __init__(self, window: QMainWindow, workspace: Workspace, plan: PlanEditor) -> None:
        self._window, self._workspace, self._plan = window, workspace, plan
        self._settings_page = _Page(lambda: self.settings)
        self._pages = {
            "Place APs": _Page(lambda: self.placement),
            "Coverage": _Page(lambda: self.coverage),
            "Capacity": _Page(lambda: self.capacity),
            "Allocation": _Page(lambda: self.allocation),
            "Compare": _Page(lambda: self.comparison),
            "Study": _Page(lambda: self.study),
        }
        self.inspector, self.sections = Inspector(workspace), Sections(workspace)
        self.coverage = self._pages["Coverage"].holding(CoveragePanel(workspace, plan))
        self.ap_palette, self.ap_list = Palette(plan), ApList(workspace, plan)
        self.docks = [QDockWidget(name, window) for name in ("Tools", "Details", "Results")]

    @cached_property
    def settings(self) -> "SettingsPanel":
        from venueplanner.gui.panels.settings import SettingsPanel

        return self._settings_page.holding(SettingsPanel(self._workspace))

    @cached_property
    def placement(self) -> "PlacementPanel":
        from venueplanner.gui.panels.placement import PlacementPanel

        return self._pages["Place APs"].holding(PlacementPanel(self._workspace))

    @cached_property
    def capacity(self) -> "CapacityPanel":
        from venueplanner.gui.panels.capacity import CapacityPanel

        return self._pages["Capacity"].holding(CapacityPanel(self._workspace, self._plan))

    @cached_property
    def allocation(self) -> "AllocationPanel":
        from venueplanner.gui.panels.allocation import AllocationPanel

        return self._pages["Allocation"].holding(AllocationPanel(self._workspace, self._plan))

    @cached_property
    def comparison(self) -> "ComparePanel":
        from venueplanner.gui.panels.compare import ComparePanel

        return self._pages["Compare"].holding(ComparePanel(self._workspace))

    @cached_property
    def study(self) -> "StudyPanel":
        from venueplanner.gui.panels.study import StudyPanel

        return self._pages["Study"].holding(StudyPanel(self._workspace))

    def show_results(self, panel: Widget) -> Widget:
        self.docks[2].show()
        self.results.setCurrentWidget(next(p for p in self._pages.values() if panel.parent() is p))
        return panel

    def show_step(self, panel: QWidget) -> None:
        self.show_results(panel)
        self._map_step(self.results.currentIndex())

    def _map_step(self, tab: int) -> None:
        """Going on to a step of the work shows its first map, unless one of its own is on show."""
        workspace, name = self._workspace, _FIRST_MAPS.get(self.results.tabText(tab))
        shown_step = MAPS[shown_map(workspace)].step
        if name and is_available(workspace, name) and MAPS[name].step != shown_step:
            workspace.view(map=name)

    def stop(self) -> None:
        for task in self.results.findChildren(TaskBar):
            task.cancel.click()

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
            {"Inspector": scrolled(self.inspector), "Settings": scrolled(self._settings_page)}
        )
        self.results = _tabs(self._pages)
        self.results.setCurrentWidget(self._pages["Coverage"])
        self.results.tabBarClicked.connect(self._map_step)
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


def _tabs(pages: Mapping[str, QWidget]) -> QTabWidget:
    tabs = QTabWidget()
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs
