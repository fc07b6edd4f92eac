"""A report as JSON."""

from dataclasses import asdict
from typing import Any

from venueplanner.core.version import __version__
from venueplanner.report.allocation_tables import allocation_json, comparison_table
from venueplanner.report.capacity_tables import capacity_json
from venueplanner.report.content import Content
from venueplanner.report.coverage_tables import worst_seats_table
from venueplanner.report.design_schedule import schedule_table
from venueplanner.report.design_tables import design_json
from venueplanner.report.placement_tables import curve_table
from venueplanner.report.sheets import WORST_SEATS, radiated_table, seats_table
from venueplanner.report.small_print import small_print
from venueplanner.report.study_views import views_of

# Programs rely on these keys, so they are there even when the allocation is not.
_NO_ALLOCATION: dict[str, Any] = {
    **dict.fromkeys(("method", "feasible", "sum_rate", "min_rate", "p5_rate", "jain_index")),
    "rounds": None,
    **dict.fromkeys(("problems", "notes", "aps", "users"), ()),
}


def record_of(content: Content) -> dict[str, Any]:
    run, found, options, seats = (
        content.run,
        content.coverage,
        content.options,
        seats_table(content),
    )
    record = (allocation_json(run) if run else _NO_ALLOCATION) | {
        "seed": content.settings.seed,
        "version": __version__,
        "venue": content.venue.name,
        "settings": asdict(content.settings),
        "aps": radiated_table(run).records() if run else [],
        "mean_p_any": found and found.mean_p_any,
        "seats": seats.records() if seats else [],
        "worst_seats": worst_seats_table(found, WORST_SEATS).records() if found else [],
        "report": {name: getattr(options, name) for name in ("title", "client", "author", "parts")},
        "left_out": content.left_out,
        "assumptions": [line for lines in small_print(content).values() for line in lines],
    }
    if content.verdict:
        record["capacity"] = capacity_json(content.verdict) | {"propagation": "traced"}
    if "schedule" in options.parts:
        record["schedule"] = schedule_table(content.venue, content.aps).records()
    if content.design:
        record["design"] = design_json(content.design) | {"propagation": "traced"}
    if content.comparison:
        record["comparison"] = comparison_table(content.comparison).records()
    for key, study in (("study", content.study), ("house_study", content.house_study)):
        if study:
            record[key] = views_of(study).json(study)
    if content.placement:
        record["curve"] = curve_table(content.placement, content.placement_rates).records()
    return record
