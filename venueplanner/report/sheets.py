"""The sheets of a report's workbook.

Programs read these by name and by place, so new sheets, rows and columns go at the end.
"""

from dataclasses import replace

import numpy as np

from venueplanner.allocation.result import Run
from venueplanner.core.declared import specs
from venueplanner.core.settings import Settings
from venueplanner.core.version import __version__
from venueplanner.report import allocation_tables, capacity_tables
from venueplanner.report.allocation_wording import run_remarks
from venueplanner.report.capacity_wording import outcome, requirement_sentence, verdict_notes
from venueplanner.report.content import Content
from venueplanner.report.coverage_tables import seat_table, worst_seats_table
from venueplanner.report.design_schedule import schedule_table
from venueplanner.report.design_tables import design_curve_table
from venueplanner.report.placement_tables import POSITION_COLUMNS, curve_table
from venueplanner.report.small_print import small_print
from venueplanner.report.study_views import views_of
from venueplanner.report.table import Column, Table
from venueplanner.venue.aims import aim_of

WORST_SEATS = 50


def sheets_of(content: Content) -> list[Table]:
    run, found, study, verdict = content.run, content.coverage, content.study, content.verdict
    sheets = [_summary(content)]
    if run:
        sheets += [radiated_table(run), allocation_tables.user_table(run)]
    if seats := seats_table(content):
        sheets.append(seats)
    if found:
        sheets.append(worst_seats_table(found, WORST_SEATS))
    if run:
        sheets.append(_convergence(run))
    if content.comparison:
        sheets.append(allocation_tables.comparison_table(content.comparison))
    if study:
        sheets += [make(study) for make in views_of(study).tables.values()]
    if content.placement:
        curve = curve_table(content.placement, content.placement_rates)
        sheets.append(replace(curve, title="Number of APs"))
    if "settings" in content.options.parts:
        sheets.append(_settings(content.settings))
    sheets.append(
        Table("Notes", (Column("note", "Note"),), [(line,) for line in notes_of(content)])
    )
    if "schedule" in content.options.parts:
        sheets.append(schedule_table(content.venue, content.aps))
    if verdict:
        sheets += [
            capacity_tables.section_table(verdict),
            capacity_tables.reason_table(verdict),
            capacity_tables.ap_load_table(verdict),
            capacity_tables.seat_table(verdict),
        ]
    if content.design:
        sheets.append(design_curve_table(content.design))
    if house := content.house_study:
        sheets += [make(house) for make in views_of(house).tables.values()]
    return sheets


def seats_table(content: Content) -> Table | None:
    found, signal = content.coverage, content.signal
    return seat_table(found, signal) if found or signal else None


def radiated_table(run: Run) -> Table:
    """Each AP as the allocation used it."""
    venue, radiation = run.venue, allocation_tables.radiation_table(run)
    facings_deg = np.degrees(venue.ap_facings_rad())
    if run.propagation == "traced":
        facings_deg = np.array([aim_of(venue, ap).facing_deg for ap in venue.aps])
    rows = [
        (ap.name, *ap.xyz_m, facing_deg)
        for ap, facing_deg in zip(venue.aps, (facings_deg.round(6) % 360).tolist(), strict=True)
    ]
    columns = (*POSITION_COLUMNS, Column("facing_deg", "Facing (°)", 0))
    return Table("AP schedule", columns, rows).beside(radiation.without("ap"))


def notes_of(content: Content) -> list[str]:
    run, verdict = content.run, content.verdict
    return [
        *content.left_out,
        *(verdict_notes(verdict) if verdict else ()),
        *([*allocation_tables.run_warnings(run), *run_remarks(run)] if run else ()),
        *(line for lines in small_print(content).values() for line in lines),
    ]


def _summary(content: Content) -> Table:
    """A figure is blank where its part is missing."""
    found, signal, verdict, run = content.coverage, content.signal, content.verdict, content.run
    result, settings, options = run and run.allocation, content.settings, content.options
    rows = [
        ("Venue", content.venue.name, ""),
        ("Seats", len(content.venue.seats), ""),
        ("APs", len(content.venue.aps), ""),
        ("Mean P(any AP)", found and found.mean_p_any, ""),
        ("Lowest P(any AP)", found and float(found.p_any.min()), ""),
        ("Mean 802.11ad ceiling", signal and float(signal.rate_mbps.mean()), "Mbit/s"),
        ("Method", result and result.method, ""),
        ("Feasible", result and result.feasible, ""),
        ("Active users", result and len(result.ap), ""),
        ("Users served", result and int(result.served.sum()), ""),
        ("Rounds", result and result.rounds, ""),
        ("Sum rate", result and result.sum_rate, "bit/s/Hz"),
        ("Throughput", result and result.sum_rate * settings.bandwidth_mhz, "Mbit/s"),
        ("Lowest rate", result and result.min_rate, "bit/s/Hz"),
        ("5th percentile rate", result and result.p5_rate, "bit/s/Hz"),
        ("Jain's index", result and result.jain_index, ""),
        ("Seed", settings.seed, ""),
        ("Version", __version__, ""),
        ("Lowest rate within a round", result and result.min_round_rate, "bit/s/Hz"),
        ("Geometric mean rate", result and result.geometric_mean_rate, "bit/s/Hz"),
        ("Objective", result and result.objective, ""),
        ("Channel of the allocation", run and run.propagation, ""),
        ("Channel of the signal and full house", (signal or verdict) and "traced", ""),
        ("Requirement", requirement_sentence(settings), ""),
        ("Full house: verdict", verdict and outcome(verdict), ""),
        ("Full house: active users", verdict and verdict.users, ""),
        ("Full house: satisfied", verdict and verdict.satisfied, "share"),
        ("Full house: 95% interval, ±", verdict and verdict.satisfied_ci95, "share"),
        ("Full house: mean throughput", verdict and verdict.mean_mbps, "Mbit/s"),
        ("Full house: 5th percentile", verdict and verdict.p5_mbps, "Mbit/s"),
        ("Full house: no service", verdict and verdict.outage, "share"),
        ("Title", options.title, ""),
        ("Client", options.client, ""),
        ("Author", options.author, ""),
    ]
    columns = Column("figure", "Figure"), Column("value", "Value"), Column("unit", "Unit")
    return Table("Summary", columns, rows)


def _convergence(run: Run) -> Table:
    """Under a fair objective, the later stages' "sum rate" is that objective's value."""
    rows = [
        (trace.stage, step, value, trace.objective)
        for trace in run.allocation.traces
        for step, value in zip(trace.step.tolist(), trace.sum_rate.tolist(), strict=True)
    ]
    columns = (
        Column("stage", "Stage"),
        Column("step", "Step"),
        Column("sum_rate", "Sum rate", 3),
        Column("objective", "Objective measured"),
    )
    return Table("Convergence", columns, rows)


def _settings(settings: Settings) -> Table:
    rows = [
        (spec.label, spec.automatic if value is None else value, spec.unit, spec.flag_for(name))
        for name, spec in specs(settings).items()
        for value in [getattr(settings, name)]
    ]
    labels = ("Setting", "Value", "Unit", "Flag")
    return Table("Settings", tuple(Column(label.lower(), label) for label in labels), rows)
