"""`venueplanner convert`: any readable layout to the venue CSV or a project."""

import argparse
from pathlib import Path

from venueplanner.cli.output import add_json_flag, note, print_json, print_text
from venueplanner.cli.venue_flags import add_import_flags, load_with_notes
from venueplanner.core.atomic import check_writable
from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.files.findings import counted
from venueplanner.files.project import PROJECT_SUFFIX, Project, save_project
from venueplanner.files.venue_csv import write_venue_csv


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="IN", help="A layout of any kind, or a project.")
    parser.add_argument("target", metavar="OUT", help=f"A *.csv or *{PROJECT_SUFFIX} file.")
    add_json_flag(parser)
    add_import_flags(parser)


def run(args: argparse.Namespace) -> None:
    target = Path(args.target)
    if target.suffix.lower() not in (".csv", ".json"):
        raise InputError(f"Cannot write {target}: its name must end in .csv or {PROJECT_SUFFIX}.")
    check_writable(target)
    for source in map(Path, filter(None, (args.source, args.aps))):
        if source.exists() and target.exists() and target.samefile(source):
            raise InputError(f"Cannot write {target}: it is being read. Choose another name.")
    project, notes = load_with_notes(args.source, args)
    venue = project.venue
    if target.suffix.lower() == ".json":
        save_project(project, target)
    else:
        for text in (*write_venue_csv(venue, target), *_left_out(project)):
            note(text)
            notes.append(text)
    if args.json:
        print_json({
            "output": str(target),
            "seats": len(venue.seats),
            "aps": len(venue.aps),
            "stage": venue.stage_m,
            "notes": notes,
        })  # fmt: skip
    else:
        seats, aps = counted(len(venue.seats), "seat"), counted(len(venue.aps), "AP")
        print_text(f"Wrote {seats} and {aps} to {target}.")


def _left_out(project: Project) -> list[str]:
    parts = {
        "backdrop": project.backdrop is not None,
        "settings": project.settings != Settings(),
        "last run": project.run is not None,
    }
    return [
        f"A CSV cannot hold the {part}. A project (*{PROJECT_SUFFIX}) can."
        for part, present in parts.items()
        if present
    ]
