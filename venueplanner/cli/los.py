"""`venueplanner los`: blockage sets and the chance of a line of sight."""

import argparse

from venueplanner.cli.coverage_input import add_venue_arguments, venue_and_settings
from venueplanner.cli.output import print_json, print_text, progress_line
from venueplanner.cli.text_table import text_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--causes", action="store_true", help="With --json, add each blocked arc and its cause."
    )
    add_venue_arguments(parser)


def run(args: argparse.Namespace) -> None:
    venue, settings = venue_and_settings(args, lacking="a line of sight")

    # Only now, so that bad input is refused before the kernels load.
    from venueplanner.blockage.coverage import coverage
    from venueplanner.report.coverage_tables import coverage_json, worst_seats_table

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
