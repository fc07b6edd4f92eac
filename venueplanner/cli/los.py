"""`venueplanner los`: blockage sets and the chance of a line of sight."""

import argparse

from venueplanner.cli.model_flags import add_model_flags, settings_from
from venueplanner.cli.output import add_json_flag, note, print_json, print_text, progress_line
from venueplanner.cli.text_table import text_table
from venueplanner.cli.venue_flags import add_import_flags, load_project
from venueplanner.core.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("venue", metavar="VENUE", help="A layout or a project.")
    parser.add_argument(
        "--causes", action="store_true", help="With --json, add each blocked arc and its cause."
    )
    add_json_flag(parser)
    add_import_flags(parser)
    add_model_flags(parser)


def run(args: argparse.Namespace) -> None:
    project = load_project(args.venue, args)
    venue, settings = project.venue, settings_from(args, project.settings)
    if not len(venue.seats):
        raise InputError(f"{args.venue} has no seats.")

    # Only now, so that bad input is refused before the kernels load.
    from venueplanner.blockage.checks import check_aps
    from venueplanner.blockage.coverage import coverage
    from venueplanner.report.coverage_tables import coverage_json, worst_seats_table

    check_aps(venue, settings)
    if not venue.aps:
        note("The venue has no APs, so no seat has a line of sight. Add some with --aps FILE.")
    with progress_line() as progress:
        found = coverage(venue, settings, progress)
    if args.json:
        print_json(coverage_json(found, causes=args.causes))
        return
    lines = [
        f"{len(venue.seats):,} seats and {len(venue.aps)} APs, by the {settings.blockage} model",
        f"Mean chance of a line of sight to any AP: {found.mean_p_any:.3f}",
        *(f"  {ap.name}: {p.mean():.3f}" for ap, p in zip(venue.aps, found.p_by_ap, strict=True)),
    ]
    if venue.aps:
        lines += [
            "",
            "The worst seats (--json gives all):",
            text_table(worst_seats_table(found, 10)),
        ]
    print_text("\n".join(lines))
