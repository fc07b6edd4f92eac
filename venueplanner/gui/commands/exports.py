"""Writing reports, tables and pictures from the window. Nothing stale is ever written."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from venueplanner.allocation.result import Run
from venueplanner.core.atomic import write_bytes
from venueplanner.core.chart import Chart
from venueplanner.core.progress import Progress
from venueplanner.core.report_options import ReportOptions
from venueplanner.drawing.chart import save_chart_png
from venueplanner.drawing.pictures import save_picture
from venueplanner.drawing.typeset import missing_font_notes, venue_labels
from venueplanner.files.project.model import Project
from venueplanner.files.venue_csv import write_venue_csv
from venueplanner.gui import dialogs
from venueplanner.gui.plan.study_maps import current_study
from venueplanner.gui.space.views import Views
from venueplanner.gui.state.workspace import Workspace
from venueplanner.report.study_views import views_of
from venueplanner.report.table import table_csv

_TABLES = {".csv": "Users as CSV", ".json": "JSON"}


def export_report(parent: QWidget, workspace: Workspace) -> None:
    from venueplanner.gui.report_dialog import ask_report_options  # seldom needed

    if _is_free(workspace) and (options := ask_report_options(parent, workspace.project)):
        workspace.edit_project("Report options", report=options)
        kinds = {".pdf": "PDF report", ".xlsx": "Workbook", **_TABLES}
        _export_project(parent, workspace, workspace.project, kinds)


def export_users(parent: QWidget, workspace: Workspace) -> None:
    """With the allocation, whichever parts the user has chosen for reports."""
    _export_project(parent, workspace, replace(workspace.project, report=ReportOptions()), _TABLES)


def _export_project(
    parent: QWidget, workspace: Workspace, project: Project, kinds: dict[str, str]
) -> None:
    """Works out first whatever is missing or stale, and keeps the run if it had to make one."""
    if not (path := _choose(parent, workspace, "report", kinds)):
        return

    def work(progress: Progress) -> tuple[Run | None, tuple[str, ...]]:
        from venueplanner.report.content import gather  # slow to import, so on the worker
        from venueplanner.report.writing import write_content

        content = gather(project, progress, suffix=path.suffix)
        return content.run, write_content(content, path, progress)

    def done(outcome: tuple[Run | None, tuple[str, ...]]) -> None:
        run, notes = outcome
        if workspace.current_run is None and replace(workspace.project, run=run).current_run:
            workspace.document.set_run(run)
        _say_written(workspace, path, notes)

    workspace.jobs.start("export", work, done)


def export_study(parent: QWidget, workspace: Workspace, chart: Chart | None) -> None:
    if not (study := current_study(workspace)) or chart is None:
        return
    if not (path := _choose(parent, workspace, "study", {".csv": "Table", ".png": "Plot"})):
        return
    tables = views_of(study).tables
    if path.suffix.lower() == ".png":
        _write(workspace, path, partial(save_chart_png, chart, path))
    elif table := tables.get(dialogs.ask(parent, "Which table?", *tables, "Cancel")):
        _write(workspace, path, lambda: write_bytes(path, table_csv(table(study))))


def export_view(views: Views, workspace: Workspace) -> None:
    what = "plan" if views.mode == "plan" else "3D view"
    if path := _choose(views, workspace, what, {".png": "Picture", ".svg": "Vector drawing"}):
        venue, picture = workspace.venue, views.picture()

        def write() -> tuple[str, ...]:
            save_picture(path, *picture)
            return missing_font_notes(venue_labels(venue))

        _write(workspace, path, write)


def export_layout(parent: QWidget, workspace: Workspace) -> None:
    if path := _choose(parent, workspace, "seats", {".csv": "Venue CSV"}):
        _write(workspace, path, partial(write_venue_csv, workspace.venue, path))


def _is_free(workspace: Workspace) -> bool:
    if busy := workspace.jobs.is_busy("export"):
        workspace.said.emit("An export is still being written. Wait for it, or cancel it below.")
    return not busy


def _choose(parent: QWidget, workspace: Workspace, what: str, kinds: dict[str, str]) -> Path | None:
    stem = f"{workspace.venue.name or 'Venue'} {what}"
    free = _is_free(workspace)
    return dialogs.file_to_write(parent, f"Export the {what}", stem, kinds) if free else None


def _write(workspace: Workspace, path: Path, write: Callable[[], tuple[str, ...] | None]) -> None:
    """`write` may return notes on what the file could not hold."""
    workspace.jobs.start("export", lambda progress: write(), partial(_say_written, workspace, path))


def _say_written(workspace: Workspace, path: Path, notes: tuple[str, ...] | None) -> None:
    workspace.said.emit(" ".join([f"Wrote {path.name}.", *(notes or ())]))
