"""`venueplanner report`: the verdict, maps, schedule and allocation in one file."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from venueplanner.cli.model_flags import add_model_flags, settings_from
from venueplanner.cli.output import add_json_flag, note, print_json, print_text, progress_line
from venueplanner.cli.targets import check_target
from venueplanner.cli.venue_flags import add_import_flags, load_with_notes
from venueplanner.core.report_options import PAPERS, PARTS, ReportOptions
from venueplanner.planning.studies.plan import StudyPlan
from venueplanner.workspace.kinds import COMPARISON, STUDY
from venueplanner.workspace.results import Kept

EXAMPLES = (
    'venueplanner report hall.venue.json -o hall.pdf --client "City Hall" --logo logo.png',
    "venueplanner report hall.venue.json -o fitting.pdf --parts 3d,schedule --paper letter",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("venue", metavar="VENUE", help="A layout or a project.")
    parser.add_argument(
        "-o", "--output", metavar="OUT", required=True, help="A .pdf, .xlsx, .csv or .json file."
    )
    parser.add_argument("--compare", metavar="A,B", help="Add these methods, side by side.")
    parser.add_argument("--runs", type=int, metavar="N", help="Add a study of N snapshots.")
    add_json_flag(parser)
    group = parser.add_argument_group("the document", "A project's own choices are the defaults.")
    group.add_argument("--title", metavar="TEXT", help="Default: the venue's name.")
    group.add_argument("--client", metavar="TEXT", help="Who the report is for.")
    group.add_argument("--author", metavar="TEXT", help="Who prepared it.")
    group.add_argument("--logo", metavar="FILE", help="A PNG, JPEG or SVG for the first page.")
    group.add_argument("--paper", type=str.lower, choices=PAPERS, help="Default: a4.")
    group.add_argument("--parts", metavar="A,B", help=f"Any of {', '.join(PARTS)}. Default: all.")
    add_import_flags(parser)
    add_model_flags(parser)


def run(args: argparse.Namespace) -> None:
    methods = tuple(args.compare.split(",")) if args.compare else ()
    plan = StudyPlan(1 if args.runs is None else args.runs, methods)
    check_target(args.output, args.venue, args.aps, args.logo)
    project, notes = load_with_notes(args.venue, args)
    venue, settings = project.venue, settings_from(args, project.settings)
    project = replace(project, settings=settings, report=_options(args, project.report))

    # Only now, so that bad input is refused before the kernels load.
    from venueplanner.allocation.run import allocate, compare_methods
    from venueplanner.planning.studies.runner import run_study
    from venueplanner.report.allocation_tables import run_warnings
    from venueplanner.report.capacity_wording import verdict_sentence
    from venueplanner.report.content import gather
    from venueplanner.report.writing import check_report_path, write_content

    check_report_path(args.output)
    results = project.results
    with progress_line() as progress:
        # Here, so that flags that no allocation can meet are refused and not merely noted.
        if "allocation" in project.report.parts and project.current_run is None:
            project = replace(project, run=allocate(venue, settings, progress))
        if methods:
            comparison = compare_methods(venue, settings, plan.methods, progress)
            results = results.keeping(Kept(COMPARISON, project.inputs, comparison))
        if args.runs:
            study = run_study(venue, settings, plan, progress=progress)
            results = results.keeping(Kept(STUDY, project.inputs, study))
        project = replace(project, results=results)
        content = gather(project, progress, suffix=Path(args.output).suffix)
        left_out = write_content(replace(content, notes=tuple(notes)), args.output, progress)
    for text in (*left_out, *(run_warnings(content.run) if content.run else ())):
        note(text)
    result, verdict = content.run and content.run.allocation, content.verdict
    if args.json:
        print_json({
            "output": args.output,
            "mean_p_any": content.coverage and content.coverage.mean_p_any,
            "feasible": result and result.feasible,
            "sum_rate": result and result.sum_rate,
            "propagation": content.run and content.run.propagation,
            "satisfied": verdict and verdict.satisfied,
            "met": verdict and verdict.met,
            "left_out": left_out,
        })  # fmt: skip
    else:
        print_text(f"Wrote {args.output}." + (f" {verdict_sentence(verdict)}" if verdict else ""))


def _options(args: argparse.Namespace, saved: ReportOptions) -> ReportOptions:
    """The project's own, with the given flags on top."""
    names = ("title", "client", "author", "paper")
    given: dict[str, Any] = {n: getattr(args, n) for n in names if getattr(args, n) is not None}
    parts = saved.parts if args.parts is None else args.parts.lower().replace(",", " ").split()
    given["parts"] = (*parts, *["studies"] * bool(args.compare or args.runs))
    if args.logo is not None:
        from venueplanner.drawing.logo import read_logo  # loads Qt

        given["logo"] = read_logo(args.logo) if args.logo else b""
    return replace(saved, **given)
