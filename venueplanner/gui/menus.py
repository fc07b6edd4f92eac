"""Every command, with its tooltip and shortcut. After View, the menus follow the order of work."""

from functools import partial

from PySide6.QtWidgets import QMainWindow, QMenu, QMenuBar

from venueplanner.core.assets import SAMPLE_PROJECTS
from venueplanner.drawing.colours import DARK
from venueplanner.gui import dialogs, help_texts
from venueplanner.gui.actions import ActionSet
from venueplanner.gui.commands import editing, exports, rooms
from venueplanner.gui.commands.files import FileCommands
from venueplanner.gui.docks import Panels
from venueplanner.gui.panels.placement_goals import FEWEST, REAIM
from venueplanner.gui.plan.level_switch import step_level
from venueplanner.gui.space.views import MODES, Views
from venueplanner.gui.state.preferences import recent_files
from venueplanner.gui.theme import current_theme, toggle_theme
from venueplanner.gui.tools.catalogue import TOOLS
from venueplanner.venue.levels import levels_of
from venueplanner.venue.selection import whole_rows, whole_sections

_MODES = (("plan", "Plan", "F2"), ("3d", "3D view", "F3"), ("both", "Plan and 3D", "F4"))


class Menus:
    def __init__(
        self, window: QMainWindow, views: Views, files: FileCommands, panels: Panels
    ) -> None:
        self._window, self._workspace = window, views.plan.workspace
        self._views, self._files, self._panels = views, files, panels
        self._set = ActionSet(self._workspace, views.cancel_gesture)
        self.actions = self._set.by_name
        for title, fill in (
            ("&File", self._file), ("&Edit", self._edit), ("&View", self._view),
            ("Ve&nue", self._venue), ("&APs", self._aps), ("&Coverage", self._coverage),
            ("Ca&pacity", self._capacity), ("A&llocation", self._allocation),
            ("&Report", self._report), ("&Help", self._help),
        ):  # fmt: skip
            fill(self._submenu(window.menuBar(), title))
        views.mode_changed.connect(self._set.refresh)
        self._set.refresh()

    # fmt: off
    def _file(self, menu: QMenu) -> None:
        add, files = partial(self._set.add, menu), self._files
        add("New", "Start an empty venue.", files.new, "Ctrl+N", "file-outline")
        add("Open…", "Open a project or a seat layout.", files.choose_and_open, "Ctrl+O",
            "folder-open-outline")
        recent, samples = self._submenu(menu, "Open recent"), self._submenu(menu, "Open a sample")
        recent.aboutToShow.connect(partial(self._list_recent, recent))
        for name in SAMPLE_PROJECTS:
            self._set.add(samples, name, "Open this sample.", partial(files.open_sample, name))
        add("Import with options…", "Open a layout, and check how it is read.",
            partial(files.choose_and_open, review=True), "Ctrl+I")
        menu.addSeparator()
        add("Save", "Save the project.", files.save, "Ctrl+S", "content-save-outline")
        add("Save as…", "Save the project under a new name.", files.save_as, "Ctrl+Shift+S")
        add("Clear results", "Drop the last run, study and placement from the project.",
            self._workspace.clear_results)
        menu.addSeparator()
        add("Quit", "Close the window.", self._window.close, "Ctrl+Q")

    def _edit(self, menu: QMenu) -> None:
        add, space, views = partial(self._set.add, menu), self._workspace, self._views
        on_any = partial(add, enabled=lambda: space.selection)
        on_seats = partial(add, enabled=lambda: len(space.selection.seats))
        add("Undo", "Undo the last edit.", space.document.undo, "Ctrl+Z", "undo",
            enabled=lambda: space.document.undo_label)
        add("Redo", "Redo it.", space.document.redo, "Ctrl+Shift+Z Ctrl+Y", "redo",
            enabled=lambda: space.document.redo_label)
        menu.addSeparator()
        add("Select all", "Select all that is shown.",
            partial(editing.select_all, space), "Ctrl+A")
        on_seats("Select whole rows", "Widen the selection to its rows.",
                 partial(editing.widen, space, whole_rows), "Shift+R")
        on_seats("Select whole sections", "Widen the selection to its sections.",
                 partial(editing.widen, space, whole_sections), "Shift+S")
        add("Cancel", "Drop the gesture, the tool or the selection.", views.escape, "Esc",
            ends_gesture=False)
        menu.addSeparator()
        on_any("Duplicate", "Put a copy beside the selection.",
               partial(editing.duplicate, space), "Ctrl+D", "content-copy")
        on_any("Mirror a copy across the stage", "Make the other side of a symmetric hall.",
               partial(editing.mirror_copy, space), "Ctrl+Shift+D")
        on_any("Mirror left to right", "Flip the selection in place.",
               partial(editing.mirror, space, 0), "Shift+H", "flip-horizontal")
        on_any("Mirror top to bottom", "Flip the selection in place.",
               partial(editing.mirror, space, 1), "Shift+V", "flip-vertical")
        on_any("Rotate…", "Rotate the selection by an exact angle.",
               partial(editing.rotate, views.plan), "Ctrl+T", "rotate-left")
        on_any("Delete", "Delete the selection.", partial(editing.delete, space), "Del Backspace",
               "trash-can-outline")
        menu.addSeparator()
        add("View from this AP", "See what the selected AP sees.", views.look_from_selection,
            glyph="eye-outline", enabled=lambda: views.can_look_from_ap)
        add("View from this seat", "See the crowd and the APs from the selected seat's device.",
            views.look_from_selection, glyph="eye-outline",
            enabled=lambda: views.can_look_from_seat)

    def _view(self, menu: QMenu) -> None:
        add, space, views = partial(self._set.add, menu), self._workspace, self._views
        for mode, text, key in _MODES:
            add(text, MODES[mode][1], partial(views.set_mode, mode), key,
                checked=partial(self._is_mode, mode))
        menu.addSeparator()
        add("Zoom in", "Zoom in.", partial(views.zoom, 1.5), "Ctrl++ Ctrl+=",
            "magnify-plus-outline")
        add("Zoom out", "Zoom out.", partial(views.zoom, 1 / 1.5), "Ctrl+-",
            "magnify-minus-outline")
        add("Fit", "Show the whole venue.", views.fit, "Ctrl+0", "fit-to-screen-outline")
        add("Zoom to selection", "Show what is selected.", views.fit_selection, "Z",
            enabled=lambda: space.selection)
        add("Next level", "Work on the next level up, and then on all.", partial(step_level, space),
            "Shift+L", "layers-outline", enabled=lambda: levels_of(space.venue.seats))
        menu.addSeparator()
        switch = partial(self._set.add_switch, menu)
        switch("shadows", "Shadows", "Show the selected AP's shadows at device height.",
               "D", "box-shadow")
        switch("snap", "Snap to grid", "Snap to the visible grid, which is finer when you zoom in.",
               "G", "magnet")
        switch("fit_colours", "Fit colours to the data",
               "Spread the colours over the figures that occur, not over all that could.")
        menu.addSeparator()
        self._set.add_tools(menu, _tools_in("Select"))
        menu.addSeparator()
        menu.addActions([dock.toggleViewAction() for dock in self._panels.docks])
        add("Reset panels", "Put the panels back in their first places.", self._panels.reset_docks)
        add("Dark theme", "Switch between light and dark.", toggle_theme,
            checked=lambda: current_theme() is DARK)

    def _venue(self, menu: QMenu) -> None:
        add, space = partial(self._set.add, menu), self._workspace
        for title, group in (("Draw seats", "Seats"), ("Draw structure", "Structure")):
            self._set.add_tools(self._submenu(menu, title), _tools_in(group))
        self._set.add_tools(menu, _tools_in("Arrange"))
        menu.addSeparator()
        add("Rake", "Raise the selected seats, or all, row by row from the stage.",
            self._panels.inspector.rake, "Ctrl+K", "stairs", enabled=lambda: len(space.venue.seats))
        add("Put a floor under seats",
            "Slabs under the selected seats, or all that are shown, that follow their rake.",
            partial(rooms.put_floor, space), "Ctrl+L", "floor-plan",
            enabled=lambda: len(space.venue.seats))
        add("Fit a room round the seats", "Walls and a ceiling, which block and reflect.",
            partial(rooms.fit_room, space), "Ctrl+Shift+O", "home-outline",
            enabled=lambda: len(space.venue.seats))
        self._set.add_maps(menu, "Venue")
        menu.addSeparator()
        add("Add a backdrop…", "Put a PNG, JPEG, SVG or PDF plan underneath.",
            self._files.choose_backdrop, "Ctrl+B", "image-outline")
        self._set.add_tools(menu, ["scale backdrop", "move backdrop"])

    def _aps(self, menu: QMenu) -> None:
        add, panels = partial(self._set.add, menu), self._panels
        self._set.add_tools(menu, ["ap", "aim"])
        add("Aim automatically", "Let the selected APs turn to the seats that are near.",
            partial(editing.aim_automatically, self._workspace), "Shift+I",
            enabled=lambda: self._workspace.selection.aps)
        self._set.add_switch(
            menu, "all_footprints", "Footprints of all APs",
            "Outline where each panel is 3 dB down. A selected AP always shows its own.")
        add("Add APs from a file…", "Add the APs that a table lists.", self._files.add_aps)
        mounts = self._submenu(menu, "Draw where APs may hang")
        self._set.add_tools(mounts, _tools_in("Where APs may hang"))
        menu.addSeparator()
        add("Place APs…", "Find how many APs it takes, and where they should hang.",
            lambda: panels.show_results(panels.placement), "Ctrl+P", "auto-fix")
        add("Where would one more AP help?", "Map the gain of one more AP.",
            lambda: panels.show_results(panels.placement).map_gains())
        self._set.add_maps(menu, "APs")

    def _coverage(self, menu: QMenu) -> None:
        self._set.add(menu, "Worst seats", "List the seats that least often see an AP.",
                      partial(self._panels.show_step, self._panels.coverage))
        self._set.add_maps(menu, "Coverage")

    def _capacity(self, menu: QMenu) -> None:
        add, panels = partial(self._set.add, menu), self._panels
        add("Full house", "State the requirement, and see whether it is met.",
            lambda: panels.show_step(panels.capacity), "Ctrl+U", "account-group-outline")
        add("Design for the requirement",
            "Find the fewest APs that meet it, with their aims and channels.",
            lambda: panels.show_results(panels.placement).start(FEWEST))
        add("Re-aim the APs", "Find the best aims for the APs where they hang.",
            lambda: panels.show_results(panels.placement).start(REAIM),
            enabled=lambda: self._workspace.venue.aps)
        self._set.add_maps(menu, "Capacity")

    def _allocation(self, menu: QMenu) -> None:
        add, panels = partial(self._set.add, menu), self._panels
        add("Run", "Allocate APs, beams and power for one snapshot, by MWCS, SA and DC or another "
            "method.", lambda: panels.show_results(panels.allocation).start(),
            "Ctrl+R F5", "play")
        add("Compare methods", "Run several methods on one snapshot.",
            lambda: panels.show_results(panels.comparison).start())
        add("Study…", "Set up many snapshots, with a sweep.",
            lambda: panels.show_results(panels.study))
        add("Stop", "Cancel the runs, studies and placements in progress.", panels.stop, "Ctrl+.")
        self._set.add_maps(menu, "Allocation")

    def _report(self, menu: QMenu) -> None:
        add, window, space = partial(self._set.add, menu), self._window, self._workspace
        add("Export report…", "Write a PDF, XLSX, CSV or JSON report.",
            partial(exports.export_report, window, space), "Ctrl+E", "file-chart-outline")
        menu.addSeparator()
        add("Export view…", "Save the view as it looks now, as PNG or SVG.",
            partial(exports.export_view, self._views, space), "Ctrl+Shift+E")
        add("Export seats and APs…", "Write the venue CSV.",
            partial(exports.export_layout, window, space))

    def _help(self, menu: QMenu) -> None:
        add, tell = partial(self._set.add, menu), partial(dialogs.tell, self._window)
        add("Mouse and keys", "How to get around.", partial(tell, help_texts.CONTROLS), "F1")
        add("About", "The version, method and limits.", partial(tell, help_texts.ABOUT))
    # fmt: on

    def _submenu(self, parent: QMenu | QMenuBar, title: str) -> QMenu:
        menu = QMenu(title, self._window, toolTipsVisible=True)
        parent.addMenu(menu)
        return menu

    def _is_mode(self, mode: str) -> bool:
        return self._views.mode == mode

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in recent_files():
            action = menu.addAction(str(path).replace("&", "&&"))
            action.triggered.connect(lambda checked=False, path=path: self._files.open(path))
        if menu.isEmpty():
            menu.addAction("Nothing yet").setEnabled(False)


def _tools_in(group: str) -> list[str]:
    return [name for name, tool in TOOLS.items() if tool.group == group]
