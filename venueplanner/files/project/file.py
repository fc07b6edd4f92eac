"""The project file: a venue with its settings, backdrop and last run, as versioned JSON."""

from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

from venueplanner.allocation.result import Run
from venueplanner.core.atomic import replacing
from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.files.import_log import Findings, naming, quoted
from venueplanner.files.json_text import parse_json
from venueplanner.files.project.checks import check_run, check_seats
from venueplanner.files.project.records import from_record, json_parts, to_record
from venueplanner.files.source import MAX_FILE_MB, decode, read_bytes
from venueplanner.venue.backdrop import Backdrop
from venueplanner.venue.model import Venue

PROJECT_SUFFIX = ".venue.json"
FORMAT = "venueplanner project"
VERSION = 1


@dataclass(frozen=True)
class Project:
    """All that the window keeps. The run may be stale: ask `run.is_current`."""

    venue: Venue = field(default_factory=Venue)
    settings: Settings = field(default_factory=Settings)
    backdrop: Backdrop | None = None
    run: Run | None = None


def save_project(project: Project, path: str | Path) -> None:
    """Write the whole file, or leave the earlier one as it was."""
    record = {"format": FORMAT, "version": VERSION} | to_record(replace(project, run=None))
    if project.run is not None:
        shared = _shared_with_run(project)
        values = {field.name: getattr(project.run, field.name) for field in fields(Run)}
        record["run"] = {
            name: to_record(value)
            for name, value in values.items()
            if not (name in shared and value == shared[name])
        }
    with replacing(path) as scratch, scratch.open("wb") as file:
        file.writelines(json_parts(record))
        file.write(b"\n")
        if file.tell() > MAX_FILE_MB * 1e6:
            raise InputError(
                f"Cannot write {path}: it would pass the limit of {MAX_FILE_MB} MB and could not "
                "be opened again. Use a smaller backdrop, or a run with fewer users."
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
        if "venue" not in record:
            raise InputError("project.venue is missing.")
        body = {key: record[key] for key in record if key not in ("format", "version", "run")}
        project = from_record(Project, body, "project")
        check_seats(project.venue, "project.venue")
        run = from_record(Run | None, record.get("run"), "project.run", _shared_with_run(project))
        if run is not None:
            check_run(run, "project.run")
    except InputError as error:
        raise InputError(f"The project is damaged: {error}") from None
    return replace(project, run=run)


def _shared_with_run(project: Project) -> dict[str, Any]:
    """What a current run need not store again."""
    return {"venue": project.venue, "settings": project.settings}
