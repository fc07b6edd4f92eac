"""The chapters on a full house, and on how many APs it takes."""

from dataclasses import replace

import numpy as np

from venueplanner.capacity.result import Reason, Verdict
from venueplanner.core.phrases import counted
from venueplanner.drawing import maps
from venueplanner.drawing.colours import LIGHT, rgb
from venueplanner.report import capacity_tables, design_tables, placement_tables
from venueplanner.report.capacity_wording import REASON_LABELS, impossible_demand
from venueplanner.report.content import Content
from venueplanner.report.pdf.pages import Pages
from venueplanner.report.pdf.plans import MapFigure, add_maps
from venueplanner.report.pdf.tables import add_table, add_table_and_chart
from venueplanner.report.study_wording import study_caption
from venueplanner.report.wording import TRACED

_MOST_SECTIONS, _FEW_SAMPLES = 40, 50
_REASON_COLOURS = ("#882255", "#0072b2", "#009e73", "#e69f00")


def full_house(pages: Pages, content: Content) -> None:
    if (verdict := content.verdict) is None:
        return
    pages.chapter(
        "A full house",
        f"Ordinary 802.11ad, as the mean of {counted(verdict.snapshots, 'snapshot')}. In each, "
        f"{counted(verdict.users, 'user')} in random seats turn at random and share the APs. "
        + TRACED,
    )
    if (samples := int(verdict.seats.samples[content.venue.seats.occupied].min())) < _FEW_SAMPLES:
        note = f"A seat is active in as few as {samples}, so read the maps by area, not by seat."
        pages.paragraph(note, keep=True)
    add_maps(pages, content, *_house_maps(verdict))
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
    if impossible := impossible_demand(verdict.settings):
        pages.paragraph(impossible)
    elif verdict.shortfall.max() >= 0.0005:
        reasons = capacity_tables.reason_table(verdict)
        pages.heading(reasons.title, "As shares of all the active users.")
        add_table(pages, replace(reasons, rows=[row for row in reasons.rows if row[1] >= 0.05]))


def _house_maps(verdict: Verdict) -> list[MapFigure]:
    short = verdict.seats.satisfied < verdict.settings.required_share
    short &= not impossible_demand(verdict.settings)  # then no seat is to blame
    reasons = tuple(REASON_LABELS[reason] for reason in Reason)
    scale = maps.Scale("Main reason", rgb(*_REASON_COLOURS), kinds=reasons)
    why = maps.SeatMap(scale, np.where(short, verdict.seats.shortfall.argmax(axis=1), np.nan))
    return [
        MapFigure(
            "Throughput",
            "What a seat's user gets on average while active, after sharing and overheads.",
            maps.throughput_map(verdict),
        ),
        MapFigure(
            "Signal quality",
            "SINR is the signal against the noise and the other APs on its channel.",
            maps.sinr_map(verdict),
        ),
        MapFigure(
            "Channels",
            "That of the AP which each seat most often joins. A grey seat joins none.",
            maps.channel_map(verdict),
            by_channel=True,
        ),
        MapFigure(
            "Seats that fall short",
            "Their chance of the demand is under the required share. The rest are grey.",
            why,
        ),
    ][: 3 + bool(short.any())]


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
        pages.paragraph(f"{note} {TRACED}", LIGHT.muted, size_px=10, keep=True)
        chart = design_tables.design_curve_chart(design)
        add_table_and_chart(pages, design_tables.design_curve_table(design), chart)
    if placement:
        note = "The best layout that the search found for each number, by line of sight alone."
        if rates := content.placement_rates:
            note += f" Sum rates: {study_caption(rates)}."
        pages.heading("For line of sight", note)
        chart = placement_tables.curve_chart(placement)
        add_table_and_chart(pages, placement_tables.curve_table(placement, rates), chart)
