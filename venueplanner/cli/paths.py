"""`venueplanner paths`: every traced path from each AP to some seats."""

import argparse
import json
from dataclasses import replace

from venueplanner.cli.coverage_input import add_venue_arguments, venue_and_settings
from venueplanner.cli.output import print_text, progress_line
from venueplanner.cli.text_table import text_table
from venueplanner.core.phrases import counted
from venueplanner.core.progress import Step
from venueplanner.core.settings import Settings
from venueplanner.report.signal_tables import aimed_aps, path_table, paths_by_seat
from venueplanner.venue.model import Venue

EXAMPLES = (
    "venueplanner paths hall.venue.json --seat A1",
    "venueplanner paths hall.venue.json --seat A1 --seat K12 --turn-deg 90 --json",
)

_ROWS_UNASKED = 40
_LINKS_AT_ONCE = 5000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seat", action="append", metavar="ID",
        help="A seat's id. Repeat it for more seats. Default: every seat.",
    )  # fmt: skip
    parser.add_argument(
        "--turn-deg", type=float, default=0.0, metavar="D",
        help="Turn each person this far anticlockwise from their seat's facing. Default: 0.",
    )  # fmt: skip
    add_venue_arguments(parser)


def run(args: argparse.Namespace) -> None:
    venue, settings = venue_and_settings(args, lacking="a path")

    # Only now, so that bad input is refused before the kernels load.
    from venueplanner.propagation.seat_tracing import seat_indexes, trace_paths

    seats = seat_indexes(venue.seats, args.seat).tolist()
    if args.json:
        _stream_json(venue, settings, seats, args.turn_deg)
        return
    listed = seats if args.seat else seats[:_ROWS_UNASKED]
    paths = trace_paths(venue, settings, seats=listed, turn_deg=args.turn_deg)
    table, reached = path_table(paths), set(paths.seat.tolist())
    lines = [f"Traced paths from {counted(len(venue.aps), 'AP')}, at a turn of {args.turn_deg:g}°"]
    if not args.seat and (len(table.rows) > _ROWS_UNASKED or len(seats) > len(listed)):
        table = replace(table, rows=table.rows[:_ROWS_UNASKED])
        lines.append("These are the first. Choose seats with --seat ID, or get all with --json.")
    if table.rows:
        lines += ["", text_table(table)]
    if unreached := [venue.seats.id[seat] for seat in listed if seat not in reached]:
        lines += ["", f"No path reaches {', '.join(unreached)}."]
    print_text("\n".join(lines))


def _stream_json(venue: Venue, settings: Settings, seats: list[int], turn_deg: float) -> None:
    """One object, printed a few seats at a time, since an arena has tens of millions of paths."""
    from venueplanner.propagation.seat_tracing import trace_paths

    before = f'{{"aps": {json.dumps(aimed_aps(venue))}, "seats": ['
    step = max(_LINKS_AT_ONCE // max(len(venue.aps), 1), 1)
    with progress_line() as progress:
        for start in range(0, len(seats), step):
            some = seats[start : start + step]
            paths = trace_paths(venue, settings, seats=some, turn_deg=turn_deg)
            entries = json.dumps(list(paths_by_seat(paths, some)), allow_nan=False)[1:-1]
            print_text(before + entries + ("," if start + step < len(seats) else "]}"))
            before = ""
            progress(Step("Tracing paths", start / len(seats)))
