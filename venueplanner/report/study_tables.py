"""A study of allocations as tables and as JSON."""

from typing import Any

from venueplanner.planning.studies.base import BaseStudy
from venueplanner.planning.studies.plan import SWEEPS, seed_of
from venueplanner.planning.studies.result import Study
from venueplanner.report.study_wording import value_label
from venueplanner.report.table import Column, Table

FAIRNESS_COLUMNS = (
    Column("min_rate", "Lowest", 2),
    Column("p5_rate", "5th percentile", 2),
    Column("jain_index", "Jain's index", 3),
)
_LATER_COLUMNS = (
    Column("geometric_mean_rate", "Geometric mean", 2),
    Column("min_round_rate", "Lowest in a round", 2),
    Column("under_min_share", "Under the minimum", 3),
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
    *_LATER_COLUMNS,
)
RUN_COLUMNS = (
    Column("run", "Run"),
    Column("seed", "Seed"),
    Column("feasible", "Feasible"),
    Column("unserved", "Unserved"),
    Column("sum_rate", "Sum rate as served", 2),
    *FAIRNESS_COLUMNS,
    *_LATER_COLUMNS,
)
SEAT_PLACE_COLUMNS = (
    Column("seat", "Seat"),
    Column("x", "x (m)", 2),
    Column("y", "y (m)", 2),
    Column("samples", "Times active"),
)
SEAT_COLUMNS = (
    *SEAT_PLACE_COLUMNS,
    Column("mean_rate", "Mean rate (bit/s/Hz)", 2),
    Column("outage", "Outage", 3),
)
_MODEL = ("propagation", "objective", "round_size")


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
            *(each.geometric_mean_rate, each.min_round_rate, each.under_min_share),
        )
        for each in study.summaries
    ]
    return _table(study, "Study", SUMMARY_COLUMNS, rows)


def readable_table(study: Study) -> Table:
    """The summary for people: choices go by their labels, and idle columns are left out."""
    whole, each = summary_table(study), study.summaries
    idle = set(_model_names(study))
    if len(study.plan.methods) == 1:
        idle |= {"gain_percent", "gain_percent_ci95"}
    if not any(one.infeasible_share > 0 for one in each):
        idle |= {"mean_served_sum_rate", "mean_served_sum_rate_ci95", "infeasible_share", "outage"}
    if not any(one.min_round_rate > one.min_rate * 1.01 or one.under_min_share > 0 for one in each):
        idle |= {"min_round_rate", "under_min_share"}
    table = whole.only(*(column.key for column in whole.columns if column.key not in idle))
    short = {"p5_rate": "5th pct", "jain_index": "Jain", "gain_percent": "Gain (%)"}
    return labelled(table, len(_case_columns(study))).relabelled(**short)


def labelled(table: Table, first: int) -> Table:
    """With the settings in its first so many columns as the window words them."""
    rows = [
        (*map(_shown, (column.key for column in table.columns), row[:first]), *row[first:])
        for row in table.rows
    ]
    return Table(table.title, table.columns, rows)


def _shown(name: str, value: Any) -> Any:
    """Numbers stay numbers, so that they sort."""
    if isinstance(value, str):
        return value_label(name, value)
    return int(value) if float(value).is_integer() else value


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
    return _table(study, "Study runs", RUN_COLUMNS, rows)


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
    return _table(study, "Study seats", SEAT_COLUMNS, rows)


def study_json(study: Study) -> dict[str, Any]:
    """What `study --json` prints."""
    fixed = {name: getattr(study.settings, name) for name in _model_names(study)}
    return fixed | json_of(study, summary_table(study))


def json_of(study: BaseStudy, summary: Table) -> dict[str, Any]:
    """Without a sweep, the first row's figures are also on top."""
    plan, results = study.plan, summary.records()
    return {
        **({"runs": plan.runs, "sweep": plan.sweep} if plan.sweep else results[0]),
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


def _model_names(study: Study) -> list[str]:
    """Each row ends by naming these, apart from one that it begins with."""
    return [name for name in _MODEL if name != study.plan.sweep]


def _table(
    study: Study, title: str, columns: tuple[Column, ...], rows: list[tuple[Any, ...]]
) -> Table:
    names = _model_names(study)
    model = tuple(getattr(study.settings, name) for name in names)
    last = (Column(name, SWEEPS[name].label) for name in names)
    return Table(title, (*_case_columns(study), *columns, *last), [row + model for row in rows])
