"""What `los`, `paths`, `signal` and `capacity` share: a venue, and the settings for it."""

import argparse

from venueplanner.cli.model_flags import add_model_flags, settings_from
from venueplanner.cli.output import add_json_flag, note
from venueplanner.cli.venue_flags import add_import_flags, load_project
from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.venue.model import Venue


def add_venue_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("venue", metavar="VENUE", help="A layout or a project.")
    add_json_flag(parser)
    add_import_flags(parser)
    add_model_flags(parser)


def venue_and_settings(args: argparse.Namespace, lacking: str) -> tuple[Venue, Settings]:
    """`lacking` is what no seat has when there is no AP."""
    project = load_project(args.venue, args)
    venue, settings = project.venue, settings_from(args, project.settings)
    if not len(venue.seats):
        raise InputError(f"{args.venue} has no seats.")

    from venueplanner.blockage.checks import check_aps

    check_aps(venue, settings)
    if not venue.aps:
        note(f"The venue has no APs, so no seat has {lacking}. Add some with --aps FILE.")
    return venue, settings
