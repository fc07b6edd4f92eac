"""The project file: a venue with its settings, backdrop and results, as versioned JSON.

Version 2 only adds keys to version 1, each with a default, so one reader opens both.
"""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from venueplanner.allocation.result import Run
from venueplanner.core.atomic import replacing
from venueplanner.core.errors import InputError
from venueplanner.core.report_options import ReportOptions
from venueplanner.core.settings import Settings
from venueplanner.files.import_log import Findings, naming, quoted
from venueplanner.files.json_text import parse_json
from venueplanner.files.project.checks import check_result, check_run, check_seats
from venueplanner.files.project.model import Project
from venueplanner.files.project.records import from_record, json_parts, to_record
from venueplanner.files.source import MAX_FILE_MB, decode, read_bytes
from venueplanner.venue.backdrop import Backdrop
from venueplanner.venue.model import Venue
from venueplanner.venue.seats import Seats
from venueplanner.workspace.kinds import STORED
from venueplanner.workspace.results import Inputs, Kept, Results

PROJECT_SUFFIX = ".venue.json"
FORMAT = "venueplanner project"
VERSION = 2

# Each result holds the venue that it came from, whose seats are seldom other than the project's.
_SAME_SEATS = "as in the project"


@dataclass(frozen=True)
class _Body:
    venue: Venue
    settings: Settings = Settings()
    backdrop: Backdrop | None = None
    report: ReportOptions = field(default_factory=ReportOptions)


def save_project(project: Project, path: str | Path) -> None:
    """Write the whole file, or leave the earlier one as it was."""
    body = _Body(project.venue, project.settings, project.backdrop, project.report)
    record = {"format": FORMAT, "version": VERSION} | to_record(body)
    same_seats = project.venue.seats, _SAME_SEATS
    record["run"] = to_record(project.run, same_seats)
    for name in ("venue", "settings") if project.run else ():
        if getattr(project.run, name) == getattr(project, name):
            del record["run"][name]
    record["results"] = {
        key: {
            "inputs": to_record(kept.inputs, same_seats),
            "value": to_record(kept.value, same_seats),
        }
        for key, (kind, _) in STORED.items()
        if (kept := project.results.find(kind))
    }
    with replacing(path) as scratch, scratch.open("wb") as file:
        file.writelines(json_parts(record))
        file.write(b"\n")
        if file.tell() > MAX_FILE_MB * 1e6:
            raise InputError(
                f"Cannot write {path}: it would pass the limit of {MAX_FILE_MB} MB and could not "
                "be opened again. Use a smaller backdrop, or export the results and clear them."
            )


def read_project(path: str | Path) -> Project:
    with naming(path):
        return project_from(parse_json(decode(read_bytes(path), None, Findings())))


def is_project(record: Any) -> bool:
    return isinstance(record, dict) and record.get("format") == FORMAT


def project_from(record: Any) -> Project:
    if not is_project(record):
        raise InputError(f'This is not a project: it lacks "format": "{FORMAT}".')
    version = record.get("version")
    if type(version) is not int or version < 1:
        raise InputError(f"The project is damaged: its version is {quoted(version)}.")
    if version > VERSION:
        raise InputError(
            f"This project was saved by a newer venueplanner, in format version {version}. "
            f"This one reads up to version {VERSION}: upgrade to open it."
        )
    try:
        return _decoded(record)
    except InputError as error:
        raise InputError(f"The project is damaged: {error}") from None


def _decoded(record: dict[str, Any]) -> Project:
    apart = ("format", "version", "run", "results")
    body = from_record(_Body, {key: record[key] for key in record if key not in apart}, "project")
    check_seats(body.venue, "project.venue")
    project = Project(body.venue, body.settings, body.backdrop, report=body.report)
    if (run_record := _with_seats(record.get("run"), body.venue.seats)) is not None:
        if isinstance(run_record, dict):
            run_record = {"venue": body.venue, "settings": body.settings} | run_record
        project = replace(project, run=(run := from_record(Run, run_record, "project.run")))
        check_run(run, "project.run")
    results = _with_seats(record.get("results", {}), body.venue.seats)
    parts = from_record(dict[str, dict[str, Any]], results, "project.results")
    return replace(project, results=Results(tuple(_kept(*each) for each in parts.items())))


def _kept(key: str, record: dict[str, Any]) -> Kept[Any]:
    if key not in STORED:
        raise InputError(f"project.results has the unknown key {quoted(key)}.")
    (kind, value_type), where = STORED[key], f"project.results.{key}"
    inputs = from_record(Inputs, record.get("inputs"), f"{where}.inputs")
    value = from_record(value_type, record.get("value"), f"{where}.value")
    check_result(value, inputs, where)
    return Kept(kind, inputs, value)


def _with_seats(record: Any, seats: Seats, depth: int = 20) -> Any:
    """With `seats` wherever the file refers to the project's. No real record nests to `depth`."""
    if not isinstance(record, dict) or not depth:
        return record
    return {
        key: seats if (key, part) == ("seats", _SAME_SEATS) else _with_seats(part, seats, depth - 1)
        for key, part in record.items()
    }
