"""The palette from which APs are dragged, and the list of those in the venue."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QMouseEvent, QPixmap
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QPushButton

from venueplanner.drawing.colours import series_colour
from venueplanner.drawing.strokes import CENTRE
from venueplanner.gui.plan.editor import PlanEditor
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import column, label
from venueplanner.gui.widgets.icons import icon
from venueplanner.gui.widgets.panel import Panel
from venueplanner.venue.selection import Selection


class Palette(QPushButton):
    """Keeps the mouse during the drag and feeds it to the AP tool, so that the colours follow."""

    def __init__(self, plan: PlanEditor) -> None:
        super().__init__(" Drag an AP onto the plan")
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self._plan = plan
        self.setToolTip("Drag onto the plan, or click here and then on the plan (A).")
        self.setProperty("role", "palette")
        self.setIcon(icon("access-point"))
        self.pressed.connect(self._arm)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._carrying:
            self._plan.tool.move(self._plan.pointer(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.setDown(False)
        if self._carrying and not self.rect().contains(event.position().toPoint()):
            self._plan.tool.release(self._plan.pointer(event))

    @property
    def _carrying(self) -> bool:
        return self._plan.workspace.viewing.tool == "ap"

    def _arm(self) -> None:
        self._plan.workspace.view(tool="ap")


class ApList(Panel):
    def __init__(self, workspace: Workspace, plan: PlanEditor) -> None:
        super().__init__(workspace)
        self._plan = plan
        self.list = QListWidget()
        self.list.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.list.setMinimumHeight(50)
        self.list.itemSelectionChanged.connect(self._choose)
        self._hint = label("No APs yet. Drag one from the top of this panel.", "hint")
        self._hint.setAlignment(CENTRE)
        self.setLayout(column(self.list, self._hint))

    def refresh(self) -> None:
        aps, analysis = self.workspace.venue.aps, self.workspace.analysis
        chances = analysis.coverage.p_by_ap if analysis and len(analysis.coverage.p_any) else ()
        self.list.setVisible(bool(aps))
        self._hint.setVisible(not aps)
        self.list.blockSignals(True)
        while self.list.count() > len(aps):
            self.list.takeItem(len(aps))
        for index, ap in enumerate(aps):
            if index == self.list.count():
                swatch = QPixmap(10, 10)
                swatch.fill(QColor(series_colour(index)))
                badge = QIcon(swatch)
                badge.addPixmap(swatch, QIcon.Mode.Selected)
                self.list.addItem(QListWidgetItem(badge, ""))
            seen = f", in sight {chances[index].mean():.0%}" if len(chances) == len(aps) else ""
            self.list.item(index).setText(f"{ap.name}   {ap.z_m:g} m up{seen}")
            self.list.item(index).setSelected(index in self.workspace.selection.aps)
        self.list.blockSignals(False)

    def _choose(self) -> None:
        rows = sorted(index.row() for index in self.list.selectedIndexes())
        self._plan.reveal(Selection(aps=tuple(rows)).within(self.workspace.venue))
