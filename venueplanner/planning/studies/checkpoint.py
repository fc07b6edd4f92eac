"""Keeping a study's finished runs on disk, a line for each, so that a kill loses none of them.

The first line is the study's fingerprint. Each other is a CRC-32 and some JSON: a trial's fields,
or the number of runs that a study set out to make.
"""

import json
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np

from venueplanner.core.assets import state_folder
from venueplanner.core.atomic import check_writable, write_bytes
from venueplanner.core.errors import InputError
from venueplanner.planning.studies.fingerprint import fingerprint
from venueplanner.planning.studies.house_result import HouseStudy, HouseTrial
from venueplanner.planning.studies.result import Study, Trial

TITLE = b"venueplanner study "


@contextmanager
def usual_checkpoint(study: Study | HouseStudy) -> Iterator[Path | None]:
    """This study's own file in the user's state folder, or None where that cannot be written.

    Studies that differ only in their number of runs share it. So it is deleted when the block ends
    only if it then holds every run of the longest that has used it.
    """
    path = state_folder() / "studies" / f"{fingerprint(study)}.study"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if _first_line(path) != _header(study):
            write_bytes(path, _header(study))
        _append(path, study.plan.runs)
    except (OSError, InputError):
        usable = False
    else:
        usable = True
    try:
        yield path if usable else None
    except InputError:  # a study that was refused outright has no claim on the file
        _remove_if_spent(path, study, refused=True)
        raise
    _remove_if_spent(path, study, refused=False)


def resume(path: Path, study: Study | HouseStudy) -> list[Any]:
    """The whole runs in the file, which is made if it is not there. Any other file is refused."""
    check_writable(path)
    if not path.exists() or not path.stat().st_size:
        write_bytes(path, _header(study))
    kind = HouseTrial if isinstance(study, HouseStudy) else Trial
    try:
        if (first := _first_line(path)) == _header(study):
            return [kind.from_lists(*json.loads(text)) for text in _texts(path) if text[:1] == b"["]
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    if first.startswith(TITLE):
        raise InputError(
            f"{path} is from a study with another venue, settings, sweep or release. "
            "Delete it, or name another file."
        )
    raise InputError(f"{path} is not a study checkpoint. Name another file.")


def append(path: Path, trial: Trial | HouseTrial) -> None:
    _append(path, [np.asarray(getattr(trial, field.name)).tolist() for field in fields(trial)])


def _append(path: Path, value: Any) -> None:
    """The line break comes first, which closes any line that a kill left unfinished."""
    text = json.dumps(value, separators=(",", ":")).encode()
    # Never made here: a file that has been deleted meanwhile would come back with no first line.
    descriptor = os.open(path, os.O_WRONLY | os.O_APPEND | getattr(os, "O_BINARY", 0))
    with os.fdopen(descriptor, "wb") as file:
        file.write(b"\n%08x %s" % (zlib.crc32(text), text))


def _remove_if_spent(path: Path, study: Study | HouseStudy, refused: bool) -> None:
    with suppress(OSError):
        runs, done = 0, set()
        for text in _texts(path):
            if text.isdigit():
                runs = max(runs, int(text))
            else:
                run, point, _ = text[1:].split(b",", 2)
                done.add((run, point))
                runs = max(runs, int(run) + 1)
        if not done if refused else len(done) == runs * study.plan.points:
            path.unlink()


def _header(study: Study | HouseStudy) -> bytes:
    return TITLE + fingerprint(study).encode()


def _first_line(path: Path) -> bytes:
    with suppress(FileNotFoundError), path.open("rb") as file:
        return file.readline(100).rstrip()
    return b""


def _texts(path: Path) -> Iterator[bytes]:
    """The JSON of each line that is whole."""
    with path.open("rb") as file:
        for line in file:
            check, _, text = line.rstrip().partition(b" ")
            if text and check == b"%08x" % zlib.crc32(text):
                yield text
