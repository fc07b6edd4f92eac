"""Writing reports, tables and pictures from the window. Nothing stale is ever written."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QWidget

from venueplanner.allocation.result import Run
from venueplanner.core.atomic import write_bytes
from venueplanner.core.chart import Chart
from venueplanner.core.progress import Progress
from venueplanner.drawing.chart import save_chart_png
from venueplanner.drawing.pictures import save_picture
from venueplanner.files.venue_csv import write_venue_csv
from venueplanner.gui import dialogs
from venueplanner.gui.space.views import Views
from venueplanner.gui.state.workspace import Workspace
from venueplanner.report import study_tables
from venueplanner.report.table import table_csv
from venueplanner.workspace.kinds import COMPARISON, PLACEMENT, PLACEMENT_RATES, STUDY

_TABLES = {".csv": "Users as CSV", ".json": "JSON"}
_STUDY_TABLES = {
    "Summary": study_tables.summary_table,
    "Every run": study_tables.run_table,
    "Each seat": study_tables.seat_table,
}


def export_report(
    parent: QWidget, workspace: Workspace, kinds: dict[str, str] | None = None
) -> None:
    """Allocates first, where the last run is missing or stale."""
    kinds = kinds or {".pdf": "PDF report", ".xlsx": "Workbook", **_TABLES}
    if not (path := _choose(parent, workspace, "report", kinds)):
        return
    project = workspace.project
    extras: dict[str, Any] = {
        "comparison": workspace.current(COMPARISON),
        "study": workspace.current(STUDY),
        "placement": workspace.current(PLACEMENT),
        "placement_rates": workspace.current(PLACEMENT_RATES),
    }

    def work(progress: Progress) -> Run:
        from venueplanner.report.content import gather  # slow to import, so on the worker
        from venueplanner.report.writing import write_content

        content = gather(project, progress, **extras)
        write_content(content, path, progress)
        return content.run

    def done(run: Run) -> None:
        if workspace.current_run is None and run.is_current(workspace.venue, workspace.settings):
            workspace.document.set_run(run)
        workspace.said.emit(f"Wrote {path.name}.")

    workspace.jobs.start("export", work, done)


def export_users(parent: QWidget, workspace: Workspace) -> None:
    export_report(parent, workspace, _TABLES)


def export_study(parent: QWidget, workspace: Workspace, chart: Chart | None) -> None:
    if not (study := workspace.current(STUDY)) or chart is None:
        return
    if not (path := _choose(parent, workspace, "study", {".csv": "Table", ".png": "Plot"})):
        return
    if path.suffix.lower() == ".png":
        _write(workspace, path, partial(save_chart_png, chart, path))
    elif table := _STUDY_TABLES.get(dialogs.ask(parent, "Which table?", *_STUDY_TABLES, "Cancel")):
        _write(workspace, path, lambda: write_bytes(path, table_csv(table(study))))


def export_view(views: Views, workspace: Workspace) -> None:
    what = "plan" if views.mode == "plan" else "3D view"
    if path := _choose(views, workspace, what, {".png": "Picture", ".svg": "Vector drawing"}):
        _write(workspace, path, partial(save_picture, path, *views.picture()))


def export_layout(parent: QWidget, workspace: Workspace) -> None:
    if path := _choose(parent, workspace, "seats", {".csv": "Venue CSV"}):
        _write(workspace, path, partial(write_venue_csv, workspace.venue, path))


def _choose(parent: QWidget, workspace: Workspace, what: str, kinds: dict[str, str]) -> Path | None:
    if workspace.jobs.is_busy("export"):
        workspace.said.emit("An export is still being written. Wait for it, or cancel it below.")
        return None
    stem = f"{workspace.venue.name or 'Venue'} {what}"
    return dialogs.file_to_write(parent, f"Export the {what}", stem, kinds)


def _write(workspace: Workspace, path: Path, write: Callable[[], tuple[str, ...] | None]) -> None:
    """`write` may return notes on what the file could not hold."""

    def done(notes: tuple[str, ...] | None) -> None:
        workspace.said.emit(" ".join([f"Wrote {path.name}.", *(notes or ())]))

    workspace.jobs.start("export", lambda progress: write(), done)
