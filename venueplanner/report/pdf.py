"""The PDF report: what goes on its pages."""

import datetime
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QBuffer, QMarginsF, QRectF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from venueplanner.core.phrases import counted
from venueplanner.core.progress import Progress, Step
from venueplanner.core.version import __version__
from venueplanner.drawing import maps
from venueplanner.drawing.colours import LIGHT
from venueplanner.drawing.headless import ready_to_paint
from venueplanner.drawing.legend import LEGEND_WIDTH_PX
from venueplanner.drawing.plan import fitted, paint_plan
from venueplanner.drawing.scene import Scene
from venueplanner.drawing.strokes import NO_BRUSH, NO_PEN, paragraph, pen, text, tint
from venueplanner.drawing.viewport import Viewport
from venueplanner.report import study_tables, wording
from venueplanner.report.allocation_tables import comparison_table, run_warnings, user_table
from venueplanner.report.content import Content, schedule_table, settings_table
from venueplanner.report.coverage_tables import coverage_chart, worst_seats_table
from venueplanner.report.pages import BODY, Pages
from venueplanner.report.placement_tables import curve_chart, curve_table
from venueplanner.report.run_charts import rates_chart, stage_chart
from venueplanner.report.study_charts import rate_chart, sum_rate_chart
from venueplanner.venue.levels import upper_level

_OVERSAMPLING = 8  # Qt rounds some positions to whole device units
_MOST_USERS, _WORST_SEATS, _MOST_WARNINGS = 400, 15, 4
_TALLEST_PLAN_PX, _USUAL_PAGES = 420, 8


def pdf_bytes(content: Content, progress: Progress) -> bytes:
    ready_to_paint()
    name = content.run.venue.name or "Venue"
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(96 * _OVERSAMPLING)
    writer.setTitle(f"{name}: wireless plan")
    writer.setCreator(f"Venue Planner {__version__}")

    def turn_page(number: int) -> None:
        progress(Step("Writing the report", min(number / _USUAL_PAGES, 1.0)))
        writer.newPage()

    with QPainter(writer) as painter:
        painter.scale(_OVERSAMPLING, _OVERSAMPLING)
        pages = Pages(painter, turn_page, f"{name}  ·  Venue Planner {__version__}")
        for section in (_summary, _plans, _installation, _users, _comparisons, _method):
            section(pages, content)
    return bytes(buffer.data().data())


def _summary(pages: Pages, content: Content) -> None:
    run, found, painter = content.run, content.coverage, pages.painter
    venue, result, mhz = run.venue, run.allocation, run.settings.bandwidth_mhz
    text(
        painter,
        pages.take(16, 0),
        f"{run.settings.carrier_ghz:g} GHz WIRELESS PLAN",
        LIGHT.accent,
        11,
        bold=True,
    )
    text(painter, pages.take(38, 0), venue.name or "Venue", LIGHT.ink, 28, bold=True)
    facts = (
        counted(len(venue.seats), "seat"),
        counted(len(venue.aps), "AP"),
        f"{datetime.date.today()}",
    )
    pages.paragraph("  ·  ".join(facts), LIGHT.muted, 14)
    poor = int((found.p_any < wording.POORLY_SERVED).sum())
    cards = (
        (f"{found.mean_p_any:.1%}", "mean chance of a line of sight to any AP"),
        (f"{poor:,}", f"seats where that chance is under {wording.POORLY_SERVED:.0%}"),
        (f"{result.served.sum():,} / {len(result.ap):,}", "active users served in the snapshot"),
        (
            f"{result.sum_rate * mhz / 1000:,.1f}",
            "Gbit/s in all, as a NOMA what-if"
            if "tdma" not in result.method
            else "Gbit/s in all, by TDMA",
        ),
    )
    strip = pages.take(76, 4)
    for at, (figure, meaning) in enumerate(cards):
        card = QRectF(
            strip.left() + at * (strip.width() + 10) / 4, strip.top(), (strip.width() - 30) / 4, 76
        )
        painter.setPen(NO_PEN)
        painter.setBrush(tint(LIGHT.window))
        painter.drawRoundedRect(card, 6, 6)
        text(
            painter,
            card.adjusted(12, 8, -6, -40),
            figure,
            LIGHT.ink,
            22 if len(figure) < 10 else 15,
            bold=True,
        )
        paragraph(painter, card.adjusted(12, 40, -8, 0), meaning, LIGHT.muted, 10)
    pages.heading("Findings")
    pages.bullets(_findings(content))
    warnings = run_warnings(run)
    if len(warnings) > _MOST_WARNINGS:
        warnings[_MOST_WARNINGS - 1 : -1] = ["The table of users has more who are unserved."]
    pages.bullets([f"{line:.300}" for line in warnings], LIGHT.warning)
    pages.bullets(wording.CAVEATS, LIGHT.muted)
    pages.take(4)
    scene = _scene(content, maps.any_ap_map(found))
    _plan(pages, scene, min(_plan_height_px(scene), pages.room_px - 220))
    pages.charts([coverage_chart(found), rates_chart([run])], 200)
    pages.new_page()


def _findings(content: Content) -> list[str]:
    p_any, run = content.coverage.p_any, content.run
    result, mhz, worst = run.allocation, run.settings.bandwidth_mhz, int(p_any.argmin())
    return [
        f"The worst seat, {run.venue.seats.id[worst]:.60}, has an AP in sight {p_any[worst]:.0%} "
        f"of the time. Nine seats in ten have one {np.percentile(p_any, 10):.0%} of the time or "
        "more. Without one, a link relies on weaker scattered paths.",
        f"The {result.method} method gives a sum rate of {result.sum_rate:,.2f} bit/s/Hz over "
        f"{mhz:,g} MHz. The slowest user gets {result.min_rate * mhz:,.0f} Mbit/s and the 5th "
        f"percentile {result.p5_rate * mhz:,.0f} Mbit/s. Jain's fairness index is "
        f"{result.jain_index:.2f}.",
        f"One 802.11ad link with the air to itself could average at most "
        f"{content.budget.rate_mbps.mean():,.0f} Mbit/s.",
    ]


def _plans(pages: Pages, content: Content) -> None:
    found, run = content.coverage, content.run
    upper = upper_level(run.venue.seats)
    levels = {"": None} if upper is None else {": lower level": ~upper, ": upper level": upper}

    def add(title: str, note: str, scene: Scene) -> None:
        for level, shown in levels.items():
            _headed_plan(pages, title + level, note, replace(scene, shown=shown))

    note = "The chance that a seat's device sees at least one AP as its user turns."
    add("Coverage", note, _scene(content, maps.any_ap_map(found)))
    note = "The AP that each seat is most likely to see. A grey seat sees none."
    add("Best AP", note, _scene(content, maps.best_ap_map(found)))
    note = f"One snapshot of active users, allocated by the {run.allocation.method} method."
    add("Allocation", note, replace(_scene(content, maps.rate_map(run)), run=run))
    note = "The expected rate of one link at the EIRP limit, with no sharing or interference."
    add("802.11ad ceiling", note, _scene(content, maps.phy_rate_map(content.budget.rate_mbps)))


def _installation(pages: Pages, content: Content) -> None:
    run = content.run
    pages.heading(
        "AP schedule",
        "Heights are of the antenna, above the datum of the floors. Facing runs anticlockwise from "
        f"+x. The stage is at x {run.venue.stage_m[0]:.2f}, y {run.venue.stage_m[1]:.2f}. The EIRP "
        f"limit is {run.settings.eirp_limit_dbm:g} dBm.",
    )
    pages.table(schedule_table(run))
    pages.heading(
        "Worst seats", "Each cause is the share of the time that it hides the seat's best AP."
    )
    pages.table(worst_seats_table(content.coverage, _WORST_SEATS))


def _users(pages: Pages, content: Content) -> None:
    result, table = content.run.allocation, user_table(content.run)
    note = (
        "Users and chains count from 0. The constraints cover chain capacity, antennas, power, "
        "successive decoding and the minimum rate."
    )
    if len(table.rows) > _MOST_USERS:
        slowest = np.argsort(result.rate, kind="stable")[:_MOST_USERS]
        table = replace(table, rows=[table.rows[user] for user in slowest])
        note += f" These are the {_MOST_USERS} slowest of {len(result.ap):,}. The CSV has all."
    left_out = {"rate", *(["round"] if result.rounds == 1 else [])}
    pages.heading("Users", note)
    pages.table(table.only(*(column.key for column in table.columns if column.key not in left_out)))
    if result.traces:
        pages.heading("Convergence", "Of the last round." * (result.rounds > 1), 190)
        pages.charts([stage_chart(trace) for trace in result.traces], 190)


def _comparisons(pages: Pages, content: Content) -> None:
    if runs := content.comparison:
        pages.heading(
            "Methods on one snapshot",
            "Rates are bit/s/Hz. Sum rate favours the strong, so look at fairness too.",
        )
        pages.table(comparison_table(runs))
        pages.charts([rates_chart(runs)])
    if study := content.study:
        done = f"{len(study.trials):,} of {study.planned:,} snapshots are done. " * (
            not study.is_complete
        )
        pages.heading("Study", done + study_tables.SUMMARY_KEY)
        pages.table(study_tables.summary_table(study))
        pages.bullets(study_tables.failure_lines(study), LIGHT.warning)
        pages.charts([sum_rate_chart(study), rate_chart(study)])
        rate_mbps = study.seat_rates().mean_rate * study.settings.bandwidth_mhz
        scene = _scene(content, maps.quantity_map("Mean rate (Mbit/s)", rate_mbps, 0))
        note = "For the first line of the study. Grey seats were never active."
        _headed_plan(pages, "Mean rate by seat", note, scene)
    if placement := content.placement:
        pages.heading(
            "How many APs", "The best coverage that the search found for each number.", 220
        )
        pages.charts([curve_chart(placement)])
        pages.table(curve_table(placement, content.placement_rates))


def _method(pages: Pages, content: Content) -> None:
    settings = content.run.settings
    note = f"To repeat this: Venue Planner {__version__}, this venue, and seed {settings.seed}."
    pages.heading("Settings", note, 300)
    pages.table(settings_table(settings))
    pages.heading("Assumptions and limits", keep_px=150)
    pages.bullets([*wording.CAVEATS, *wording.ASSUMPTIONS, *content.notes, wording.CREDIT])


def _scene(content: Content, seat_map: maps.SeatMap) -> Scene:
    return Scene(content.run.venue, content.run.settings, content.backdrop, seat_map)


def _headed_plan(pages: Pages, title: str, note: str, scene: Scene) -> None:
    pages.heading(title, note, _plan_height_px(scene))
    _plan(pages, scene, _plan_height_px(scene))


def _plan_height_px(scene: Scene) -> float:
    width_m, depth_m = np.ptp(scene.extent_m(), axis=0) + 1
    return float(
        np.clip(
            (BODY.width() - LEGEND_WIDTH_PX - 40) * depth_m / width_m + 50, 260, _TALLEST_PLAN_PX
        )
    )


def _plan(pages: Pages, scene: Scene, height_px: float) -> None:
    box, painter = pages.take(height_px), pages.painter
    painter.save()
    painter.translate(box.topLeft())
    view = fitted(Viewport(box.width(), box.height()), scene)
    paint_plan(painter, view, scene, LIGHT)
    painter.setPen(pen(LIGHT.line))
    painter.setBrush(NO_BRUSH)
    painter.drawRect(view.rect)
    painter.restore()
