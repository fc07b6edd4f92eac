"""The palette from which APs are dragged, and the list of those in the venue."""

from functools import cache
from typing import Any

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QMouseEvent, QPainter, QPixmap
from PySide6.QtWidgets import QHeaderView, QPushButton, QTreeWidget, QTreeWidgetItem

from venueplanner.capacity.result import Verdict
from venueplanner.drawing.fixtures import ap_colours
from venueplanner.drawing.strokes import CENTRE, LEFT, RIGHT, font, pen, text
from venueplanner.gui.plan.editor import PlanEditor
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.theme import current_theme
from venueplanner.gui.widgets.basic import column, label, plain_tip
from venueplanner.gui.widgets.icons import icon
from venueplanner.gui.widgets.panel import Panel
from venueplanner.report.table import natural_key
from venueplanner.venue.model import AccessPoint
from venueplanner.venue.selection import Selection
from venueplanner.venue.siting import misplaced_aps
from venueplanner.workspace.kinds import VERDICT

# Each with its width in pixels, and its tooltip.
_COLUMNS = {
    "AP": (60, "Marked with ! if it is under the floor or outside the room."),
    "Height": (42, "In metres, above the datum of the floors."),
    "Ch.": (26, "The channel. It is grey where it was chosen automatically."),
    "Clients": (44, "The mean number in a full house."),
    "Load": (42, "The share of its airtime that its clients need. Over 100% is too much."),
}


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


class _Line(QTreeWidgetItem):
    """Sorts by its figures, and not by their wording."""

    def __init__(self, index: int) -> None:
        super().__init__()
        self.index = index
        self.shown: object = None
        self.keys: tuple[Any, ...] = ()
        for at in range(1, len(_COLUMNS)):
            self.setTextAlignment(at, RIGHT)

    def __lt__(self, other: QTreeWidgetItem) -> bool:
        assert isinstance(other, _Line)
        at = max(self.treeWidget().sortColumn(), 0)
        return (self.keys[at], self.index) < (other.keys[at], other.index)


class ApList(Panel):
    """A line is touched only when its figures change, so 200 of them cost a drag little."""

    def __init__(self, workspace: Workspace, plan: PlanEditor) -> None:
        super().__init__(workspace)
        self._plan = plan
        self._lines: list[_Line] = []
        self.list = QTreeWidget()
        self.list.setRootIsDecorated(False)
        self.list.setUniformRowHeights(True)
        self.list.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setMinimumHeight(50)
        self.list.setIconSize(QSize(12, 12))
        self.list.setFont(font(11))
        self.list.setStyleSheet("QTreeView::item { padding: 1px 0; }")
        self.list.setHeaderLabels(list(_COLUMNS))
        header = self.list.header()
        header.setStyleSheet("QHeaderView::section { padding: 3px 2px; font-size: 10px; }")
        header.setStretchLastSection(False)
        header.setSectionsMovable(False)
        header.setSectionsClickable(True)
        header.setMinimumSectionSize(20)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for at, (width_px, tip) in enumerate(_COLUMNS.values()):
            header.resizeSection(at, width_px)
            self.list.headerItem().setToolTip(at, plain_tip(f"{tip} Click to sort."))
            self.list.headerItem().setTextAlignment(at, RIGHT if at else LEFT)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(self.list.sortItems)
        self.list.itemSelectionChanged.connect(self._choose)
        self._hint = label("No APs yet. Drag one from the top of this panel.", "hint")
        self._hint.setAlignment(CENTRE)
        self.setLayout(column(self.list, self._hint))
        workspace.loaded.connect(self._start_afresh)

    def refresh(self) -> None:
        venue, verdict = self.workspace.venue, self.workspace.current(VERDICT)
        self.list.setVisible(bool(venue.aps))
        self._hint.setVisible(not venue.aps)
        self.list.blockSignals(True)
        while len(self._lines) > len(venue.aps):
            self.list.takeTopLevelItem(self.list.indexOfTopLevelItem(self._lines.pop()))
        added = [_Line(index) for index in range(len(self._lines), len(venue.aps))]
        self._lines += added
        self.list.addTopLevelItems(added)
        misplaced, colours = misplaced_aps(venue), ap_colours(self._plan.scene)
        for line, ap, colour in zip(self._lines, venue.aps, colours, strict=True):
            _show(line, ap, verdict, colour, misplaced.get(line.index, ""))
        self._show_selection()
        self.list.blockSignals(False)

    def _start_afresh(self) -> None:
        """In the venue's own order."""
        self.list.blockSignals(True)
        self._lines.clear()
        self.list.clear()
        self.list.blockSignals(False)
        self.refresh_soon()

    def _show_selection(self) -> None:
        chosen = set(self.workspace.selection.aps)
        changed = [line for line in self._lines if line.isSelected() != (line.index in chosen)]
        for line in changed:
            line.setSelected(line.index in chosen)
        if changed and len(chosen) == 1:
            self.list.scrollToItem(self._lines[chosen.pop()])

    def _choose(self) -> None:
        rows = tuple(line.index for line in self._lines if line.isSelected())
        self._plan.reveal(Selection(aps=rows).within(self.workspace.venue))


def _show(line: _Line, ap: AccessPoint, verdict: Verdict | None, colour: str, problem: str) -> None:
    channel, clients, load = ap.channel, None, None
    if verdict is not None:
        channel, by_ap = verdict.aps[line.index].channel, verdict.by_ap
        clients, load = float(by_ap.clients[line.index]), float(by_ap.load[line.index])
    theme, figures = current_theme(), (ap.z_m, channel, clients, load)
    if line.shown == (wanted := (ap.name, figures, ap.channel, colour, problem, theme)):
        return
    line.shown = wanted
    line.keys = (natural_key(ap.name), *(-1 if figure is None else figure for figure in figures))
    line.setText(0, ap.name)
    line.setIcon(0, _badge(theme.warning, "!") if problem else _badge(colour, ""))
    line.setToolTip(0, plain_tip(problem or ap.name))
    patterns = ("{:.1f}", "{}", "{:.1f}", "{:.0%}")
    for at, (pattern, figure) in enumerate(zip(patterns, figures, strict=True), start=1):
        line.setText(at, "–" if figure is None else pattern.format(figure))
    line.setForeground(0, QColor(theme.warning if problem else theme.ink))
    line.setForeground(2, QColor(theme.muted if ap.channel is None else theme.ink))
    line.setForeground(4, QColor(theme.warning if (load or 0) > 1 else theme.ink))


@cache
def _badge(colour: str, mark: str) -> QIcon:
    disc = QPixmap(24, 24)
    disc.fill(Qt.GlobalColor.transparent)
    with QPainter(disc) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen("#8b95a5", 1))
        painter.setBrush(QColor(colour))
        radius_px = 11.5 if mark else 9.0
        painter.drawEllipse(QPointF(12, 12), radius_px, radius_px)
        text(painter, QRectF(disc.rect()), mark, current_theme().panel, 20, CENTRE, bold=True)
    badge = QIcon(disc)
    badge.addPixmap(disc, QIcon.Mode.Selected)
    return badge
