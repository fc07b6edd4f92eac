"""`venueplanner experiments`: the paper's Figures 6 to 11."""

import argparse
from pathlib import Path

from venueplanner.cli.model_flags import add_model_flags, settings_from
from venueplanner.cli.output import add_json_flag, note, print_json, print_text, progress_line
from venueplanner.cli.study import add_run_flags
from venueplanner.cli.targets import check_target
from venueplanner.cli.text_table import text_table
from venueplanner.cli.venue_flags import add_import_flags, load_project
from venueplanner.core.assets import SAMPLES
from venueplanner.core.atomic import write_bytes
from venueplanner.core.errors import InputError
from venueplanner.planning.paper_figures.result import FIGURES, USUAL_RUNS, Findings
from venueplanner.report.experiment_charts import claim_table, figure_charts, point_table
from venueplanner.report.table import table_csv

KEY = "± is a 95% interval. Found counts an infeasible snapshot as zero, as the paper does."
TABLES = {"claims.csv": claim_table, "points.csv": point_table}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "venue", nargs="?", default=SAMPLES["Lecture hall"], metavar="VENUE",
        help="With at least three APs. Default: the lecture hall sample",
    )  # fmt: skip
    parser.add_argument(
        "--figure", type=int, choices=FIGURES, action="append",
        help="Only this one. Repeat it for more.",
    )  # fmt: skip
    parser.add_argument("-o", "--output", metavar="FOLDER", help="Write PNG charts and CSV here.")
    add_run_flags(parser, USUAL_RUNS)
    add_json_flag(parser)
    add_import_flags(parser)
    add_model_flags(parser)


def run(args: argparse.Namespace) -> int:
    """Exits with 1 when any run failed."""
    project = load_project(args.venue, args)
    settings = settings_from(args, project.settings)
    if args.output:
        _prepare(Path(args.output), args.venue, args.aps)

    from venueplanner.planning.paper_figures.runner import run_experiments  # keeps --help quick

    with progress_line() as progress:
        findings = run_experiments(
            project.venue, settings, args.runs, args.figure or FIGURES,
            workers=args.workers, scheduler=args.scheduler, progress=progress,
        )  # fmt: skip
    for text in (*findings.notes, *findings.failures):
        note(text)
    claims = claim_table(findings)
    if args.json:
        print_json({"claims": claims.records(), "points": point_table(findings).records()})
    else:
        print_text(f"{text_table(claims)}\n\n{KEY}")
    if args.output:
        _export(findings, Path(args.output))
    return 1 if findings.failures else 0


def _prepare(folder: Path, *sources: str | None) -> None:
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write in {folder}: {error.strerror}.") from error
    for name in TABLES:
        check_target(folder / name, *sources)


def _export(findings: Findings, folder: Path) -> None:
    from venueplanner.drawing.chart import save_chart_png  # loads Qt

    for name, table in TABLES.items():
        write_bytes(folder / name, table_csv(table(findings)))
    for name, chart in figure_charts(findings).items():
        save_chart_png(chart, folder / f"{name}.png")
