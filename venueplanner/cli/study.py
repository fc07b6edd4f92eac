"""`venueplanner study`: many snapshots, and sweeps."""

import argparse
from collections.abc import Callable
from pathlib import Path

from venueplanner.cli.model_flags import add_model_flags, settings_from
from venueplanner.cli.output import add_json_flag, note, print_json, print_text, progress_line
from venueplanner.cli.targets import check_target
from venueplanner.cli.text_table import text_table
from venueplanner.cli.venue_flags import add_import_flags, load_project
from venueplanner.core.atomic import write_bytes
from venueplanner.core.chart import Chart
from venueplanner.core.errors import InputError
from venueplanner.planning.studies.checkpoint import usual_checkpoint
from venueplanner.planning.studies.plan import SWEEPS, StudyPlan, parse_values
from venueplanner.planning.studies.result import Study
from venueplanner.report import study_tables
from venueplanner.report.study_charts import rate_chart, sum_rate_chart
from venueplanner.report.table import table_csv

# A sweep is named as its setting's flag is.
SWEEP_NAMES = {spec.flag_for(name).removeprefix("--"): name for name, spec in SWEEPS.items()}

TABLES = {
    "csv": ("the summary", study_tables.summary_table),
    "runs_csv": ("every run", study_tables.run_table),
    "seats_csv": ("each seat's mean rate and outage", study_tables.seat_table),
}
CHARTS: dict[str, tuple[str, Callable[[Study], Chart]]] = {
    "png": ("the chart of mean sum rate", sum_rate_chart),
    "rates_png": ("the distribution of users' rates, at the sweep's first value", rate_chart),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("venue", metavar="VENUE", help="A layout or a project.")
    add_run_flags(parser, StudyPlan.runs)
    parser.add_argument(
        "--sweep", metavar="NAME=VALUES", action="append", default=[],
        help=f"As in power-dbm=20,30,40 or power-dbm=20:40:5. NAME is one of "
        f"{', '.join(SWEEP_NAMES)}. Give method=paper,tdma alone, or beside one of those.",
    )  # fmt: skip
    parser.add_argument(
        "--checkpoint", metavar="FILE",
        help="Keep finished runs here and resume from them. Without it they are kept in the "
        "state folder until the study ends.",
    )  # fmt: skip
    for name, (what, _) in (*TABLES.items(), *CHARTS.items()):
        parser.add_argument(f"--{name.replace('_', '-')}", metavar="FILE", help=f"Write {what}.")
    add_json_flag(parser)
    add_import_flags(parser)
    add_model_flags(parser)


def add_run_flags(parser: argparse.ArgumentParser, runs: int) -> None:
    parser.add_argument(
        "--runs", type=int, default=runs, metavar="N",
        help=f"Snapshots at each point. Default: {runs}",
    )  # fmt: skip
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, metavar="W", help="Processes. Default: all cores")
    where.add_argument("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler.")


def run(args: argparse.Namespace) -> int:
    """Exits with 1 when any snapshot failed."""
    plan = _plan(args)
    for name in (*TABLES, *CHARTS):
        if path := getattr(args, name):
            check_target(path, args.venue, args.aps)
    project = load_project(args.venue, args)
    venue, settings = project.venue, settings_from(args, project.settings)
    usual = None if args.checkpoint else usual_checkpoint(venue, settings, plan)
    checkpoint = args.checkpoint or usual

    from venueplanner.planning.studies.runner import run_study  # keeps --help quick

    try:
        with progress_line() as progress:
            study = run_study(
                venue, settings, plan, workers=args.workers, scheduler=args.scheduler,
                checkpoint=checkpoint, progress=progress,
            )  # fmt: skip
    except KeyboardInterrupt:
        if checkpoint and Path(checkpoint).exists():
            note("The finished runs are kept. The same command carries on from them.")
        raise
    _export(study, args)
    if usual and study.is_complete:
        usual.unlink(missing_ok=True)
    for text in (*study.notes, *study_tables.failure_lines(study)):
        note(text)
    if args.json:
        print_json(study_tables.study_json(study))
    else:
        print_text(f"{text_table(study_tables.summary_table(study))}\n\n{study_tables.SUMMARY_KEY}")
    return 1 if study.failures else 0


def _plan(args: argparse.Namespace) -> StudyPlan:
    methods: list[str] = []
    sweep, values = "", ()
    for text in args.sweep:
        name, _, listed = text.partition("=")
        if name == "method" and listed:
            methods += listed.replace(",", " ").split()
        elif name not in SWEEP_NAMES:
            names = ", ".join([*SWEEP_NAMES, "method"])
            raise InputError(f"--sweep takes NAME=VALUES, with NAME one of {names}: got {text}.")
        elif sweep:
            raise InputError("--sweep can vary one setting, and the method beside it.")
        else:
            sweep = SWEEP_NAMES[name]
            values = parse_values(sweep, listed)
    return StudyPlan(args.runs, tuple(methods), sweep, values)


def _export(study: Study, args: argparse.Namespace) -> None:
    for name, (_, table) in TABLES.items():
        if path := getattr(args, name):
            write_bytes(path, table_csv(table(study)))
    for name, (_, chart) in CHARTS.items():
        if path := getattr(args, name):
            from venueplanner.drawing.chart import save_chart_png  # loads Qt

            save_chart_png(chart(study), path)
