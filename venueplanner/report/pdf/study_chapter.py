"""The chapter of the comparison and the studies, where the user has run any."""

from collections.abc import Sequence
from dataclasses import replace

from venueplanner.allocation.result import Run
from venueplanner.drawing import maps
from venueplanner.drawing.colours import LIGHT
from venueplanner.planning.studies.house_result import HouseStudy
from venueplanner.planning.studies.result import Study
from venueplanner.report import allocation_tables, run_charts
from venueplanner.report.allocation_wording import (
    STATISTICAL_NOTE,
    channel_label,
    method_label,
    objective_label,
)
from venueplanner.report.content import Content
from venueplanner.report.pdf.figures import add_charts
from venueplanner.report.pdf.pages import Pages
from venueplanner.report.pdf.plans import MapFigure, add_maps
from venueplanner.report.pdf.tables import add_table
from venueplanner.report.study_views import headline_chart, views_of
from venueplanner.report.study_wording import failure_lines, study_caption, study_key


def studies(pages: Pages, content: Content) -> None:
    if content.comparison or content.study or content.house_study:
        pages.chapter("Methods and studies")
    if house := content.house_study:
        _study(pages, "Study of a full house", house)
    if content.comparison:
        _comparison(pages, content.comparison)
    if study := content.study:
        _study(pages, "Study of allocations", study)
        rate_mbps = study.seat_rates().mean_rate * study.settings.bandwidth_mhz
        note = "For the first line of the study. Grey seats were never active."
        seat_map = maps.quantity_map("Mean rate (Mbit/s)", rate_mbps, 0)
        add_maps(pages, content, MapFigure("Mean rate by seat", note, seat_map))


def _comparison(pages: Pages, runs: Sequence[Run]) -> None:
    first = runs[0]
    walls = STATISTICAL_NOTE * (first.propagation == "statistical")
    pages.heading(
        "Methods on one snapshot",
        f"{channel_label(first.propagation)} · seed {first.settings.seed}. Rates are bit/s/Hz. The "
        f"sum rate favours the strong, so look at the lowest too. {walls}",
    )
    in_rounds = ["min_round_rate"] * any(run.allocation.rounds > 1 for run in runs)
    table = allocation_tables.comparison_table(runs).only(
        "method", "objective", "sum_rate", "gain_percent", "geometric_mean_rate", "min_rate",
        *in_rounds, "p5_rate", "jain_index", "served",
    )  # fmt: skip
    table = table.worded("method", method_label).worded("objective", objective_label)
    add_table(pages, table, keep=True)
    add_charts(pages, [run_charts.trade_chart(runs), run_charts.rates_chart(runs)], 250)


def _study(pages: Pages, title: str, study: Study | HouseStudy) -> None:
    done = f"{len(study.trials):,} of {study.planned:,} snapshots are done. "
    views = views_of(study)
    pages.heading(
        title, f"{study_caption(study)}. {done * (not study.is_complete)}{study_key(study)}"
    )
    add_table(pages, views.readable(study))
    pages.bullets(failure_lines(study), LIGHT.warning)
    charts = headline_chart(study), views.distribution(study, 0)
    add_charts(pages, [replace(chart, note="") for chart in charts])  # the heading has said it
