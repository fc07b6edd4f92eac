"""The flags that say how to read a VENUE, and reading it with them."""

import argparse
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING

from venueplanner.cli.model_flags import given_values
from venueplanner.cli.output import note
from venueplanner.core.declared import specs
from venueplanner.core.errors import InputError
from venueplanner.files.layouts.options import METRES_PER_UNIT, ROLES, STAGE_SIDES, ImportOptions
from venueplanner.files.project.model import Project
from venueplanner.venue.siting import buried_seats

if TYPE_CHECKING:
    from venueplanner.files.layouts.importer import Imported

# Each flag with its option, the name of its value, and its help.
_REPEATED = {
    "--layer": (
        "layers",
        "NAME",
        "Take the seats from this DXF layer, or this SVG group or class.",
    ),
    "--block": ("blocks", "NAME", "Take each insert of this DXF block as a seat, on any layer."),
    "--like": (
        "like",
        "ID",
        "Take as seats all the shapes of a drawing that look like the one with this SVG id or DXF "
        "handle, or the one at --like=X,Y in the drawing's own coordinates.",
    ),
    "--wall-layer": (
        "wall_layers",
        "NAME",
        "Turn the lines of this DXF layer or SVG group into walls and pillars, which block and "
        "reflect. Otherwise they are only a backdrop.",
    ),
    "--records": (
        "records",
        "PATH",
        "Take the seats from this part of a JSON file, such as seats or sections[].seats.",
    ),
    "--seat-kind": (
        "seat_kinds",
        "VALUE",
        "In a table that also lists doors, aisles and the like: a value of its kind or type column "
        "that marks a seat.",
    ),
    "--column": (
        "columns",
        "ROLE=NAME",
        "Say what a column holds, by its name or its number from 1, such as x=Easting or row=3. "
        f"With nothing after the =, no column has that role. The roles are {', '.join(ROLES)}.",
    ),
}


def add_import_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the venue")
    for name, spec in specs(ImportOptions).items():
        group.add_argument(
            spec.flag_for(name),
            dest=name,
            type=spec.kind,
            choices=spec.choices or None,
            metavar="NAME"
            if name == "wall_material"
            else None
            if spec.choices
            else "METRES"
            if spec.unit
            else "N",
            help=spec.help + f" One of: {', '.join(spec.choices)}." * (name == "wall_material"),
        )
    group.add_argument(
        "--stage",
        metavar="WHERE",
        help=f"Where the audience looks: a side of the plan ({', '.join(STAGE_SIDES)}), or a point "
        "in metres, written as --stage=X,Y. By default it comes from the file, or is guessed.",
    )
    for flag, (dest, metavar, text) in _REPEATED.items():
        group.add_argument(
            flag, dest=dest, action="append", metavar=metavar, help=f"{text} May be repeated."
        )
    group.add_argument(
        "--sheet", metavar="NAME", help="The sheet of a workbook that lists the seats."
    )
    group.add_argument(
        "--encoding",
        metavar="NAME",
        help="The code page of a text file, such as cp1250, if its letters come out wrong.",
    )
    group.add_argument(
        "--no-backdrop",
        dest="backdrop",
        action="store_false",
        help="Take only the seats of a drawing. By default its other lines lie under the plan.",
    )
    group.add_argument(
        "--drop-duplicates",
        action="store_true",
        help="Where several seats have the same position, keep only the first. Use it only if the "
        "file lists a seat twice: seats on different floors may share a position too.",
    )
    group.add_argument(
        "--aps",
        metavar="FILE",
        help="Add access points (APs) from a second file: a table or JSON with x, y and a height "
        "for each, or a project.",
    )
    group.add_argument(
        "--aps-units",
        choices=METRES_PER_UNIT,
        help="The unit of the coordinates in the file of --aps, if it states none.",
    )


def import_options(args: argparse.Namespace) -> ImportOptions:
    values = {field.name: getattr(args, field.name) for field in fields(ImportOptions)}
    values |= given_values(args, ImportOptions)
    values["columns"] = dict(map(_role_and_column, args.columns or ()))
    return ImportOptions(**values)


def load_project(path: str | Path, args: argparse.Namespace) -> Project:
    """Read a project or any layout, with the APs of --aps, and print what was assumed."""
    return load_with_notes(path, args)[0]


def load_with_notes(path: str | Path, args: argparse.Namespace) -> tuple[Project, list[str]]:
    # Here, since the window and --help start without the readers.
    from venueplanner.files.layouts.importer import import_aps, import_layout
    from venueplanner.files.layouts.plan.plausibility import check_aps

    options = import_options(args)
    imported = import_layout(path, options)
    if imported.findings.form == "project":  # the window marks such APs on the plan instead
        check_aps(imported.project.venue, imported.findings)
        if buried := buried_seats(imported.project.venue):
            imported.findings.doubt(buried)
    project, notes = imported.project, _printed(imported, "")
    if args.aps:
        ap_options = ImportOptions(units=args.aps_units, ap_height_m=options.ap_height_m)
        added = import_aps(args.aps, project.venue, ap_options, seat_frame=imported.frame)
        project = replace(project, venue=added.project.venue)
        notes += _printed(added, f"{args.aps}: ")
    elif args.aps_units:
        raise InputError("--aps-units needs --aps FILE.")
    return project, notes


def _printed(imported: "Imported", prefix: str) -> list[str]:
    notes = [f"{prefix}{each}" for each in imported.findings.notes]
    for text in notes:
        note(text)
    return notes


def _role_and_column(text: str) -> tuple[str, str | None]:
    role, equals, name = text.partition("=")
    if not equals:
        raise InputError(f"--column takes ROLE=NAME, such as x=Easting: got {text}.")
    return role.strip().lower(), name or None
