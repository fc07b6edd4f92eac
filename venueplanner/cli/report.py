"""`venueplanner report`: allocate, and write a report."""

import argparse
from dataclasses import replace

from venueplanner.cli.model_flags import add_model_flags, settings_from
from venueplanner.cli.output import add_json_flag, note, print_json, print_text, progress_line
from venueplanner.cli.targets import check_target
from venueplanner.cli.venue_flags import add_import_flags, load_with_notes
from venueplanner.planning.studies.plan import StudyPlan


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("venue", metavar="VENUE", help="A layout or a project.")
    parser.add_argument(
        "-o", "--output", metavar="OUT", required=True, help="A .pdf, .xlsx, .csv or .json file."
    )
    parser.add_argument("--compare", metavar="A,B", help="Add these methods, side by side.")
    parser.add_argument("--runs", type=int, metavar="N", help="Add a study of N snapshots.")
    add_json_flag(parser)
    add_import_flags(parser)
    add_model_flags(parser)


def run(args: argparse.Namespace) -> None:
    methods = tuple(args.compare.split(",")) if args.compare else ()
    plan = StudyPlan(1 if args.runs is None else args.runs, methods)
    check_target(args.output, args.venue, args.aps)
    project, notes = load_with_notes(args.venue, args)
    venue, settings = project.venue, settings_from(args, project.settings)

    # Only now, so that bad input is refused before the kernels load.
    from venueplanner.allocation.run import compare_methods
    from venueplanner.planning.studies.runner import run_study
    from venueplanner.report.allocation_tables import run_warnings
    from venueplanner.report.content import gather
    from venueplanner.report.writing import check_report_path, write_content

    check_report_path(args.output)
    with progress_line() as progress:
        comparison = compare_methods(venue, settings, plan.methods, progress) if methods else None
        study = run_study(venue, settings, plan, progress=progress) if args.runs else None
        content = gather(
            replace(project, settings=settings), progress, comparison=comparison, study=study
        )
        write_content(replace(content, notes=tuple(notes)), args.output, progress)
    for text in run_warnings(content.run):
        note(text)
    result = content.run.allocation
    if args.json:
        print_json({
            "output": args.output,
            "mean_p_any": content.coverage.mean_p_any,
            "feasible": result.feasible,
            "sum_rate": result.sum_rate,
        })  # fmt: skip
    else:
        print_text(f"Wrote {args.output}.")
