"""Checking output paths before the work starts, and writing a venue to one."""

from collections.abc import Iterable
from pathlib import Path

from venueplanner.cli.output import note
from venueplanner.core.atomic import check_writable
from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.files.project.file import PROJECT_SUFFIX, save_project
from venueplanner.files.project.model import Project
from venueplanner.files.venue_csv import write_venue_csv


def check_target(target: str | Path, *sources: str | None) -> None:
    """Refuse an output that cannot be written, or that would replace an input."""
    check_writable(target)
    for source in map(Path, filter(None, sources)):
        if source.exists() and Path(target).exists() and source.samefile(target):
            raise InputError(f"Cannot write {target}: it is being read. Choose another name.")


def check_targets(targets: Iterable[str | None], *sources: str | None) -> None:
    """As `check_target`, for each that is given. No two may be one file."""
    seen = set()
    for target in filter(None, targets):
        check_target(target, *sources)
        if (place := Path(target).resolve()) in seen:
            raise InputError(f"Cannot write {target} twice. Give each output its own name.")
        seen.add(place)


def check_layout_target(target: str | Path, *sources: str | None) -> None:
    if Path(target).suffix.lower() not in (".csv", ".json"):
        raise InputError(f"Cannot write {target}: its name must end in .csv or {PROJECT_SUFFIX}.")
    check_target(target, *sources)


def write_layout(project: Project, target: str | Path) -> list[str]:
    """As a project or as the venue CSV. Prints and returns notes on what a CSV cannot hold."""
    if Path(target).suffix.lower() == ".json":
        save_project(project, target)
        return []
    parts = {
        "backdrop": project.backdrop is not None,
        "settings": project.settings != Settings(),
        "last run": project.run is not None,
    }
    notes = [*write_venue_csv(project.venue, target)] + [
        f"A CSV cannot hold the {part}. A project (*{PROJECT_SUFFIX}) can."
        for part, present in parts.items()
        if present
    ]
    for text in notes:
        note(text)
    return notes
