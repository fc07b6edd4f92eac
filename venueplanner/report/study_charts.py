"""A study of allocations as charts."""

from collections.abc import Mapping, Sequence

import numpy as np

from venueplanner.core.chart import Chart, Series
from venueplanner.planning.studies.estimate import Estimate
from venueplanner.planning.studies.plan import StudyPlan
from venueplanner.planning.studies.result import Study
from venueplanner.report.allocation_wording import method_label
from venueplanner.report.study_wording import point_label, study_caption, value_label

SUM_RATE = "Mean sum rate (bit/s/Hz)"
QUANTILES = np.linspace(0, 1, 201)

_TITLES = {
    "sum_rate": ("Sum rate as served", SUM_RATE),
    "min_rate": ("Lowest rate", "Mean lowest rate (bit/s/Hz)"),
    "geometric_mean_rate": ("Geometric mean rate", "Geometric mean (bit/s/Hz)"),
}


def sum_rate_chart(study: Study) -> Chart:
    return figure_chart(study, "sum_rate")


def figure_chart(study: Study, figure: str) -> Chart:
    """Against the sweep, with a line for each method; without a sweep, against the method."""
    plan, (title, y_label) = study.plan, _TITLES[figure]
    lines = {
        method_label(method): [study.estimate(figure, at, method) for at in range(plan.points)]
        for method in plan.methods
    }
    series, ticks = swept_series(plan, lines)
    x_label, note = plan.sweep_label or "Method", study_caption(study)
    return Chart(f"{title}, 95% intervals", x_label, y_label, series, ticks, note=note)


def swept_series(
    plan: StudyPlan, lines: Mapping[str, Sequence[Estimate]], scale: float = 1.0
) -> tuple[tuple[Series, ...], tuple[str, ...]]:
    """Each line has an estimate for each value. Also gives the ticks of an axis of words.

    Without a sweep, each line is one point at a tick of its own.
    """
    named = not plan.sweep or any(isinstance(value, str) for value in plan.values)
    ticks = tuple(value_label(plan.sweep, value) for value in plan.values) or tuple(lines)
    series = []
    for place, (label, estimates) in enumerate(lines.items()):
        x = np.array((range(len(ticks)) if named else plan.values) if plan.sweep else [place])
        if named and plan.sweep:  # side by side, so that one does not hide another
            x = x + 0.12 * (place - (len(lines) - 1) / 2)
        order = np.argsort(x, kind="stable")
        mean, half_width = scale * np.array([(e.mean, e.half_width) for e in estimates])[order].T
        series.append(Series(label, x[order], mean, half_width, "points" if named else "line"))
    return tuple(series), ticks if named else ()


def rate_chart(study: Study, point: int = 0) -> Chart:
    """The distribution of users' rates at one point, with a line for each method."""
    lines = tuple(
        Series(method_label(method), np.quantile(rates, QUANTILES), QUANTILES)
        for method in study.plan.methods
        if len(rates := study.rates(point, method))
    )
    title = ", ".join(filter(None, ["Users' rates", point_label(study.plan, point)]))
    return Chart(title, "Rate (bit/s/Hz)", "Share of users below", lines, note=study_caption(study))
