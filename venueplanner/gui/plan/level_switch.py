"""The switch on the plan that chooses a level. It is there only when seats lie over others."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QListWidget, QWidget

from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import plain_tip
from venueplanner.venue.level_parts import off_level
from venueplanner.venue.levels import levels_of
from venueplanner.venue.selection import Selection

_ALL = "All levels"
_MOST_ROWS, _WIDEST_PX = 6, 130
_LEFT_PX, _OVER_SCALE_BAR_PX = 8, 42


def show_level(workspace: Workspace, number: int | None) -> None:
    """What turns faint leaves the selection, so that nothing out of sight is edited."""
    workspace.view(level=number)
    if number is not None:
        level = levels_of(workspace.venue.seats)[number]
        workspace.select(workspace.selection - off_level(workspace.venue, level, None))


def step_level(workspace: Workspace) -> None:
    """To the next level up, then to all of them, and round again."""
    choices = [*range(len(levels_of(workspace.venue.seats))), None]
    now = choices.index(workspace.viewing.level) if workspace.viewing.level in choices else -1
    show_level(workspace, choices[(now + 1) % len(choices)])


def show_level_of(workspace: Workspace, things: Selection) -> None:
    """Change level if any of these would be faint."""
    venue, number = workspace.venue, workspace.viewing.level
    levels = () if number is None else levels_of(venue.seats)
    if number is None or number >= len(levels):
        return
    clear = [things - off_level(venue, level, None) == things for level in levels]
    if not clear[number]:
        workspace.view(level=clear.index(True) if any(clear) else None)


class LevelSwitch(QListWidget):
    """The highest level is at the top, as on a lift's buttons."""

    def __init__(self, workspace: Workspace, plan: QWidget) -> None:
        super().__init__(plan)
        self._workspace, self._host = workspace, plan
        self._names: list[str] = []
        self.setAccessibleName("Level")
        self.setToolTip(plain_tip("Work on one level. The others turn faint, and still block."))
        self.setStyleSheet("QListWidget { border-radius: 5px; } ::item { padding: 2px 6px; }")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.hide()
        self.currentRowChanged.connect(self._choose)
        workspace.changed.connect(self._refresh)
        workspace.loaded.connect(self._start_low)
        plan.installEventFilter(self)

    def float_over(self, host: QWidget) -> None:
        """Over a widget that holds the plan, so that it stays while the plan is hidden."""
        shown, self._host = not self.isHidden(), host
        self.setParent(host)
        host.installEventFilter(self)
        self.setVisible(shown)
        self._place()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if watched is self.parent() and event.type() == QEvent.Type.Resize:
            self._place()
        return super().eventFilter(watched, event)

    def _start_low(self) -> None:
        """Levels that are shown together cannot be read."""
        if levels_of(self._workspace.venue.seats):
            self._workspace.view(level=0)

    def _choose(self, row: int) -> None:
        show_level(self._workspace, len(self._names) - 1 - row if row else None)

    def _refresh(self) -> None:
        if self._workspace.document.in_gesture:
            return
        levels, number = levels_of(self._workspace.venue.seats), self._workspace.viewing.level
        self.blockSignals(True)
        if (names := [_ALL, *(level.name for level in reversed(levels))]) != self._names:
            self._names = names
            self.clear()
            self.addItems(names)
            self.setVisible(bool(levels))
            self._place()
        self.setCurrentRow(0 if number is None or number >= len(levels) else len(levels) - number)
        self.blockSignals(False)

    def _place(self) -> None:
        self.ensurePolished()
        border_px = 2 * self.frameWidth()
        height_px = self.sizeHintForRow(0) * min(self.count(), _MOST_ROWS) + border_px
        width_px = min(self.sizeHintForColumn(0), _WIDEST_PX) + border_px + 10
        top_px = self._host.height() - _OVER_SCALE_BAR_PX - height_px
        self.setGeometry(_LEFT_PX, top_px, width_px, height_px)
