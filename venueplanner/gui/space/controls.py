"""The buttons that move the 3D view's camera."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QMenu, QToolButton

from venueplanner.drawing.space.cameras import VIEWS
from venueplanner.gui.space.editor import SpaceEditor
from venueplanner.gui.space.standpoint import is_standpoint
from venueplanner.gui.space.strip import MARGIN_PX, Strip
from venueplanner.gui.theme import current_theme
from venueplanner.gui.widgets.basic import label

_WIDE_PX, _NARROW_PX = 660, 350  # under these, some of the buttons are only in the menu
_INSIDE = {
    "ap": ("From AP", "See what the selected AP sees."),
    "seat": ("From seat", "See the crowd and the APs from the selected seat's device."),
}
_STYLES = {
    "cut_away": (
        "Cut the room away",
        "Leave out the ceiling, and the walls that would hide seats.",
    ),
    "cylinders": ("Bodies as modelled", "Draw each person as the cylinder that blocks links."),
}


class CameraControls(QObject):
    """The standard views, the views from inside, and a line on what the mouse does."""

    def __init__(self, space: SpaceEditor) -> None:
        super().__init__(space)
        self._space, self.strip = space, Strip(space)
        self.menu = QMenu(space, toolTipsVisible=True)
        more = self.strip.add("View", "Standard views, and how things are drawn.", None, "menu")
        more.setMenu(self.menu)
        more.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.buttons = {}
        for name, view in VIEWS.items():
            show = partial(space.show_standard, name)
            self.buttons[name] = self.strip.add(view.label, view.tip, show)
            self.menu.addAction(view.label, show).setToolTip(view.tip)
        for name, (words, tip) in _INSIDE.items():
            toggle = partial(self._toggle_inside, name)
            self.buttons[name] = self.strip.add(words, tip, toggle)
            self.menu.addAction(words, toggle).setToolTip(tip)
        self.menu.addSeparator()
        for name, (words, tip) in _STYLES.items():
            action = self.menu.addAction(words)
            action.setToolTip(tip)
            action.setCheckable(True)
            action.setChecked(getattr(space.look_style, name))
            action.toggled.connect(lambda on, name=name: space.set_style(**{name: on}))
        self.hint = label(role="hint", wrap=False)
        self.hint.setParent(space)
        self.hint.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        space.installEventFilter(self)
        space.moved.connect(self._refresh)
        space.workspace.changed.connect(self._refresh)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Show, QEvent.Type.PaletteChange):
            for name, button in self.buttons.items():
                button.setVisible(
                    self._space.width() >= (_WIDE_PX if name in VIEWS else _NARROW_PX)
                )
            theme = current_theme()
            self.hint.setStyleSheet(
                f"background: {theme.canvas}; border-radius: 4px; padding: 1px 4px; font-size: 11px"
            )
            self._refresh()
        return False

    def _inside(self) -> str:
        standpoint = self._space.standpoint
        return "" if standpoint is None else "ap" if standpoint.thing.aps else "seat"

    def _toggle_inside(self, name: str) -> None:
        space, chosen = self._space, self._space.workspace.selection
        fits = is_standpoint(chosen) and bool(chosen.aps) == (name == "ap")
        if fits and not (space.standpoint and space.standpoint.thing == chosen):
            space.look_from(chosen)
        elif self._inside() == name:
            space.step_out()
        else:
            space.workspace.said.emit(f"Click {'an AP' if name == 'ap' else 'a seat'} first.")
        self._refresh()

    def _refresh(self) -> None:
        space = self._space
        if not space.isVisible():
            return
        for name, button in self.buttons.items():
            button.setChecked(name in (space.standard, self._inside()))
        if space.standpoint:
            words = f"From {space.standpoint.name(space.scene)}. Drag to look round; Esc goes back."
        elif space.workspace.selection.aps:
            words = "Drag the AP to move it, and its handles to raise or aim it."
        else:
            words = "Drag to orbit, right-drag to pan, scroll to zoom."
        room_px = space.width() - 3 * MARGIN_PX
        self.hint.setText(
            self.hint.fontMetrics().elidedText(words, Qt.TextElideMode.ElideMiddle, room_px)
        )
        self.hint.adjustSize()
        top_px = space.height() - MARGIN_PX - self.strip.sizeHint().height()
        self.strip.move(MARGIN_PX, top_px)
        self.hint.move(
            space.width() - MARGIN_PX - self.hint.width(), top_px - self.hint.height() - 3
        )
