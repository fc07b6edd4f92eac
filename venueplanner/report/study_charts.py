"""A study as charts."""

import numpy as np

from venueplanner.core.chart import Chart, Series
from venueplanner.planning.studies.plan import SWEEPS
from venueplanner.planning.studies.result import Study

SUM_RATE = "Mean sum rate (bit/s/Hz)"
QUANTILES = np.linspace(0, 1, 201)


def sum_rate_chart(study: Study, *, as_served: bool = True) -> Chart:
    """Against the sweep, with a line for each method; without a sweep, against the method."""
    plan = study.plan
    estimates = [each.served_sum_rate if as_served else each.sum_rate for each in study.summaries]
    mean, half_width = (
        np.reshape([getattr(each, name) for each in estimates], (plan.points, len(plan.methods)))
        for name in ("mean", "half_width")
    )
    title = f"Sum rate {'as served' if as_served else 'with infeasible as zero'}, 95% intervals"
    if not plan.sweep:
        points = (
            Series(name, [n], mean[:, n], half_width[:, n]) for n, name in enumerate(plan.methods)
        )
        return Chart(title, "Method", SUM_RATE, tuple(points), plan.methods)
    ticks = plan.values if SWEEPS[plan.sweep].choices else ()
    x = np.arange(plan.points) if ticks else np.array(plan.values)
    order = np.argsort(x, kind="stable")
    lines = (
        Series(method, x[order], mean[order, n], half_width[order, n])
        for n, method in enumerate(plan.methods)
    )
    return Chart(title, plan.sweep_label, SUM_RATE, tuple(lines), ticks)


def rate_chart(study: Study, point: int = 0) -> Chart:
    """The distribution of users' rates at one point, with a line for each method."""
    plan = study.plan
    lines = (
        Series(method, np.quantile(rates, QUANTILES), QUANTILES)
        for method in plan.methods
        if len(rates := study.rates(point, method))
    )
    where = f", {plan.sweep_label} = {plan.values[point]}" if plan.sweep else ""
    return Chart(f"Users' rates{where}", "Rate (bit/s/Hz)", "Share of users below", tuple(lines))
