"""Opening, saving and recovering projects, and bringing in APs and backdrops."""

import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from venueplanner.core.assets import SAMPLE_PROJECTS
from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress
from venueplanner.drawing.backdrop_file import PICTURE_SUFFIXES, read_backdrop
from venueplanner.files.import_log import NeedsChoice
from venueplanner.files.project.file import PROJECT_SUFFIX, read_project, save_project
from venueplanner.files.project.model import Project
from venueplanner.gui import dialogs
from venueplanner.gui.plan.editor import PlanEditor
from venueplanner.gui.state.autosave import Autosave, orphans
from venueplanner.gui.state.preferences import remember_file
from venueplanner.gui.state.workspace import Workspace
from venueplanner.venue import edits
from venueplanner.venue.backdrop import Backdrop
from venueplanner.venue.model import Venue
from venueplanner.venue.selection import Selection

if TYPE_CHECKING:  # the window starts without the readers
    from venueplanner.files.layouts.importer import Imported
    from venueplanner.files.layouts.plan.frame import Frame

_TABLES = "*.csv *.tsv *.tab *.txt *.dat *.xlsx *.xlsm *.xls *.ods"
_JSON = "*.json *.geojson *.jsonl"
_LAYOUT_FILTER = (
    f"Venues and seat layouts ({_JSON} *.dxf *.svg *.svgz {_TABLES});;"
    f"Projects (*{PROJECT_SUFFIX});;Tables and charts ({_TABLES});;DXF drawings (*.dxf);;"
    f"SVG seat maps (*.svg *.svgz);;JSON and pretix plans ({_JSON});;All files (*)"
)
_AP_FILTER = f"Tables and projects ({_TABLES} {_JSON});;All files (*)"


class FileCommands:
    """A file is read in full before anything is replaced, so a bad one changes nothing."""

    def __init__(self, window: QWidget, workspace: Workspace, plan: PlanEditor) -> None:
        self._window, self._workspace, self._plan = window, workspace, plan
        self.autosave = Autosave(workspace)
        self._frame: Frame | None = None  # how the open layout was read; a file of APs may share it
        workspace.loaded.connect(lambda: setattr(self, "_frame", None))

    def new(self) -> None:
        if self.may_discard():
            self._workspace.jobs.cancel("open")
            self._workspace.load(Project())

    def choose_and_open(self, *, review: bool = False) -> None:
        if path := dialogs.file_to_open(self._window, "Open a venue", _LAYOUT_FILTER):
            self.open(path, review=review)

    def open(self, path: Path, *, review: bool = False) -> None:
        """A project, a layout of any kind, or a picture to draw over."""
        if path.suffix.lower() in set(PICTURE_SUFFIXES) - {".svg"}:  # which may hold seats
            self.open_backdrop(path)
        else:
            self._read(path, None, review, partial(self._show, path))

    def open_sample(self, name: str) -> None:
        def show(project: Project) -> None:
            if self.may_discard():  # with no path, so that saving never overwrites the sample
                self._workspace.load(project)

        self._workspace.jobs.start("open", lambda _: read_project(SAMPLE_PROJECTS[name]), show)

    def add_aps(self) -> None:
        workspace, into = self._workspace, self._workspace.venue

        def add(imported: "Imported") -> None:
            aps = imported.project.venue.aps[len(into.aps) :]
            workspace.edit("Add APs", lambda venue: edits.added(venue, *aps))
            workspace.said.emit(" ".join(imported.notes))

        if path := dialogs.file_to_open(self._window, "Add APs from a file", _AP_FILTER):
            self._read(path, into, False, add)

    def choose_backdrop(self) -> None:
        kinds = f"Plans ({' '.join('*' + suffix for suffix in PICTURE_SUFFIXES)})"
        if path := dialogs.file_to_open(self._window, "Put a plan underneath", kinds):
            self.open_backdrop(path)

    def open_backdrop(self, path: Path, page: int | None = None) -> None:
        left_m, bottom_m, right_m, top_m = self._plan.viewport.bounds_m
        width_m = min(right_m - left_m, 1.4 * (top_m - bottom_m))
        corner_m = ((left_m + right_m - width_m) / 2, top_m)

        def show(outcome: tuple[Backdrop, int]) -> None:
            backdrop, pages = outcome
            chosen = 1.0
            if pages > 1 and page is None:
                prompt = f"The PDF has {pages} pages. Which is the plan?"
                chosen = dialogs.ask_number(self._window, prompt, 1, 1, pages, 0) or 0
            if chosen > 1:
                self.open_backdrop(path, int(chosen))
            elif chosen:
                self._workspace.edit_project("Add backdrop", backdrop=backdrop)
                self._workspace.select(Selection())
                self._workspace.view(tool="scale backdrop")
                self._plan.fit()

        work = partial(read_backdrop, path, corner_m, width_m, page or 1)
        self._workspace.jobs.start("backdrop", lambda progress: work(), show)

    def save(self) -> bool:
        path = self._workspace.document.path
        return self._write(path) if path else self.save_as()

    def save_as(self) -> bool:
        stem, kinds = self._workspace.venue.name or "Venue", {PROJECT_SUFFIX: "Project"}
        path = dialogs.file_to_write(self._window, "Save the project", stem, kinds)
        return path is not None and self._write(path)

    def may_discard(self) -> bool:
        """Offers to save unsaved work, and says whether to go on."""
        if not self._workspace.document.modified:
            return True
        question = f"Save the changes to {self._workspace.venue.name or 'this venue'}?"
        answer = dialogs.ask(self._window, question, "Save", "Discard", "Cancel")
        return answer == "Discard" or (answer == "Save" and self.save())

    def offer_recovery(self) -> bool:
        """Says whether work from a window that did not close properly is now open."""
        recovered = False
        for copy in orphans():
            try:
                project = None if recovered else read_project(copy.file)
            except InputError as error:
                project = None
                self._workspace.said.emit(f"Unsaved work could not be recovered. {error}")
            if project:
                when = time.strftime("%d %b at %H:%M", time.localtime(copy.file.stat().st_mtime))
                question = (
                    f"Venue Planner did not close properly. Recover the unsaved work on "
                    f"{project.venue.name or 'an unnamed venue'}, from {when}?"
                )
                answer = dialogs.ask(self._window, question, "Recover", "Discard", "Later")
                if recovered := answer == "Recover":
                    self._workspace.load(project, copy.origin(), saved=False)
                    self.autosave.adopt(copy)
                    continue
                if answer == "Discard":
                    copy.discard()
            copy.lock.unlock()
        return recovered

    def _read(
        self, path: Path, into: Venue | None, review: bool, use: Callable[["Imported"], None]
    ) -> None:
        from venueplanner.files.layouts.importer import import_aps, import_layout
        from venueplanner.files.layouts.layout_file import LayoutFile

        frame, file = self._frame, LayoutFile(path)  # parsed once, for the dialog too

        def work(progress: Progress) -> "Imported | None":
            try:
                return (
                    import_layout(file)
                    if into is None
                    else import_aps(file, into, seat_frame=frame)
                )
            except NeedsChoice:
                return None

        def done(imported: "Imported | None") -> None:
            if imported is None or imported.needs_review or (review and imported.frame):
                from venueplanner.gui.importing.dialog import ImportDialog  # seldom needed

                dialog = ImportDialog(file, self._window, into=into, seat_frame=frame)
                imported = dialog.imported if dialog.exec() else None
                if dialog.as_backdrop:
                    self.open_backdrop(path)
                dialog.deleteLater()
            if imported is not None:
                use(imported)

        self._workspace.jobs.start("open", work, done)

    def _show(self, path: Path, imported: "Imported") -> None:
        if self.may_discard():
            is_project = imported.findings.form == "project"
            self._workspace.load(imported.project, path if is_project else None)
            self._workspace.said.emit(" ".join(imported.notes) * (not imported.needs_review))
            self._frame = imported.frame
            remember_file(path)

    def _write(self, path: Path) -> bool:
        document = self._workspace.document
        try:
            save_project(document.settled.project, path)
        except InputError as error:
            dialogs.show_error(self._window, error)
            return False
        document.mark_saved(path)
        self.autosave.write()
        remember_file(path)
        return True
