"""Runs as charts."""

from collections.abc import Sequence

import numpy as np

from venueplanner.allocation.objectives import BY_NAME
from venueplanner.allocation.result import Run, Trace
from venueplanner.allocation.stages import full_name, short_name
from venueplanner.core.chart import Axis, Chart, Series
from venueplanner.core.settings import OBJECTIVES
from venueplanner.report.allocation_wording import method_label, objective_label
from venueplanner.report.study_charts import QUANTILES

_NO_PAIRS = "No pairs formed, so there was nothing for NOMA or SA to do."


def stage_chart(trace: Trace) -> Chart:
    labels = (full_name(trace.stage), "Step", _rate_label(trace.objective))
    if _was_idle(trace):
        return Chart(*labels, (), note=_NO_PAIRS)
    return Chart(*labels, (Series(trace.stage, trace.step, trace.sum_rate),))


def convergence_chart(traces: Sequence[Trace]) -> Chart:
    """The stages end to end, each stretched to the same width.

    MWCS and SA always raise the sum rate. Where the later stages raise something else, they are
    shown alone, since the two do not share a scale.
    """
    objective = traces[-1].objective if traces else "sum"
    shown = [trace for trace in traces if trace.objective == objective]
    names = tuple(short_name(trace.stage) + " (no pairs)" * _was_idle(trace) for trace in shown)
    series = tuple(_stretched(names[place], trace, place) for place, trace in enumerate(shown))
    return Chart("Convergence", "Stage", _rate_label(objective), series, names)


def rates_chart(runs: Sequence[Run]) -> Chart:
    mixed = len({run.allocation.objective for run in runs}) > 1
    series = tuple(
        Series(
            method_label(result.method) + f", {objective_label(result.objective)}" * mixed,
            np.quantile(result.rate, QUANTILES),
            QUANTILES,
        )
        for result in (run.allocation for run in runs)
    )
    return Chart("Users' rates", "Rate (bit/s/Hz)", "Share of users below", series)


def trade_lines(runs: Sequence[Run]) -> list[list[Run]]:
    """The runs behind `trade_chart`'s points: a list for each method, the fairest last."""
    by_fairness = sorted(runs, key=lambda run: OBJECTIVES.index(run.allocation.objective))
    methods = dict.fromkeys(run.allocation.method for run in runs)
    return [[run for run in by_fairness if run.allocation.method == name] for name in methods]


def trade_chart(runs: Sequence[Run]) -> Chart:
    """What the worst user gains, and the sum loses, from one objective to the next."""
    lines = [[run.allocation for run in line] for line in trade_lines(runs)]
    # One line has the objectives' names, since all run in the same order.
    named = max(lines, key=lambda line: line[-1].min_rate, default=None)
    series = tuple(
        Series(
            method_label(line[0].method),
            [result.sum_rate for result in line],
            [result.min_rate for result in line],
            point_labels=tuple(objective_label(r.objective) * (line is named) for r in line),
        )
        for line in lines
    )
    return Chart(
        "The sum against the worst user",
        _rate_label("sum"),
        _rate_label("max-min"),
        series,
        x_axis=Axis(high=1.12 * max((run.allocation.sum_rate for run in runs), default=0) or None),
        y_axis=Axis(low=0),
    )


def _rate_label(objective: str) -> str:
    return f"{BY_NAME[objective].measure} (bit/s/Hz)"


def _was_idle(trace: Trace) -> bool:
    return short_name(trace.stage) == "SA" and len(trace.step) == 1


def _stretched(name: str, trace: Trace, place: int) -> Series:
    """A stage that took one step is a level line, and not a dot."""
    values = np.repeat(trace.sum_rate, 2) if len(trace.step) == 1 else trace.sum_rate
    x = np.linspace(place - 0.5, place + 0.5, len(values))
    return Series(name, x, values, style="bound" if _was_idle(trace) else "line")
