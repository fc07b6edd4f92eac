"""Runs as charts."""

from collections.abc import Sequence

import numpy as np

from venueplanner.allocation.result import Run, Trace
from venueplanner.core.chart import Chart, Series
from venueplanner.report.study_charts import QUANTILES

_SUM_RATE = "Sum rate (bit/s/Hz)"


def stage_chart(trace: Trace) -> Chart:
    return Chart(trace.stage, "Step", _SUM_RATE, (Series(trace.stage, trace.step, trace.sum_rate),))


def rates_chart(runs: Sequence[Run]) -> Chart:
    series = tuple(
        Series(result.method, np.quantile(result.rate, QUANTILES), QUANTILES)
        for result in (run.allocation for run in runs)
    )
    return Chart("Users' rates", "Rate (bit/s/Hz)", "Share of users below", series)


def convergence_chart(traces: Sequence[Trace]) -> Chart:
    """The stages end to end, each stretched to the same width and named by its first word."""
    names = tuple(trace.stage.split()[0] for trace in traces)
    series = tuple(
        Series(names[n], np.linspace(n - 0.5, n + 0.5, len(trace.step)), trace.sum_rate)
        for n, trace in enumerate(traces)
    )
    return Chart("Convergence", "Stage", _SUM_RATE, series, names)
