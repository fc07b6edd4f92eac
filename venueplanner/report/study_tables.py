"""A study as tables and as JSON."""

from typing import Any

from venueplanner.planning.studies.plan import seed_of
from venueplanner.planning.studies.result import Study
from venueplanner.report.table import Column, Table

FAIRNESS_COLUMNS = (
    Column("min_rate", "Lowest", 2),
    Column("p5_rate", "5th percentile", 2),
    Column("jain_index", "Jain's index", 3),
)
SUMMARY_COLUMNS = (
    Column("runs", "Runs"),
    Column("mean_sum_rate", "Sum rate", 1),
    Column("mean_sum_rate_ci95", "±", 1),
    Column("mean_served_sum_rate", "As served", 1),
    Column("mean_served_sum_rate_ci95", "±", 1),
    Column("gain_percent", "Against the first (%)", 1),
    Column("gain_percent_ci95", "±", 1),
    Column("infeasible_share", "Infeasible", 3),
    Column("outage", "Outage", 4),
    *FAIRNESS_COLUMNS,
)
RUN_COLUMNS = (
    Column("run", "Run"),
    Column("seed", "Seed"),
    Column("feasible", "Feasible"),
    Column("unserved", "Unserved"),
    Column("sum_rate", "Sum rate as served", 2),
    *FAIRNESS_COLUMNS,
)
SEAT_COLUMNS = (
    Column("seat", "Seat"),
    Column("x", "x (m)", 2),
    Column("y", "y (m)", 2),
    Column("samples", "Times active"),
    Column("mean_rate", "Mean rate (bit/s/Hz)", 2),
    Column("outage", "Outage", 3),
)
SUMMARY_KEY = (
    "Rates are bit/s/Hz, and ± is a 95% interval. Sum rate counts an infeasible snapshot as zero; "
    "As served counts the users that it does serve."
)


def summary_table(study: Study) -> Table:
    """A row for each point and method."""
    rows = [
        (
            *_case(study, each.point, each.method),
            each.runs,
            *(each.sum_rate.mean, each.sum_rate.half_width),
            *(each.served_sum_rate.mean, each.served_sum_rate.half_width),
            *(each.gain_percent.mean, each.gain_percent.half_width),
            *(each.infeasible_share, each.outage, each.min_rate, each.p5_rate, each.jain_index),
        )
        for each in study.summaries
    ]
    return Table("Study", (*_case_columns(study), *SUMMARY_COLUMNS), rows)


def run_table(study: Study) -> Table:
    """A row for each allocation. `allocate` with a row's seed and settings repeats it."""
    rows = [
        (
            *_case(study, trial.point, method),
            *(trial.run, seed_of(study.settings, trial.run)),
            *(bool(served.all()), int((~served).sum()), *figures.tolist()),
        )
        for trial in study.trials
        for method, served, figures in zip(
            study.plan.methods, trial.served, trial.figures, strict=True
        )
    ]
    return Table("Study runs", (*_case_columns(study), *RUN_COLUMNS), rows)


def seat_table(study: Study) -> Table:
    """A row for each point, method and seat that was ever active."""
    seats, rows = study.venue.seats, list[tuple[Any, ...]]()
    for each in study.summaries:
        rates, case = (
            study.seat_rates(each.point, each.method),
            _case(study, each.point, each.method),
        )
        columns = (seats.id, *seats.xy_m.T, rates.samples, rates.mean_rate, rates.outage)
        active = (column[rates.samples > 0].tolist() for column in columns)
        rows += [(*case, *row) for row in zip(*active, strict=True)]
    return Table("Study seats", (*_case_columns(study), *SEAT_COLUMNS), rows)


def failure_lines(study: Study) -> list[str]:
    """A sentence for each cause of failure."""
    runs: dict[str, list[int]] = {}
    for failure in study.failures:
        runs.setdefault(failure.message, []).append(failure.run)
    return [
        f"{len(failed):,} of {study.planned:,} snapshots failed and are left out, first run "
        f"{failed[0]} (seed {seed_of(study.settings, failed[0])}): {message}"
        for message, failed in runs.items()
    ]


def study_json(study: Study) -> dict[str, Any]:
    """What `study --json` prints. Without a sweep, the first method's figures are also on top."""
    results = summary_table(study).records()
    return {
        **(
            {"runs": study.plan.runs, "sweep": study.plan.sweep} if study.plan.sweep else results[0]
        ),
        "seed": study.settings.seed,
        "results": results,
        "failures": [vars(failure) for failure in study.failures],
        "notes": list(study.notes),
    }


def _case_columns(study: Study) -> tuple[Column, ...]:
    plan, method = study.plan, Column("method", "Method")
    return (Column(plan.sweep, plan.sweep_label), method) if plan.sweep else (method,)


def _case(study: Study, point: int, method: str) -> tuple[Any, ...]:
    return (study.plan.values[point], method) if study.plan.sweep else (method,)
