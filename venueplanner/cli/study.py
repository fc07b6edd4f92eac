"""`venueplanner study`: many snapshots, and sweeps."""

import argparse
import textwrap
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from venueplanner.cli.model_flags import add_model_flags, settings_from
from venueplanner.cli.output import add_json_flag, note, print_json, print_text, progress_line
from venueplanner.cli.targets import check_targets
from venueplanner.cli.text_table import text_table
from venueplanner.cli.venue_flags import add_import_flags, load_project
from venueplanner.core.atomic import write_bytes
from venueplanner.core.errors import InputError
from venueplanner.core.progress import Step
from venueplanner.planning.studies.checkpoint import usual_checkpoint
from venueplanner.planning.studies.house_result import HouseStudy
from venueplanner.planning.studies.plan import (
    ALLOCATION_SWEEPS,
    HOUSE_SWEEPS,
    SWEEPS,
    StudyPlan,
    parse_values,
)
from venueplanner.planning.studies.result import Study
from venueplanner.report.study_views import headline_chart, views_of
from venueplanner.report.study_wording import failure_lines, study_caption, study_key
from venueplanner.report.table import table_csv

EXAMPLES = (
    "venueplanner study hall.csv --runs 200 --sweep power-dbm=20:40:5 --png power.png",
    "venueplanner study hall.venue.json --sweep objective=sum,max-min --sweep method=paper,tdma",
    "venueplanner study hall.venue.json --sweep active-share=0.1:0.5:0.1",
    "venueplanner study hall.venue.json --design --sweep aps=3:8:1 --sweep active-share=0.2,0.3",
)

# A sweep is named as its setting's flag is.
SWEEP_NAMES = {spec.flag_for(name).removeprefix("--"): name for name, spec in SWEEPS.items()}

_TABLES = {"csv": "the summary", "runs_csv": "every run", "seats_csv": "each seat's means"}
_CHARTS = {
    "png": "the chart of the sum rate, or of the satisfied share, against the sweep",
    "rates_png": "the distribution of users' rates, at the sweep's first value",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("venue", metavar="VENUE", help="A layout or a project.")
    parser.add_argument(
        "--for", dest="subject", choices=("allocation", "capacity"),
        help="Study NOMA allocations, or a full house. Default: allocation, unless --design or "
        "the sweep belongs to a full house.",
    )  # fmt: skip
    add_run_flags(parser, StudyPlan.runs)
    parser.add_argument(
        "--sweep", metavar="NAME=VALUES", action="append", default=[],
        help="Vary a setting, over a list (power-dbm=20,30,40) or FIRST:LAST:STEP. "
        f"For allocations: {_names(ALLOCATION_SWEEPS)}, and beside any of them method. "
        f"For a full house: {_names(HOUSE_SWEEPS)}; active-share may go beside any other.",
    )  # fmt: skip
    parser.add_argument(
        "--design", action="store_true",
        help="With --sweep aps=..., design a layout for each number of APs. Otherwise the study "
        "takes the first so many of the venue's own.",
    )  # fmt: skip
    parser.add_argument(
        "--checkpoint", metavar="FILE",
        help="Keep finished runs here and resume from them. Without it they are kept in the "
        "state folder until the study ends.",
    )  # fmt: skip
    for name, what in (_TABLES | _CHARTS).items():
        parser.add_argument(f"--{name.replace('_', '-')}", metavar="FILE", help=f"Write {what}.")
    add_json_flag(parser)
    add_import_flags(parser)
    add_model_flags(parser)


def add_run_flags(parser: argparse.ArgumentParser, runs: int) -> None:
    parser.add_argument(
        "--runs", type=int, default=runs, metavar="N",
        help=f"Snapshots at each point. Default: {runs}.",
    )  # fmt: skip
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, metavar="W", help="Processes. Default: all cores.")
    where.add_argument(
        "--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at tcp://HOST:PORT."
    )


def run(args: argparse.Namespace) -> int:
    """Exits with 1 when any snapshot failed."""
    plan = _plan(args)
    outputs = [getattr(args, name) for name in (*_TABLES, *_CHARTS, "checkpoint")]
    check_targets(outputs, args.venue, args.aps)
    empty = _empty_study(args, plan)
    with nullcontext(args.checkpoint) if args.checkpoint else usual_checkpoint(empty) as checkpoint:
        study = _run(empty, args, checkpoint)
        _export(study, args)
        for text in failure_lines(study):
            note(text)
        if args.json:
            print_json(views_of(study).json(study))
        else:
            table, key = text_table(views_of(study).readable(study)), study_key(study)
            print_text(f"{study_caption(study)}\n\n{table}\n\n{textwrap.fill(key, 100)}")
    return 1 if study.failures else 0


def _names(sweeps: tuple[str, ...]) -> str:
    return ", ".join(flag for flag, name in SWEEP_NAMES.items() if name in sweeps)


def _plan(args: argparse.Namespace) -> StudyPlan:
    methods: list[str] = []
    swept: list[tuple[str, tuple[Any, ...]]] = []
    for text in args.sweep:
        name, _, listed = text.partition("=")
        if name == "method" and listed:
            methods += listed.replace(",", " ").split()
        elif name in SWEEP_NAMES:
            swept.append((SWEEP_NAMES[name], parse_values(SWEEP_NAMES[name], listed)))
        else:
            names = ", ".join([*SWEEP_NAMES, "method"])
            raise InputError(f"--sweep takes NAME=VALUES, with NAME one of {names}: got {text}.")
    swept.sort(key=lambda each: each[0] == "active_share")
    beside = swept.pop()[1] if len(swept) == 2 and swept[1][0] == "active_share" else ()
    if len(swept) > 1:
        raise InputError("--sweep can vary one setting, and the method or active share beside it.")
    sweep, values = swept[0] if swept else ("", ())
    return StudyPlan(args.runs, tuple(methods), sweep, values, active_shares=beside)


def _empty_study(args: argparse.Namespace, plan: StudyPlan) -> Study | HouseStudy:
    project = load_project(args.venue, args)
    venue, settings = project.venue, settings_from(args, project.settings)
    if args.design:
        from venueplanner.planning.studies.house_runner import with_designed_layouts

        with progress_line() as progress:
            plan = with_designed_layouts(venue, settings, plan, progress)
    implied = args.design or plan.active_shares or plan.sweep not in ("", *ALLOCATION_SWEEPS)
    if args.subject == "capacity" or (implied and not args.subject):
        return HouseStudy(venue, settings, plan)
    if not args.subject and (args.active_share is not None or args.demand_mbps is not None):
        note("This study is of allocations, which have no active share or demand. See --for.")
    return Study(venue, settings, plan)


def _run(
    empty: Study | HouseStudy, args: argparse.Namespace, checkpoint: str | Path | None
) -> Study | HouseStudy:
    """Its notes are printed as they come, since they may be of a cluster that has stalled."""
    from venueplanner.planning.studies.runners import run_either  # keeps --help quick

    latest = empty
    with progress_line() as progress:

        def follow(step: Step) -> None:
            nonlocal latest
            for text in step.partial.notes[len(latest.notes) :]:
                note(text)
            latest = step.partial
            progress(step)

        try:
            study = run_either(
                empty, workers=args.workers, scheduler=args.scheduler, checkpoint=checkpoint,
                progress=follow,
            )  # fmt: skip
        except (KeyboardInterrupt, InputError):
            if checkpoint and latest.trials:
                note("The finished runs are kept. The same command carries on from them.")
            raise
        follow(Step("Done", 1.0, study))
    return study


def _export(study: Study | HouseStudy, args: argparse.Namespace) -> None:
    views = views_of(study)
    for name, table in zip(_TABLES, views.tables.values(), strict=True):
        if path := getattr(args, name):
            write_bytes(path, table_csv(table(study)))
    if args.png or args.rates_png:
        from venueplanner.drawing.chart import save_chart_png  # loads Qt

        if args.png:
            save_chart_png(headline_chart(study), args.png)
        if args.rates_png:
            save_chart_png(views.distribution(study, 0), args.rates_png)
