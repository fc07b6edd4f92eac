"""A placement as tables, charts and JSON."""

from typing import Any

from venueplanner.core.chart import Chart, Series
from venueplanner.planning.placement.goal import Placement
from venueplanner.planning.studies.result import Study
from venueplanner.report.table import Column, Table

POSITION_COLUMNS = (
    Column("name", "AP"),
    Column("x", "x (m)", 2),
    Column("y", "y (m)", 2),
    Column("z", "Height (m)", 2),
)


def position_table(placement: Placement) -> Table:
    rows = [(ap.name, *ap.xyz_m, ap.pinned) for ap in placement.aps]
    return Table("APs", (*POSITION_COLUMNS, Column("pinned", "Pinned")), rows)


def curve_table(placement: Placement, rates: Study | None) -> Table:
    """Row i is layout i of the curve."""
    columns = (Column("count", "APs"), Column("mean_p_any", "Mean P(any AP)", 3))
    rows: list[tuple[Any, ...]] = [(len(each.aps), each.mean_p_any) for each in placement.curve]
    if rates is None:
        return Table("Coverage by number of APs", columns, rows)
    means = [summary.served_sum_rate for summary in rates.summaries]
    return Table(
        "Coverage and sum rate by number of APs",
        (*columns, Column("mean_sum_rate", "Sum rate (bit/s/Hz)", 1), Column("ci95", "±", 1)),
        [(*row, each.mean, each.half_width) for row, each in zip(rows, means, strict=True)],
    )


def curve_chart(placement: Placement) -> Chart:
    counts = [len(layout.aps) for layout in placement.curve]
    percent = [100 * layout.mean_p_any for layout in placement.curve]
    series = Series("Coverage", counts, percent)
    return Chart("Coverage by number of APs", "Number of APs", "Any AP in sight (%)", (series,))


def placement_json(placement: Placement, rates: Study | None) -> dict[str, Any]:
    """What `place --json` prints."""
    return {
        "mean_p_any": placement.mean_p_any,
        "aps": position_table(placement).records(),
        "reached": not placement.shortfall,
        "curve": curve_table(placement, rates).records(),
    }
