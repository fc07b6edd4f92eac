"""The actions behind menus and toolbars, kept enabled and ticked as the workspace changes."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.widgets.basic import plain_tip
from venueplanner.gui.widgets.form import finish_typing
from venueplanner.gui.widgets.icons import icon

Test = Callable[[], object]


class ActionSet(QObject):
    """`by_name` is keyed by each entry's text, unless it is given a name of its own."""

    def __init__(self, workspace: Workspace, end_gesture: Callable[[], object]) -> None:
        super().__init__(workspace)
        self._workspace, self._end_gesture = workspace, end_gesture
        self.by_name: dict[str, QAction] = {}
        self._enabled: list[tuple[QAction, Test]] = []
        self._checked: list[tuple[QAction, Test]] = []
        workspace.changed.connect(self.refresh)

    def add(
        self, menu: QMenu, text: str, tip: str, run: Callable[[], object], keys: str = "",
        glyph: str = "", *, enabled: Test | None = None, checked: Test | None = None,
        name: str = "", ends_gesture: bool = True,
    ) -> None:  # fmt: skip
        def trigger() -> None:
            finish_typing()
            if ends_gesture:
                self._end_gesture()
            run()
            self.refresh()

        action = self.by_name[name or text.rstrip("…")] = menu.addAction(text)
        action.setShortcuts([QKeySequence(key) for key in keys.split()])
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(plain_tip(f"{tip} ({shortcut})" if keys else tip))
        action.setCheckable(checked is not None)
        action.triggered.connect(trigger)
        if glyph:
            action.setIcon(icon(glyph))
        self._enabled += [(action, enabled)] if enabled else []
        self._checked += [(action, checked)] if checked else []

    def refresh(self) -> None:
        document = self._workspace.document
        if document.in_gesture:  # keeps a drag light
            return
        for action, test in self._checked:
            action.setChecked(bool(test()))
        for action, test in self._enabled:
            action.setEnabled(bool(test()))
        self.by_name["Undo"].setText(f"Undo {document.undo_label}".strip())
        self.by_name["Redo"].setText(f"Redo {document.redo_label}".strip())
