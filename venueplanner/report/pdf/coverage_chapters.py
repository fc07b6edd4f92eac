"""The chapters on the signal of a lone link, and on line of sight."""

import numpy as np

from venueplanner.drawing import maps
from venueplanner.drawing.colours import SERIES
from venueplanner.report.content import Content
from venueplanner.report.coverage_tables import coverage_chart, worst_seats_table
from venueplanner.report.pdf.figures import add_cards, add_charts
from venueplanner.report.pdf.pages import Pages
from venueplanner.report.pdf.plans import MapFigure, add_maps
from venueplanner.report.pdf.tables import add_table
from venueplanner.report.wording import POORLY_SERVED, TRACED

_WORST_SEATS = 12


def signal(pages: Pages, content: Content) -> None:
    if (found := content.signal) is None:
        return
    pages.chapter(
        "Signal",
        "One 802.11ad link with the air to itself, from the best AP, over all the ways that a "
        f"person may turn. There is no sharing and no interference here. {TRACED}",
    )
    middle_dbm = np.quantile(np.nan_to_num(found.median_dbm, nan=-np.inf), 0.5, method="lower")
    middle = f"{middle_dbm:.0f} dBm".replace("-", "−") if middle_dbm > -np.inf else "No path"
    add_cards(pages, [
        (middle, "is the signal at the median seat"),
        (f"{found.rate_mbps.mean():,.0f} Mbit/s", "is the mean rate of a lone link"),
        (f"{found.outage.mean():.1%}", "of the time, a seat has no link"),
    ])  # fmt: skip
    note = "The signal that each seat has or betters half the time."
    figures = [MapFigure("Median signal", note, maps.signal_map(found))]
    note = "The mean rate of the link, before sharing and overheads."
    figures.append(MapFigure("Single-link rate", note, maps.link_rate_map(found)))
    if found.outage.max() >= 0.005:
        note = "The share of the time that no AP gives a link."
        figures.append(MapFigure("Outage", note, maps.link_outage_map(found)))
    if _colours_name_aps(content):
        note = "The AP that most often gives each seat its best signal."
        figures.append(MapFigure("Strongest AP", note, maps.serving_ap_map(found)))
    add_maps(pages, content, *figures)


def blockage(pages: Pages, content: Content) -> None:
    if (found := content.coverage) is None:
        return
    pages.chapter(
        "Line of sight",
        "Who is in the way. This is geometry alone, with no channel model: bodies and obstacles "
        "block a ray fully or not at all, whatever an AP's distance and aim.",
    )
    worst, poor = content.venue.seats.id[found.p_any.argmin()], (found.p_any < POORLY_SERVED).sum()
    add_cards(pages, [
        (f"{found.mean_p_any:.1%}", "is the mean chance of a line of sight to any AP"),
        (f"{poor:,}", f"seats have a chance under {POORLY_SERVED:.0%}"),
        (f"{found.p_any.min():.0%}", f"is the chance at the worst seat, {worst:.60}"),
    ])  # fmt: skip
    note = "The chance that a seat's device sees at least one AP as its user turns."
    figures = [MapFigure("Any AP in sight", note, maps.any_ap_map(found))]
    if _colours_name_aps(content):
        note = "The AP that each seat is most likely to see. A grey seat sees none."
        figures.append(MapFigure("Best AP", note, maps.best_ap_map(found)))
    add_maps(pages, content, *figures)
    add_charts(pages, [coverage_chart(found)], 160)
    note = "Each cause is the share of the time that it hides the seat's best AP."
    pages.heading("Worst seats", note)
    add_table(pages, worst_seats_table(found, _WORST_SEATS))


def _colours_name_aps(content: Content) -> bool:
    return 1 < len(content.venue.aps) <= len(SERIES)
