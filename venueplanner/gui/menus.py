"""Every command, with its menu entry, tooltip and shortcut."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QMenuBar

from venueplanner.core.assets import SAMPLES
from venueplanner.drawing.colours import DARK
from venueplanner.gui import dialogs, help_texts
from venueplanner.gui.commands import editing, exports
from venueplanner.gui.commands.files import FileCommands
from venueplanner.gui.docks import Panels
from venueplanner.gui.plan.editor import PlanEditor
from venueplanner.gui.plan.scenes import is_available, shown_map
from venueplanner.gui.state.preferences import recent_files
from venueplanner.gui.state.viewing import MAPS
from venueplanner.gui.theme import current_theme, toggle_theme
from venueplanner.gui.tools.catalogue import TOOLS
from venueplanner.gui.widgets.basic import plain_tip
from venueplanner.gui.widgets.form import finish_typing
from venueplanner.gui.widgets.icons import icon
from venueplanner.venue.selection import everything, whole_rows, whole_sections

Test = Callable[[], object]


class Menus(QObject):
    """`actions` is keyed by each entry's text, or by the name of a tool."""

    def __init__(
        self, window: QMainWindow, plan: PlanEditor, files: FileCommands, panels: Panels
    ) -> None:
        super().__init__(window)
        self._window, self._workspace = window, plan.workspace
        self._plan, self._files, self._panels = plan, files, panels
        self.actions: dict[str, QAction] = {}
        self._enabled: list[tuple[QAction, Test]] = []
        self._checked: list[tuple[QAction, Test]] = []
        for title, fill in (
            ("&File", self._file), ("&Edit", self._edit), ("&Tools", self._tools),
            ("&View", self._view), ("&Run", self._run), ("&Help", self._help),
        ):  # fmt: skip
            self._menu = self._submenu(self._window.menuBar(), title)
            fill()
        self._workspace.changed.connect(self._refresh)
        self._refresh()

    def _submenu(self, parent: QMenu | QMenuBar, title: str) -> QMenu:
        menu = QMenu(title, self._window, toolTipsVisible=True)
        parent.addMenu(menu)
        return menu

    def _add(
        self, text: str, tip: str, run: Callable[[], object], keys: str = "", glyph: str = "", *,
        enabled: Test | None = None, checked: Test | None = None, name: str = "",
    ) -> None:  # fmt: skip
        def trigger() -> None:
            finish_typing()
            if text != "Cancel":
                self._plan.cancel_gesture()
            run()
            self._refresh()

        action = self.actions[name or text.rstrip("…")] = self._menu.addAction(text)
        action.setShortcuts([QKeySequence(key) for key in keys.split()])
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(plain_tip(f"{tip} ({shortcut})" if keys else tip))
        action.setCheckable(checked is not None)
        action.triggered.connect(trigger)
        if glyph:
            action.setIcon(icon(glyph))
        self._enabled += [(action, enabled)] if enabled else []
        self._checked += [(action, checked)] if checked else []

    def _refresh(self) -> None:
        document = self._workspace.document
        for action, test in self._checked:
            action.setChecked(bool(test()))
        if document.in_gesture:  # keeps a drag light
            return
        for action, test in self._enabled:
            action.setEnabled(bool(test()))
        self.actions["Undo"].setText(f"Undo {document.undo_label}".strip())
        self.actions["Redo"].setText(f"Redo {document.redo_label}".strip())

    # fmt: off
    def _file(self) -> None:
        add, window, files, menu = self._add, self._window, self._files, self._menu
        add("New", "Start an empty venue.", files.new, "Ctrl+N", "file-outline")
        add("Open…", "Open a project or a seat layout.", files.choose_and_open, "Ctrl+O",
            "folder-open-outline")
        recent = self._submenu(menu, "Open recent")
        recent.aboutToShow.connect(partial(self._list_recent, recent))
        self._menu = self._submenu(menu, "Open a sample")
        for name in SAMPLES:
            add(name, "Open this sample.", partial(files.open_sample, name))
        self._menu = menu
        add("Import with options…", "Open a layout, and check how it is read.",
            partial(files.choose_and_open, review=True), "Ctrl+I")
        add("Add APs from a file…", "Add the APs that a table lists.", files.add_aps)
        add("Add a backdrop…", "Put a PNG, JPEG, SVG or PDF plan underneath.",
            files.choose_backdrop, "Ctrl+B", "image-outline")
        menu.addSeparator()
        add("Save", "Save the project.", files.save, "Ctrl+S", "content-save-outline")
        add("Save as…", "Save the project under a new name.", files.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        add("Export report…", "Write a PDF, XLSX, CSV or JSON report.",
            partial(exports.export_report, window, self._workspace), "Ctrl+E", "file-chart-outline")
        add("Export view…", "Save the plan as it looks now, as PNG or SVG.",
            partial(exports.export_view, self._plan, self._workspace), "Ctrl+Shift+E")
        add("Export seats and APs…", "Write the venue CSV.",
            partial(exports.export_layout, window, self._workspace))
        menu.addSeparator()
        add("Quit", "Close the window.", window.close, "Ctrl+Q")

    def _edit(self) -> None:
        add, space, plan = self._add, self._workspace, self._plan
        on_any = partial(add, enabled=lambda: space.selection)
        on_seats = partial(add, enabled=lambda: len(space.selection.seats))
        add("Undo", "Undo the last edit.", space.document.undo, "Ctrl+Z", "undo",
            enabled=lambda: space.document.undo_label)
        add("Redo", "Redo it.", space.document.redo, "Ctrl+Shift+Z Ctrl+Y", "redo",
            enabled=lambda: space.document.redo_label)
        self._menu.addSeparator()
        add("Select all", "Select all that is shown.",
            lambda: space.select(everything(space.venue)), "Ctrl+A")
        on_seats("Select whole rows", "Widen the selection to its rows.",
                 partial(editing.widen, space, whole_rows), "Shift+R")
        on_seats("Select whole sections", "Widen the selection to its sections.",
                 partial(editing.widen, space, whole_sections), "Shift+S")
        add("Cancel", "Drop the gesture, the tool or the selection.", plan.escape, "Esc")
        self._menu.addSeparator()
        on_any("Duplicate", "Put a copy beside the selection.",
               partial(editing.duplicate, space), "Ctrl+D", "content-copy")
        on_any("Mirror a copy across the stage", "Make the other side of a symmetric hall.",
               partial(editing.mirror_copy, space), "Ctrl+Shift+D")
        on_any("Mirror left to right", "Flip the selection in place.",
               partial(editing.mirror, space, 0), "Shift+H", "flip-horizontal")
        on_any("Mirror top to bottom", "Flip the selection in place.",
               partial(editing.mirror, space, 1), "Shift+V", "flip-vertical")
        on_any("Rotate…", "Rotate the selection by an exact angle.",
               partial(editing.rotate, plan), "Ctrl+T", "rotate-left")
        add("Rake", "Raise the selected seats, or all, row by row from the stage.",
            self._panels.inspector.rake, "Ctrl+K", "stairs", enabled=lambda: len(space.venue.seats))
        on_any("Delete", "Delete the selection.", partial(editing.delete, space), "Del Backspace",
               "trash-can-outline")
        self.edit_menu = self._menu

    def _tools(self) -> None:
        space, group = self._workspace, "Select"
        for name, entry in TOOLS.items():
            if entry.group != group:
                group = entry.group
                self._menu.addSeparator()
            self._add(entry.label, entry.hint, partial(space.view, tool=name), entry.key,
                      entry.icon, name=name, checked=partial(self._is_tool, name),
                      enabled=(lambda: space.project.backdrop) if "backdrop" in name else None)

    def _view(self) -> None:
        add, space, plan = self._add, self._workspace, self._plan
        for number, (name, (text, tip)) in enumerate(MAPS.items(), start=1):
            add(text, tip, partial(space.view, map=name), f"Ctrl+{number}" * (number < 10),
                enabled=partial(is_available, space, name), checked=partial(self._is_map, name))
        self._menu.addSeparator()
        add("Shadows", "Show the shadows that the selected AP casts at device height.",
            lambda: space.view(shadows=not space.viewing.shadows), "D", "box-shadow",
            checked=lambda: space.viewing.shadows)
        add("Snap to grid", "Snap to the visible grid, which is finer when you zoom in.",
            lambda: space.view(snap=not space.viewing.snap), "G", "magnet",
            checked=lambda: space.viewing.snap)
        self._menu.addSeparator()
        add("Zoom in", "Zoom in.", partial(plan.zoom, 1.5), "Ctrl++ Ctrl+=", "magnify-plus-outline")
        add("Zoom out", "Zoom out.", partial(plan.zoom, 1 / 1.5), "Ctrl+-", "magnify-minus-outline")
        add("Fit", "Show the whole venue.", plan.fit, "Ctrl+0", "fit-to-screen-outline")
        add("Zoom to selection", "Show what is selected.",
            lambda: plan.fit(space.selection.points_m(space.venue)), "Z",
            enabled=lambda: space.selection)
        self._menu.addSeparator()
        self._menu.addActions([dock.toggleViewAction() for dock in self._panels.docks])
        add("Reset panels", "Put the panels back in their first places.", self._panels.reset_docks)
        add("Dark theme", "Switch between light and dark.", toggle_theme,
            checked=lambda: current_theme() is DARK)

    def _run(self) -> None:
        add, panels = self._add, self._panels
        add("Run", "Allocate APs, beams and power for one snapshot.",
            partial(panels.show_results, panels.allocation, panels.allocation.start), "Ctrl+R F5",
            "play")
        add("Compare methods", "Run several methods on one snapshot.",
            partial(panels.show_results, panels.comparison, panels.comparison.start))
        add("Study…", "Set up many snapshots, with a sweep.",
            partial(panels.show_results, panels.study))
        add("Place APs…", "Find the best AP positions.",
            partial(panels.show_results, panels.placement), "Ctrl+P", "auto-fix")
        add("Where would one more AP help?", "Map the gain of one more AP.",
            partial(panels.show_results, panels.placement, panels.placement.map_gains))
        self._menu.addSeparator()
        add("Stop", "Cancel the runs, studies and placements in progress.", panels.stop, "Ctrl+.")
        add("Clear results", "Drop the last run, study and placement from the project.",
            self._workspace.clear_results)

    def _help(self) -> None:
        tell = partial(dialogs.tell, self._window)
        self._add("Mouse and keys", "How to get around.", partial(tell, help_texts.CONTROLS), "F1")
        self._add("About", "The version, method and limits.", partial(tell, help_texts.ABOUT))
    # fmt: on

    def _is_tool(self, name: str) -> bool:
        return self._workspace.viewing.tool == name

    def _is_map(self, name: str) -> bool:
        return shown_map(self._workspace) == name

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in recent_files():
            action = menu.addAction(str(path).replace("&", "&&"))
            action.triggered.connect(lambda checked=False, path=path: self._files.open(path))
        if menu.isEmpty():
            menu.addAction("Nothing yet").setEnabled(False)
