"""`venueplanner place`: choose AP positions for line of sight, or design for capacity."""

import argparse
from dataclasses import replace

from venueplanner.cli.model_flags import add_flag, add_model_flags, given_values, settings_from
from venueplanner.cli.output import add_json_flag, note, print_json, print_text, progress_line
from venueplanner.cli.targets import check_layout_target, write_layout
from venueplanner.cli.text_table import text_table
from venueplanner.cli.venue_flags import add_import_flags, load_project
from venueplanner.core.declared import specs
from venueplanner.core.errors import InputError
from venueplanner.core.settings import Settings
from venueplanner.files.project.model import Project
from venueplanner.planning.design.goal import DesignGoal
from venueplanner.planning.placement.goal import PlacementGoal, usual_ceiling_m
from venueplanner.planning.studies.plan import StudyPlan
from venueplanner.report.capacity_wording import channel_notes, requirement_sentence
from venueplanner.report.design_schedule import schedule_table
from venueplanner.report.design_tables import (
    design_curve_table,
    design_json,
    design_sentence,
    limit_sentence,
)
from venueplanner.report.placement_tables import curve_table, placement_json, position_table
from venueplanner.report.study_wording import failure_lines
from venueplanner.venue.generators import rectangle
from venueplanner.venue.model import Mount, Venue

EXAMPLES = (
    "venueplanner place hall.csv --satisfied 0.9 --active-share 0.3 -o hall.venue.json",
    "venueplanner place hall.csv --for capacity --count 5 --height 5",
    "venueplanner place hall.csv --count 3 --height 5 --region=-6,0,6,12",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("venue", metavar="VENUE", help="A layout or a project.")
    parser.add_argument(
        "--for", dest="purpose", choices=("coverage", "capacity"),
        help="The most line of sight (the default), or the most satisfied users in a full house. "
        "--satisfied alone asks for the fewest APs that satisfy that share.",
    )  # fmt: skip
    parser.add_argument(
        "--reaim", action="store_true", help="Aim the APs for capacity where they hang."
    )
    for name, spec in specs(PlacementGoal).items():
        add_flag(parser, name, spec, getattr(PlacementGoal, name))
    for flag, where in (("--region", "A rectangle of ceiling"), ("--line", "A truss or wall run")):
        parser.add_argument(
            flag, action="append", default=[], metavar="X0,Y0,X1,Y1",
            help=f"{where} at --height where APs may hang. Repeat it for more.",
        )  # fmt: skip
    parser.add_argument("--pin", action="store_true", help="Keep all the APs that VENUE has.")
    parser.add_argument(
        "--rate-runs", type=int, default=0, metavar="N",
        help="Add each count's mean sum rate over N snapshots to the curve.",
    )  # fmt: skip
    parser.add_argument("-o", "--output", metavar="OUT", help="Save the venue with its new APs.")
    add_json_flag(parser)
    add_import_flags(parser)
    add_model_flags(parser)


def run(args: argparse.Namespace) -> None:
    goal = _goal(args)
    project = load_project(args.venue, args)
    settings, venue = settings_from(args, project.settings), _constrained(project.venue, args)
    if args.output:
        check_layout_target(args.output, args.venue, args.aps)
    if isinstance(goal, DesignGoal):
        _design(args, replace(project, settings=settings), venue, goal)
    else:
        _cover(args, project, venue, settings, goal)


def _goal(args: argparse.Namespace) -> PlacementGoal | DesignGoal:
    for_capacity = args.reaim or args.required_share is not None
    if args.purpose == "coverage" and for_capacity:
        raise InputError("--satisfied and --reaim are for capacity, so leave out --for coverage.")
    if not (for_capacity or args.purpose == "capacity"):
        return PlacementGoal(**given_values(args, PlacementGoal))
    given = {"--target": args.target, "--favour": args.favour, "--rate-runs": args.rate_runs}
    for flag in filter(given.get, given):
        raise InputError(f"{flag} is for line of sight. For capacity, give --count or --satisfied.")
    return DesignGoal(**given_values(args, DesignGoal), reaim=args.reaim)


def _design(args: argparse.Namespace, project: Project, venue: Venue, goal: DesignGoal) -> None:
    # Only now, so that bad input is refused before the kernels load.
    from venueplanner.planning.design.designer import design_aps

    with progress_line() as progress:
        design = design_aps(venue, project.settings, goal, progress)
    verdict = design.verdict
    for text in channel_notes(verdict.aps, verdict.settings):
        note(text)
    if args.output:
        write_layout(replace(project, venue=replace(project.venue, aps=design.aps)), args.output)
    if args.json:
        for text in filter(None, [limit_sentence(verdict)]):
            note(text)
        print_json(design_json(design))
    else:
        tables = schedule_table(verdict.venue, verdict.aps), design_curve_table(design)
        words = f"{requirement_sentence(verdict.settings)}\n{design_sentence(design)}"
        print_text("\n\n".join([words, *map(text_table, tables)]))


def _cover(
    args: argparse.Namespace, project: Project, venue: Venue, settings: Settings,
    goal: PlacementGoal,
) -> None:  # fmt: skip
    if args.rate_runs:
        StudyPlan(args.rate_runs)  # refuses a bad number before the long work

    # Only now, so that bad input is refused before the kernels load.
    from venueplanner.planning.placement.planner import place_aps
    from venueplanner.planning.placement.rates import study_layouts

    rates = None
    with progress_line() as progress:
        placement = place_aps(venue, settings, goal, progress)
        if args.rate_runs:
            rates = study_layouts(venue, settings, placement, args.rate_runs, progress)
    for text in filter(None, [placement.shortfall, *(failure_lines(rates) if rates else ())]):
        note(text)
    if args.output:
        placed = replace(project.venue, aps=placement.aps)
        write_layout(replace(project, venue=placed), args.output)
    if args.json:
        print_json(placement_json(placement, rates))
    else:
        headline = f"Mean chance of a line of sight to any AP: {placement.mean_p_any:.3f}"
        tables = position_table(placement), curve_table(placement, rates)
        print_text("\n\n".join([headline, *map(text_table, tables)]))


def _constrained(venue: Venue, args: argparse.Namespace) -> Venue:
    """With the mounts and pins that the flags ask for; flags replace a project's own mounts."""
    height_m = usual_ceiling_m(venue) if args.height_m is None else args.height_m
    mounts = []
    for text in args.region:
        x0, y0, x1, y1 = _four_numbers("--region", text)
        if x0 == x1 or y0 == y1:
            raise InputError(f"--region={text} has no area. For a line, use --line.")
        mounts.append(Mount("--region", rectangle((x0, y0), (x1, y1)), height_m, height_m))
    for text in args.line:
        x0, y0, x1, y1 = _four_numbers("--line", text)
        mounts.append(Mount("--line", ((x0, y0), (x1, y1)), height_m, height_m, "truss"))
    if not mounts and args.height_m is not None:
        mounts = [replace(mount, bottom_m=height_m, top_m=height_m) for mount in venue.mounts]
    aps = tuple(replace(ap, pinned=ap.pinned or args.pin) for ap in venue.aps)
    return replace(venue, mounts=tuple(mounts) or venue.mounts, aps=aps)


def _four_numbers(flag: str, text: str) -> tuple[float, float, float, float]:
    try:
        x0, y0, x1, y1 = map(float, text.split(","))
    except ValueError:
        raise InputError(f"{flag} takes four numbers, X0,Y0,X1,Y1: got {text}.") from None
    return x0, y0, x1, y1
