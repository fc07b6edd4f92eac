"""The project file: a venue with its settings, backdrop and last run, as versioned JSON."""

from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from venueplanner.allocation.result import Run
from venueplanner.core.atomic import replacing
from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.files.findings import Findings, naming, quoted
from venueplanner.files.json_text import parse_json
from venueplanner.files.records import from_record, json_parts, to_record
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
        _check_seats(project.venue, "project.venue")
        run = from_record(Run | None, record.get("run"), "project.run", _shared_with_run(project))
        if run is not None:
            _check_run(run)
    except InputError as error:
        raise InputError(f"The project is damaged: {error}") from None
    return replace(project, run=run)


def _shared_with_run(project: Project) -> dict[str, Any]:
    """What a current run need not store again."""
    return {"venue": project.venue, "settings": project.settings}


def _check_seats(venue: Venue, where: str) -> None:
    count = len(venue.seats)
    for name, array in _arrays(venue.seats).items():
        _check_shape(array, (count, 3) if name == "xyz_m" else (count,), f"{where}.seats.{name}")


def _check_run(run: Run) -> None:
    _check_seats(run.venue, "project.run.venue")
    users, aps = len(run.seat), len(run.venue.aps)
    for name, array in _arrays(run).items():
        _check_shape(array, (users,), f"project.run.{name}")
    for name, array in _arrays(run.channel).items():
        paths = max(run.channel.gain.shape[-1], 1)
        _check_shape(array, (users, aps, paths), f"project.run.channel.{name}")
    allocation = run.allocation
    for name, array in _arrays(allocation).items():
        _check_shape(array, (users,), f"project.run.allocation.{name}")
    for trace in allocation.traces:
        for name, array in _arrays(trace).items():
            _check_shape(array, (len(trace.step),), f"project.run.allocation.traces.{name}")
    for name, values, low, high in (
        ("seat", run.seat, 0, len(run.venue.seats) - 1),
        ("orientation_rad", run.orientation_rad, -1e6, 1e6),
        ("allocation.ap", allocation.ap, -1, aps - 1),
        ("allocation.chain", allocation.chain, -1, run.settings.rf_chains - 1),
        ("allocation.partner", allocation.partner, -1, users - 1),
        ("allocation.round", allocation.round, -1, users),
        ("allocation.antennas", allocation.antennas, 0, run.settings.antennas),
        ("allocation.power_w", allocation.power_w, 0, 1e9),
        ("allocation.rate", allocation.rate, 0, 1e9),
    ):
        for value in values[~((low <= values) & (values <= high))][:1]:
            raise InputError(f"project.run.{name} holds {value}, outside {low:g} to {high:g}.")


def _arrays(value: Any) -> dict[str, np.ndarray]:
    values = {field.name: getattr(value, field.name) for field in fields(value)}
    return {name: array for name, array in values.items() if isinstance(array, np.ndarray)}


def _check_shape(array: np.ndarray, shape: tuple[int, ...], where: str) -> None:
    if array.shape != shape:
        raise InputError(f"{where} has the shape {array.shape}, and should have {shape}.")
