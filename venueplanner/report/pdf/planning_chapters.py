"""The chapters for the client and the installer. Each adds nothing if its part is missing."""

from dataclasses import replace

import numpy as np

from venueplanner.core.phrases import counted
from venueplanner.drawing import maps
from venueplanner.drawing.colours import LIGHT, SERIES
from venueplanner.report import capacity_tables, design_tables, placement_tables
from venueplanner.report.content import Content
from venueplanner.report.coverage_tables import coverage_chart, worst_seats_table
from venueplanner.report.design_schedule import schedule_table
from venueplanner.report.pdf.figures import add_cards, add_charts
from venueplanner.report.pdf.overlays import paint_setting_out
from venueplanner.report.pdf.pages import Pages
from venueplanner.report.pdf.plans import add_map, add_plan, add_space, scene_of
from venueplanner.report.pdf.tables import add_table, add_table_and_chart
from venueplanner.report.study_wording import study_caption
from venueplanner.report.wording import POORLY_SERVED
from venueplanner.venue.rooms import shell_of

_MOST_SECTIONS, _WORST_SEATS = 40, 12
_TRACED = "Traced channel: every path follows the room, the bodies and each AP's aim."


def full_house(pages: Pages, content: Content) -> None:
    if (verdict := content.verdict) is None:
        return
    pages.chapter(
        "A full house",
        f"Ordinary 802.11ad, as the mean of {counted(verdict.snapshots, 'snapshot')}. In each, "
        f"{counted(verdict.users, 'user')} in random seats turn at random and share the APs. "
        + _TRACED,
    )
    note = "What a seat's user gets on average while active, after sharing and overheads."
    add_map(pages, content, "Throughput", note, maps.throughput_map(verdict))
    note = (
        "SINR is the signal against the noise and the other APs on its channel. Higher is better."
    )
    add_map(pages, content, "Signal quality", note, maps.sinr_map(verdict))
    note = "That of the AP which each seat most often joins. A grey seat joins none."
    add_map(pages, content, "Channels", note, maps.channel_map(verdict))
    short, sections = (capacity_tables.section_table(verdict, only) for only in (True, False))
    if short.rows:
        count = f"{len(short.rows):,} of {counted(len(sections.rows), 'section')}"
        title, note = short.title, f"Under the required share: {count}. The worst come first."
    else:
        title, note = "Sections", "No section falls short. The worst come first."
    table = short if short.rows else sections
    if len(table.rows) > (most := _MOST_SECTIONS if short.rows else 10):
        note += f" These are the worst {most}, and the workbook has them all."
    pages.heading(title, note)
    add_table(pages, replace(table, rows=table.rows[:most]).without("met"))
    if verdict.shortfall.max() >= 0.0005:
        reasons = capacity_tables.reason_table(verdict)
        pages.heading(reasons.title, "As shares of all the active users.")
        add_table(pages, replace(reasons, rows=[row for row in reasons.rows if row[1] >= 0.05]))


def how_many(pages: Pages, content: Content) -> None:
    design, placement = content.design, content.placement
    if not (design or placement):
        return
    pages.chapter("How many APs")
    if design:
        installed = [(ap.xyz_m, ap.facing_deg, ap.tilt_deg) for ap in content.venue.aps]
        same = [(ap.xyz_m, ap.facing_deg, ap.tilt_deg) for ap in design.aps] == installed
        pages.paragraph(
            f"The design of {counted(len(design.aps), 'AP')} is the layout of this report."
            if same
            else "This design is a proposal. Its APs are not those of the rest of this report. "
            + design_tables.design_sentence(design),
            keep=True,
        )
        pages.paragraph(design_tables.limit_sentence(design.verdict) * same, keep=True)
        note = "Each layout is judged on snapshots of its own, which its search did not see."
        pages.paragraph(f"{note} {_TRACED}", LIGHT.muted, size_px=10, keep=True)
        chart = design_tables.design_curve_chart(design)
        add_table_and_chart(pages, design_tables.design_curve_table(design), chart)
    if placement:
        note = "The best layout that the search found for each number, by line of sight alone."
        if rates := content.placement_rates:
            note += f" Sum rates: {study_caption(rates)}."
        pages.heading("For line of sight", note)
        chart = placement_tables.curve_chart(placement)
        add_table_and_chart(pages, placement_tables.curve_table(placement, rates), chart)


def installation(pages: Pages, content: Content) -> None:
    parts, venue = content.options.parts, content.venue
    if not {"3d", "schedule"} & set(parts):
        return
    pages.chapter("Installation" if "schedule" in parts else "The venue")
    if "3d" in parts:
        cut = "The nearer walls and the ceiling are cut away." * bool(shell_of(venue))
        pages.heading("In three dimensions", cut)
        add_space(pages, scene_of(content, content.verdict and maps.satisfied_map(content.verdict)))
    if "schedule" not in parts:
        return
    pages.heading(
        "Where the APs hang",
        "The figures along the top are x, and those down the right are y, in metres.",
    )
    scene = scene_of(content)
    tallest_px = pages.figure_px if scene.ap_names else pages.body.height() - 110
    add_plan(pages, scene, tallest_px, paint_setting_out)
    pages.heading(
        "Installer's schedule",
        f"Positions are of the antenna. The stage is at x {venue.stage_m[0]:.2f}, "
        f"y {venue.stage_m[1]:.2f}. z is the height above the datum of the floors, and the next "
        "column is that above the floor directly beneath. Facing runs anticlockwise from +x, so "
        "90° is up the page. Tilt is down from level, so 90° looks straight down.",
    )
    table = schedule_table(venue, content.aps)
    if content.verdict:
        load = capacity_tables.ap_load_table(content.verdict)
        table = table.beside(load.only("clients", "load_percent"))
    add_table(pages, table)
    if content.verdict:
        note = (
            "Clients is the mean number in a full house. Load is the share of an AP's airtime that "
            "their demand would take, so over 100% is too much."
        )
        pages.paragraph(note, LIGHT.muted, size_px=10)


def signal(pages: Pages, content: Content) -> None:
    if (found := content.signal) is None:
        return
    pages.chapter(
        "Signal",
        "One 802.11ad link with the air to itself, from the best AP, over all the ways that a "
        f"person may turn. There is no sharing and no interference here. {_TRACED}",
    )
    middle_dbm = np.quantile(np.nan_to_num(found.median_dbm, nan=-np.inf), 0.5, method="lower")
    middle = f"{middle_dbm:.0f} dBm".replace("-", "−") if middle_dbm > -np.inf else "No path"
    add_cards(pages, [
        (middle, "is the signal at the median seat"),
        (f"{found.rate_mbps.mean():,.0f} Mbit/s", "is the mean rate of a lone link"),
        (f"{found.outage.mean():.1%}", "of the time, a seat has no link"),
    ])  # fmt: skip
    note = "The signal that each seat has or betters half the time."
    add_map(pages, content, "Median signal", note, maps.signal_map(found))
    note = "The mean rate of the link itself, before sharing and overheads."
    add_map(pages, content, "Single-link rate", note, maps.link_rate_map(found))
    if found.outage.max() >= 0.005:
        note = "The share of the time that no AP gives a link."
        add_map(pages, content, "Outage", note, maps.link_outage_map(found))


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
    add_map(pages, content, "Any AP in sight", note, maps.any_ap_map(found))
    if 1 < len(content.venue.aps) <= len(SERIES):  # beyond that, colours no longer name an AP
        note = "The AP that each seat is most likely to see. A grey seat sees none."
        add_map(pages, content, "Best AP", note, maps.best_ap_map(found))
    add_charts(pages, [coverage_chart(found)], 160)
    note = "Each cause is the share of the time that it hides the seat's best AP."
    pages.heading("Worst seats", note)
    add_table(pages, worst_seats_table(found, _WORST_SEATS))
