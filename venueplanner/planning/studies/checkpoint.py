"""Keeping a study's finished runs on disk, a line for each, so that a kill loses none of them."""

import json
import zlib
from dataclasses import fields
from pathlib import Path

import numpy as np

from venueplanner.core.assets import state_folder
from venueplanner.core.atomic import check_writable, write_bytes
from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.planning.studies.fingerprint import fingerprint
from venueplanner.planning.studies.plan import StudyPlan
from venueplanner.planning.studies.result import Trial
from venueplanner.venue.model import Venue

TITLE = b"venueplanner study "


def usual_checkpoint(venue: Venue, settings: Settings, plan: StudyPlan) -> Path | None:
    """This study's own file in the user's state folder, or None where that cannot be written."""
    path = state_folder() / "studies" / f"{fingerprint(venue, settings, plan)}.study"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        check_writable(path)
    except (OSError, InputError):
        return None
    return path


def resume(path: Path, study_fingerprint: str) -> list[Trial]:
    """The whole runs in the file, which is made if it is not there. Any other file is refused."""
    check_writable(path)
    header = TITLE + study_fingerprint.encode()
    if not path.exists() or not path.stat().st_size:
        write_bytes(path, header)
    try:
        with path.open("rb") as file:
            first = file.readline(len(header) + 1).rstrip()
            if first == header:
                return [trial for line in file if (trial := _parsed(line))]
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    if first.startswith(TITLE):
        raise InputError(
            f"{path} is from a study with another venue, settings, sweep or release. "
            "Delete it, or name another file."
        )
    raise InputError(f"{path} is not a study checkpoint. Name another file.")


def append(path: Path, trial: Trial) -> None:
    """The line break comes first, which closes any line that a kill left unfinished."""
    values = [np.asarray(getattr(trial, field.name)).tolist() for field in fields(trial)]
    text = json.dumps(values, separators=(",", ":")).encode()
    with path.open("ab") as file:
        file.write(b"\n%08x %s" % (zlib.crc32(text), text))


def _parsed(line: bytes) -> Trial | None:
    check, _, text = line.rstrip().partition(b" ")
    if not text or check != b"%08x" % zlib.crc32(text):
        return None
    run, point, *arrays = json.loads(text)
    return Trial(run, point, *map(np.array, arrays))
