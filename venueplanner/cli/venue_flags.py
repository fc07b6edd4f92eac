"""The flags that say how to read a VENUE, and reading it with them."""

import argparse
from dataclasses import fields, replace
from pathlib import Path

from venueplanner.cli.model_flags import given_values
from venueplanner.cli.output import note
from venueplanner.core.declared import specs
from venueplanner.core.errors import InputError
from venueplanner.files.layouts.importer import Imported, import_aps, import_layout
from venueplanner.files.layouts.options import METRES_PER_UNIT, ROLES, STAGE_SIDES, ImportOptions
from venueplanner.files.project.file import Project


def add_import_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the venue")
    for name, spec in specs(ImportOptions).items():
        group.add_argument(
            spec.flag_for(name),
            dest=name,
            type=spec.kind,
            choices=spec.choices or None,
            metavar=None if spec.choices else "METRES" if spec.unit else "N",
            help=spec.help,
        )
    group.add_argument(
        "--stage",
        metavar="WHERE",
        help=f"A side of the plan ({', '.join(STAGE_SIDES)}), or --stage=X,Y in metres.",
    )
    for flag, dest, metavar, text in (
        ("--layer", "layers", "NAME", "A DXF layer that holds seats."),
        ("--block", "blocks", "NAME", "A DXF block that is a seat, on any layer."),
        ("--seat-kind", "seat_kinds", "VALUE", "A value of the kind column that marks a seat."),
        (
            "--column",
            "columns",
            "ROLE=NAME",
            f"A column's role, by its name or its number from 1; ROLE= uses none. Roles: "
            f"{', '.join(ROLES)}.",
        ),
    ):
        group.add_argument(
            flag, dest=dest, action="append", metavar=metavar, help=f"{text} May be repeated."
        )
    group.add_argument("--sheet", metavar="NAME", help="The sheet of a workbook.")
    group.add_argument("--encoding", metavar="NAME", help="The code page of text, such as cp1250.")
    group.add_argument(
        "--no-backdrop",
        dest="backdrop",
        action="store_false",
        help="Leave out the rest of a drawing, which otherwise lies under the plan.",
    )
    group.add_argument(
        "--drop-duplicates",
        action="store_true",
        help="Keep only the first of the seats that share a position.",
    )
    group.add_argument("--aps", metavar="FILE", help="Add the APs that a second file lists.")
    group.add_argument("--aps-units", choices=METRES_PER_UNIT, help="The units of that file.")


def import_options(args: argparse.Namespace) -> ImportOptions:
    values = {field.name: getattr(args, field.name) for field in fields(ImportOptions)}
    values |= given_values(args, ImportOptions)
    values["columns"] = dict(map(_role_and_column, args.columns or ()))
    return ImportOptions(**values)


def load_project(path: str | Path, args: argparse.Namespace) -> Project:
    """Read a project or any layout, with the APs of --aps, and print what was assumed."""
    return load_with_notes(path, args)[0]


def load_with_notes(path: str | Path, args: argparse.Namespace) -> tuple[Project, list[str]]:
    options = import_options(args)
    imported = import_layout(path, options)
    project, notes = imported.project, _printed(imported, "")
    if args.aps:
        ap_options = ImportOptions(units=args.aps_units, ap_height_m=options.ap_height_m)
        added = import_aps(args.aps, project.venue, ap_options, seat_frame=imported.frame)
        project = replace(project, venue=added.project.venue)
        notes += _printed(added, f"{args.aps}: ")
    elif args.aps_units:
        raise InputError("--aps-units needs --aps FILE.")
    return project, notes


def _printed(imported: Imported, prefix: str) -> list[str]:
    notes = [f"{prefix}{each}" for each in imported.findings.notes]
    for text in notes:
        note(text)
    return notes


def _role_and_column(text: str) -> tuple[str, str | None]:
    role, equals, name = text.partition("=")
    if not equals:
        raise InputError(f"--column takes ROLE=NAME, such as x=Easting: got {text}.")
    return role.strip().lower(), name or None
