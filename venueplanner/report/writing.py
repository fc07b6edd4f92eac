"""Writing a report in the format that its file name asks for."""

import json
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import msgspec

from venueplanner.allocation.result import Run
from venueplanner.core.atomic import check_writable, write_bytes
from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress, silent
from venueplanner.core.report_options import ReportOptions
from venueplanner.files.project.file import PROJECT_SUFFIX
from venueplanner.files.project.model import Project
from venueplanner.planning.studies.result import Study
from venueplanner.report.allocation_tables import user_table
from venueplanner.report.content import Content, gather
from venueplanner.report.record import record_of
from venueplanner.report.sheets import sheets_of
from venueplanner.report.table import table_csv
from venueplanner.workspace.kinds import STUDY
from venueplanner.workspace.results import Inputs, Kept

Written = tuple[bytes, tuple[str, ...]]  # a file, and notes on what it could not show


def write_report(
    run: Run | Project,
    path: str | Path,
    *,
    study: Study | None = None,
    options: ReportOptions | None = None,
    progress: Progress = silent,
) -> tuple[str, ...]:
    """Write the report of a run or a project as .pdf, .xlsx, .csv or .json.

    `options` replace the project's own. Returns a sentence for each thing that had to be left out.
    A failure leaves an earlier file whole.
    """
    check_report_path(path)
    project = run if isinstance(run, Project) else Project(run.venue, run.settings, run=run)
    project = replace(project, report=options or project.report)
    if study is not None:
        kept = Kept(STUDY, Inputs(study.venue, study.settings), study)
        project = replace(project, results=project.results.keeping(kept))
        if project.current(STUDY) is None:
            raise InputError("The study is of another venue or other settings than the run.")
    return write_content(gather(project, progress, suffix=Path(path).suffix), path, progress)


def check_report_path(path: str | Path) -> None:
    if Path(path).suffix.lower() not in _FORMATS:
        raise InputError(f"Cannot write {path}: a report's name ends in {', '.join(_FORMATS)}.")
    if str(path).lower().endswith(PROJECT_SUFFIX):
        raise InputError(f"Cannot write {path}: {PROJECT_SUFFIX} is for projects, not reports.")
    check_writable(path)


def write_content(
    content: Content, path: str | Path, progress: Progress = silent
) -> tuple[str, ...]:
    """Returns what the user should be told."""
    check_report_path(path)
    data, notes = _FORMATS[Path(path).suffix.lower()](content, progress)
    write_bytes(path, data)
    return (*content.left_out, *notes)


def _pdf(content: Content, progress: Progress) -> Written:
    from venueplanner.report.pdf.document import pdf_bytes  # only this format needs Qt

    return pdf_bytes(content, progress)


def _xlsx(content: Content, progress: Progress) -> Written:
    from venueplanner.report.workbook import workbook_bytes

    return workbook_bytes(sheets_of(content), content.options, progress), ()


def _csv(content: Content, progress: Progress) -> Written:
    if content.run is None:
        raise InputError(" ".join(["A CSV report holds the allocation alone.", *content.left_out]))
    return table_csv(user_table(content.run)), ()


def _json(content: Content, progress: Progress) -> Written:
    # Indented afterwards, since the standard library's fast encoder cannot indent.
    text = json.dumps(record_of(content), ensure_ascii=False, allow_nan=False)
    return msgspec.json.format(text.encode(errors="replace"), indent=1), ()


_FORMATS: dict[str, Callable[[Content, Progress], Written]] = {
    ".pdf": _pdf, ".xlsx": _xlsx, ".csv": _csv, ".json": _json
}  # fmt: skip
