"""A study of a full house as tables, JSON and charts."""

from dataclasses import replace
from typing import Any

import numpy as np

from venueplanner.capacity.result import Reason
from venueplanner.core.chart import Axis, Chart, Reference, Series
from venueplanner.planning.studies.house_result import HouseStudy
from venueplanner.planning.studies.plan import SWEEPS, seed_of
from venueplanner.report.capacity_wording import REASON_LABELS, main_reason
from venueplanner.report.study_charts import QUANTILES, swept_series
from venueplanner.report.study_tables import SEAT_PLACE_COLUMNS, json_of, labelled
from venueplanner.report.study_wording import point_label, study_caption, value_label
from venueplanner.report.table import Column, Table

_RUNS, _USERS = Column("runs", "Runs"), Column("users", "Active users")
_SATISFIED, _OUTAGE = Column("satisfied", "Satisfied", 3), Column("outage", "Outage", 3)
_MEAN, _MEAN_CI = Column("mean_mbps", "Mean (Mbit/s)", 0), Column("mean_mbps_ci95", "±", 0)
_P5, _MET = Column("p5_mbps", "5th pct (Mbit/s)", 0), Column("met", "Met")
_REASONS = tuple(Column(f"short_{each.name.lower()}", REASON_LABELS[each], 3) for each in Reason)


def summary_table(study: HouseStudy) -> Table:
    """A row for each point."""
    rows = [
        (
            *(each.point, each.runs, each.users, each.satisfied.mean, each.satisfied.half_width),
            *(each.met if each.runs else None, each.mean_mbps.mean, each.mean_mbps.half_width),
            *(each.p5_mbps, each.outage, *each.shortfall),
        )
        for each in study.summaries
    ]
    interval = Column("satisfied_ci95", "±", 3)
    columns = (_RUNS, _USERS, _SATISFIED, interval, _MET, _MEAN, _MEAN_CI, _P5, _OUTAGE, *_REASONS)
    return _table(study, "House study", columns, rows)


def readable_table(study: HouseStudy) -> Table:
    """The summary for people: in per cent, and with only the main cause of any shortfall."""
    rows = []
    for each in study.summaries:
        reason = main_reason(np.nan_to_num(each.shortfall))
        rows.append((
            each.point, 100 * each.satisfied.mean, 100 * each.satisfied.half_width,
            each.met if each.runs else None, None if reason is None else REASON_LABELS[reason],
            each.mean_mbps.mean, each.p5_mbps, each.runs,
        ))  # fmt: skip
    share = Column("satisfied_percent", "Satisfied (%)", 1), Column("satisfied_ci95", "±", 1)
    columns = (*share, _MET, Column("cause", "Main shortfall"), _MEAN, _P5, _RUNS)
    table, varied = _table(study, "Study of a full house", columns, rows), study.plan.varied(0)
    shown = table.only(*varied, *(column.key for column in columns)).relabelled(aps="APs")
    return labelled(shown, len(varied))


def run_table(study: HouseStudy) -> Table:
    """A row for each snapshot. `capacity --snapshot` with a row's seed and settings repeats it."""
    rows = [
        (
            *(trial.point, trial.run, seed_of(study.settings, trial.run), len(trial.seat)),
            *(float(each.mean()) for each in (trial.satisfied, trial.mbps, trial.mbps == 0)),
            *trial.shortfall.tolist(),
        )
        for trial in study.trials
    ]
    first = Column("run", "Run"), Column("seed", "Seed"), _USERS
    return _table(study, "House study runs", (*first, _SATISFIED, _MEAN, _OUTAGE, *_REASONS), rows)


def seat_table(study: HouseStudy) -> Table:
    """A row for each point and seat that was ever active."""
    seats, rows = study.venue.seats, list[tuple[Any, ...]]()
    for point in range(study.plan.points):
        found = study.seat_throughputs(point)
        figures = (found.samples, found.mean_mbps, found.satisfied, found.outage)
        active = (each[found.samples > 0].tolist() for each in (seats.id, *seats.xy_m.T, *figures))
        rows += [(point, *row) for row in zip(*active, strict=True)]
    columns = (*SEAT_PLACE_COLUMNS, _MEAN, _SATISFIED, _OUTAGE)
    return _table(study, "House study seats", columns, rows)


def study_json(study: HouseStudy) -> dict[str, Any]:
    """What `study --for capacity --json` prints."""
    judged = {"propagation": "traced", "required_share": study.settings.required_share}
    return judged | json_of(study, summary_table(study))


def satisfied_chart(study: HouseStudy) -> Chart:
    chart = _swept_chart(study, "satisfied", "Satisfied users", "Share of the active users", 100)
    required = Reference("Required", y=100 * study.settings.required_share)
    return replace(chart, references=(required,), y_axis=Axis(high=100, suffix="%"))


def throughput_chart(study: HouseStudy) -> Chart:
    return _swept_chart(study, "mean_mbps", "Mean throughput", "Mbit/s", 1)


def distribution_chart(study: HouseStudy, point: int = 0) -> Chart:
    mbps = study.throughputs_mbps(point)
    lines = (Series("Users", np.quantile(mbps, QUANTILES), QUANTILES),) if len(mbps) else ()
    return Chart(
        ", ".join(filter(None, ["Users' throughput", point_label(study.plan, point)])),
        "Throughput (Mbit/s)", "Share of users below", lines,
        references=(Reference("Demand", x=study.setting("demand_mbps", point)),),
        note=study_caption(study),
    )  # fmt: skip


def _swept_chart(study: HouseStudy, figure: str, title: str, y_label: str, scale: float) -> Chart:
    """Against the sweep, with a line for each of the plan's active shares."""
    plan, shares = study.plan, study.plan.active_shares or (study.settings.active_share,)
    names = [f"{value_label('active_share', share)} active" for share in shares]
    lines = {
        title if plan.sweep == "active_share" else name: [
            getattr(each, figure) for each in study.summaries[place :: len(shares)]
        ]
        for place, name in enumerate(names)
    }
    series, ticks = swept_series(plan, lines, scale)
    if in_percent := plan.sweep == "active_share":
        series = tuple(replace(each, x=100 * np.asarray(each.x)) for each in series)
    return Chart(
        f"{title}, 95% intervals", plan.sweep_label, y_label, series, ticks,
        x_axis=Axis(suffix="%" * in_percent), note=study_caption(study),
    )  # fmt: skip


def _table(
    study: HouseStudy, title: str, columns: tuple[Column, ...], rows: list[tuple[Any, ...]]
) -> Table:
    """Each of `rows` begins with its point, which is spelt out: first what varies."""
    plan, settings = study.plan, study.settings
    fixed = {
        "aps": len(study.venue.aps),
        "active_share": settings.active_share,
        "demand_mbps": settings.demand_mbps,
    }
    names = dict.fromkeys([*plan.varied(0), *fixed])
    cases = [[(fixed | plan.varied(at))[name] for name in names] for at in range(plan.points)]
    first = (Column(name, SWEEPS[name].caption) for name in names)
    return Table(title, (*first, *columns), [(*cases[row[0]], *row[1:]) for row in rows])
