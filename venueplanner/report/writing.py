"""Writing a report in the format that its file name asks for."""

import json
from collections.abc import Callable
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from venueplanner.allocation.result import Run
from venueplanner.core.atomic import check_writable, write_bytes
from venueplanner.core.errors import InputError
from venueplanner.core.progress import Progress, silent
from venueplanner.core.version import __version__
from venueplanner.files.project.file import PROJECT_SUFFIX, Project
from venueplanner.planning.studies.result import Study
from venueplanner.report import study_tables, wording
from venueplanner.report.allocation_tables import (
    allocation_json,
    comparison_table,
    run_warnings,
    user_table,
)
from venueplanner.report.content import (
    Content,
    gather,
    goes_with,
    schedule_table,
    settings_table,
    summary_table,
)
from venueplanner.report.coverage_tables import seat_table, worst_seats_table
from venueplanner.report.placement_tables import curve_table
from venueplanner.report.table import Column, Table, table_csv

_WORST_SEATS = 50


def write_report(run: Run, path: str | Path, *, study: Study | None = None) -> None:
    """Write `run` as .pdf, .xlsx, .csv or .json. A failure leaves an earlier file whole."""
    check_report_path(path)
    if study is not None and not goes_with(run, study):
        raise InputError("The study is of another venue or other settings than the run.")
    write_content(gather(Project(run.venue, run.settings, run=run), study=study), path)


def check_report_path(path: str | Path) -> None:
    if Path(path).suffix.lower() not in _FORMATS:
        raise InputError(f"Cannot write {path}: a report's name ends in {', '.join(_FORMATS)}.")
    if str(path).lower().endswith(PROJECT_SUFFIX):
        raise InputError(f"Cannot write {path}: {PROJECT_SUFFIX} is for projects, not reports.")
    check_writable(path)


def write_content(content: Content, path: str | Path, progress: Progress = silent) -> None:
    check_report_path(path)
    write_bytes(path, _FORMATS[Path(path).suffix.lower()](content, progress))


def _pdf(content: Content, progress: Progress) -> bytes:
    from venueplanner.report.pdf import pdf_bytes  # loads Qt, which the other formats do without

    return pdf_bytes(content, progress)


def _xlsx(content: Content, progress: Progress) -> bytes:
    from venueplanner.report.workbook import workbook_bytes

    run, study = content.run, content.study
    steps = [
        (trace.stage, *point)
        for trace in run.allocation.traces
        for point in zip(trace.step.tolist(), trace.sum_rate.tolist(), strict=True)
    ]
    columns = Column("stage", "Stage"), Column("step", "Step"), Column("sum_rate", "Sum rate", 3)
    notes = [
        *run_warnings(run),
        *wording.CAVEATS,
        *wording.ASSUMPTIONS,
        *content.notes,
        wording.CREDIT,
    ]
    tables = [
        summary_table(content),
        schedule_table(run),
        user_table(run),
        seat_table(content.coverage, content.budget),
        worst_seats_table(content.coverage, _WORST_SEATS),
        Table("Convergence", columns, steps),
    ]
    if content.comparison:
        tables.append(comparison_table(content.comparison))
    if study:
        tables += [
            study_tables.summary_table(study),
            study_tables.run_table(study),
            study_tables.seat_table(study),
        ]
    if content.placement:
        tables.append(
            replace(curve_table(content.placement, content.placement_rates), title="Number of APs")
        )
    tables += [
        settings_table(run.settings),
        Table("Notes", (Column("note", "Note"),), [(n,) for n in notes]),
    ]
    return workbook_bytes(tables, progress)


def _csv(content: Content, progress: Progress) -> bytes:
    return table_csv(user_table(content.run))


def _json(content: Content, progress: Progress) -> bytes:
    run = content.run
    record: dict[str, Any] = allocation_json(run) | {
        "version": __version__,
        "venue": run.venue.name,
        "settings": asdict(run.settings),
        "aps": schedule_table(run).records(),
        "mean_p_any": content.coverage.mean_p_any,
        "seats": seat_table(content.coverage, content.budget).records(),
        "worst_seats": worst_seats_table(content.coverage, _WORST_SEATS).records(),
    }
    if content.comparison:
        record["comparison"] = comparison_table(content.comparison).records()
    if content.study:
        record["study"] = study_tables.study_json(content.study)
    if content.placement:
        record["curve"] = curve_table(content.placement, content.placement_rates).records()
    return json.dumps(record, ensure_ascii=False, allow_nan=False, indent=1).encode()


_FORMATS: dict[str, Callable[[Content, Progress], bytes]] = {
    ".pdf": _pdf, ".xlsx": _xlsx, ".csv": _csv, ".json": _json
}  # fmt: skip
