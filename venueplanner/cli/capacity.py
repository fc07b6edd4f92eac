"""`venueplanner capacity`: what each seat gets in a full house."""

import argparse

from venueplanner.capacity.result import HouseSnapshot, Verdict
from venueplanner.cli.coverage_input import add_venue_arguments
from venueplanner.cli.model_flags import settings_from
from venueplanner.cli.output import note, print_json, print_text, progress_line
from venueplanner.cli.text_table import text_table
from venueplanner.cli.venue_flags import load_project
from venueplanner.core.phrases import counted
from venueplanner.report import capacity_tables as tables
from venueplanner.report import capacity_wording as wording

EXAMPLES = (
    "venueplanner capacity hall.csv --active-share 0.3 --demand-mbps 100",
    "venueplanner capacity hall.csv --snapshot --seed 7 --json",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--snapshot", action="store_true", help="Give each user of the seed's one snapshot."
    )
    parser.add_argument(
        "--interval", type=float, default=0.01, metavar="X",
        help="Add snapshots until the satisfied share is known to within this. Default: 0.01.",
    )  # fmt: skip
    parser.add_argument(
        "--seat-samples", type=int, default=1, metavar="N",
        help="And until every seat has been active this often, for sharper seats. Default: 1.",
    )  # fmt: skip
    add_venue_arguments(parser)


def run(args: argparse.Namespace) -> None:
    project = load_project(args.venue, args)
    venue, settings = project.venue, settings_from(args, project.settings)

    # Only now, so that bad input is refused before the kernels load.
    from venueplanner.capacity.verdict import full_house, house_snapshot

    if args.snapshot:
        with progress_line() as progress:
            snapshot = house_snapshot(venue, settings, progress)
        for text in wording.channel_notes(snapshot.aps, settings):
            note(text)
        _print_snapshot(snapshot, args.json)
        return
    with progress_line() as progress:
        verdict = full_house(
            venue, settings, progress, half_width=args.interval, seat_samples=args.seat_samples
        )
    for text in wording.verdict_notes(verdict):
        note(text)
    _print_verdict(verdict, args.json)


def _print_snapshot(snapshot: HouseSnapshot, as_json: bool) -> None:
    if as_json:
        print_json(tables.snapshot_json(snapshot))
        return
    satisfied, settings = snapshot.users.satisfied, snapshot.settings
    users = counted(len(satisfied), "active user")
    print_text(
        f"With seed {settings.seed}, {satisfied.sum():,} of {users} "
        f"get {settings.demand_mbps:,.7g} Mbit/s.\n\n{text_table(tables.snapshot_table(snapshot))}"
    )


def _print_verdict(verdict: Verdict, as_json: bool) -> None:
    if as_json:
        print_json(tables.capacity_json(verdict))
        return
    lines = (
        wording.requirement_sentence(verdict.settings),
        wording.verdict_sentence(verdict),
        wording.shortfall_sentence(verdict),
    )
    shown = (tables.summary_table, tables.section_table, tables.ap_load_table)
    parts = ["\n".join(filter(None, lines)), *(text_table(each(verdict)) for each in shown)]
    print_text("\n\n".join(parts))
