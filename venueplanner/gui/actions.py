"""The actions behind menus and toolbars, kept enabled and ticked as the workspace changes."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from venueplanner.gui.plan.seat_maps import is_available, shown_map
from venueplanner.gui.state.viewing import MAPS
from venueplanner.gui.state.workspace import Workspace
from venueplanner.gui.tools.catalogue import TOOLS
from venueplanner.gui.widgets.basic import plain_tip
from venueplanner.gui.widgets.form import finish_typing
from venueplanner.gui.widgets.icons import icon

Test = Callable[[], object]

# In the order of their shortcuts, from Ctrl+1.
_MAPS_WITH_KEYS = ("any", "one", "best", "power", "phy", "floor", "run", "satisfied", "throughput")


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

    def add_switch(
        self, menu: QMenu, field: str, text: str, tip: str, *keys_and_glyph: str
    ) -> None:
        """For a field of Viewing that is on or off."""

        def is_on() -> bool:
            return bool(getattr(self._workspace.viewing, field))

        def flip() -> None:
            self._workspace.view(**{field: not is_on()})

        self.add(menu, text, tip, flip, *keys_and_glyph, checked=is_on)

    def add_tools(self, menu: QMenu, names: list[str]) -> None:
        space = self._workspace
        for name in names:
            tool = TOOLS[name]
            self.add(
                menu, tool.label, tool.hint, partial(space.view, tool=name), tool.key, tool.icon,
                name=name, checked=partial(self._is_tool, name),
                enabled=(lambda: space.project.backdrop) if "backdrop" in name else None,
            )  # fmt: skip

    def add_maps(self, menu: QMenu, step: str) -> None:
        menu.addSection("Colour by")
        for name, entry in MAPS.items():
            if entry.step == step:
                keys = f"Ctrl+{_MAPS_WITH_KEYS.index(name) + 1}" if name in _MAPS_WITH_KEYS else ""
                self.add(
                    menu, entry.label, entry.tip, partial(self._workspace.view, map=name), keys,
                    enabled=partial(is_available, self._workspace, name),
                    checked=partial(self._is_map, name),
                )  # fmt: skip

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

    def _is_tool(self, name: str) -> bool:
        return self._workspace.viewing.tool == name

    def _is_map(self, name: str) -> bool:
        return shown_map(self._workspace) == name
