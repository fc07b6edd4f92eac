"""`venueplanner convert`: any readable layout to the venue CSV or a project."""

import argparse

from venueplanner.cli.output import add_json_flag, print_json, print_text
from venueplanner.cli.targets import check_layout_target, write_layout
from venueplanner.cli.venue_flags import add_import_flags, load_with_notes
from venueplanner.core.phrases import counted
from venueplanner.files.project.file import PROJECT_SUFFIX


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", metavar="IN", help="A layout of any kind, or a project.")
    parser.add_argument("target", metavar="OUT", help=f"A *.csv or *{PROJECT_SUFFIX} file.")
    add_json_flag(parser)
    add_import_flags(parser)


def run(args: argparse.Namespace) -> None:
    check_layout_target(args.target, args.source, args.aps)
    project, notes = load_with_notes(args.source, args)
    venue, target = project.venue, args.target
    notes += write_layout(project, target)
    if args.json:
        print_json({
            "output": target,
            "seats": len(venue.seats),
            "aps": len(venue.aps),
            "stage": venue.stage_m,
            "notes": notes,
        })  # fmt: skip
    else:
        seats, aps = counted(len(venue.seats), "seat"), counted(len(venue.aps), "AP")
        print_text(f"Wrote {seats} and {aps} to {target}.")
