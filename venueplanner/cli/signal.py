"""`venueplanner signal`: each seat's signal and single-link rate, on traced paths."""

import argparse

from venueplanner.cli.coverage_input import add_venue_arguments, venue_and_settings
from venueplanner.cli.output import print_json, print_text, progress_line
from venueplanner.cli.text_table import text_table
from venueplanner.core.phrases import counted
from venueplanner.report.signal_tables import signal_json, weakest_seats_table

EXAMPLES = (
    "venueplanner signal hall.venue.json",
    "venueplanner signal hall.csv --eirp-limit-dbm 37 --json",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_venue_arguments(parser)


def run(args: argparse.Namespace) -> None:
    venue, settings = venue_and_settings(args, lacking="a signal")

    # Only now, so that bad input is refused before the kernels load.
    from venueplanner.propagation.tracker import signal_map

    with progress_line() as progress:
        found = signal_map(venue, settings, progress)
    if args.json:
        print_json(signal_json(found))
        return
    middle_dbm = found.median_seat_dbm
    lines = [
        f"{counted(len(venue.seats), 'seat')} and {counted(len(venue.aps), 'AP')}, on traced paths",
        f"Signal at the median seat: {'none' if middle_dbm is None else f'{middle_dbm:.1f} dBm'}",
        f"Mean rate of one link with the air to itself: {found.mean_rate_mbps:,.0f} Mbit/s",
        f"Mean outage, the share of the time with no link: {found.mean_outage:.1%}",
    ]
    if venue.aps:
        weakest = text_table(weakest_seats_table(found, 10))
        lines += ["", "The weakest seats (--json gives all):", weakest]
    print_text("\n".join(lines))
