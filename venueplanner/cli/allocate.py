"""`venueplanner allocate`: one snapshot, of a venue or from a channel file."""

import argparse
from dataclasses import replace

from venueplanner.allocation.result import Run
from venueplanner.cli.model_flags import add_model_flags, settings_from
from venueplanner.cli.output import add_json_flag, note, print_json, print_text, progress_line
from venueplanner.cli.targets import check_target
from venueplanner.cli.text_table import text_table
from venueplanner.cli.venue_flags import add_import_flags, load_project
from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.files.channel_file import read_channel, write_channel
from venueplanner.report.allocation_tables import (
    allocation_json,
    radiation_table,
    run_warnings,
    stage_table,
    user_table,
)
from venueplanner.report.allocation_wording import channel_label, run_remarks

MOST_USERS_SHOWN = 100

EXAMPLES = (
    "venueplanner allocate hall.csv --objective proportional",
    "venueplanner allocate arena.csv --active-users everyone --round-size auto --json",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("venue", nargs="?", metavar="VENUE", help="A layout or a project.")
    source.add_argument("--channel", metavar="S.npz", help="A channel snapshot, for no venue.")
    parser.add_argument("--save-channel", metavar="S.npz", help="Keep the channel that is drawn.")
    add_json_flag(parser)
    add_import_flags(parser)
    add_model_flags(parser)


def run(args: argparse.Namespace) -> None:
    if args.save_channel:
        check_target(args.save_channel, args.venue, args.aps, args.channel)
    result = _allocate(args)
    if args.save_channel:
        write_channel(result.channel, args.save_channel)
    for text in run_warnings(result):
        note(text)
    if args.json:
        print_json(allocation_json(result))
    else:
        print_text(_summary(result))


def _allocate(args: argparse.Namespace) -> Run:
    from venueplanner.allocation.run import allocate, replay  # keeps --help quick

    if args.channel is None:
        project = load_project(args.venue, args)
        with progress_line() as progress:
            return allocate(project.venue, settings_from(args, project.settings), progress)
    settings, channel = settings_from(args, Settings()), read_channel(args.channel)
    if settings.users not in (None, channel.users):
        raise InputError(f"{args.channel} has {channel.users} users, which --users cannot change.")
    with progress_line() as progress:
        return replay(channel, settings, progress)


def _summary(run: Run) -> str:
    result, users = run.allocation, user_table(run)
    rounds = f" in {result.rounds} rounds" if result.rounds > 1 else ""
    lowest = f"{result.min_rate:.3g}"
    if rounds:
        lowest += f" on the time average and {result.min_round_rate:.3g} within a round"
    lines = [
        f"Method {result.method}, objective {result.objective}, "
        f"{channel_label(run.propagation).lower()}, seed {run.settings.seed}: "
        f"{result.served.sum():,} of {len(result.ap):,} users served{rounds}"
        f"{'' if result.feasible else ' (infeasible)'}",
        f"Sum rate {result.sum_rate:.2f} bit/s/Hz "
        f"({result.sum_rate * run.settings.bandwidth_mhz:,.0f} Mbit/s)",
        f"Lowest rate {lowest}, 5th percentile {result.p5_rate:.3g}, "
        f"geometric mean {result.geometric_mean_rate:.3g}, Jain's index {result.jain_index:.3f}",
    ]
    if stages := [f"{row['stage']} {row['sum_rate']:.2f}" for row in stage_table(run).records()]:
        lines.append("Sum rate after each stage: " + ", ".join(stages))
    lines += run_remarks(run)
    shown = replace(users, rows=users.rows[:MOST_USERS_SHOWN])
    lines += ["", text_table(radiation_table(run)), "", text_table(shown)]
    if more := len(users.rows) - len(shown.rows):
        lines.append(f"... and {more:,} more. --json gives them all.")
    return "\n".join(lines)
