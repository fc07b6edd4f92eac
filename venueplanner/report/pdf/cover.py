"""The first page: whose report it is, the requirement, and whether it is met."""

import datetime
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from venueplanner.capacity.result import Verdict
from venueplanner.core.phrases import counted, listed
from venueplanner.drawing import maps
from venueplanner.drawing.colours import LIGHT
from venueplanner.drawing.strokes import RIGHT, pen, text, tint
from venueplanner.drawing.typeset import Paragraph
from venueplanner.report import capacity_wording
from venueplanner.report.capacity_tables import section_table
from venueplanner.report.content import Content
from venueplanner.report.pdf.figures import add_cards
from venueplanner.report.pdf.overlays import paint_sections
from venueplanner.report.pdf.pages import Block, Pages
from venueplanner.report.pdf.plans import add_plan, scene_of
from venueplanner.report.wording import MODELLED
from venueplanner.venue.siting import misplaced_aps

_LOGO_PX = QSizeF(170, 56)
_MOST_NAMED = 40  # sections, on the map
_MET, _NOT_MET = "#0b7a4b", "#b3261e"
_CONTENTS_PX, _CONTENTS_COLUMNS = 52, 3


def title_of(content: Content) -> str:
    return content.options.title.strip() or content.venue.name or "Venue"


def add_cover(pages: Pages, content: Content, logo: QImage, notes: Sequence[str]) -> None:
    """`notes` say what the report lacks."""
    _masthead(pages, content, logo)
    if verdict := content.verdict:
        _verdict(pages, verdict)
    elif "capacity" in content.options.parts:
        requirement = capacity_wording.requirement_sentence(content.settings)
        _banner(pages, "No verdict", [f"Requirement: {requirement}"], LIGHT.muted)
    misplaced = list(misplaced_aps(content.venue).values())
    if len(misplaced) > 2:
        misplaced[1:] = [f"{len(misplaced) - 1} more APs are under the floor or outside the room."]
    pages.bullets([*misplaced, *notes], LIGHT.warning, 10)
    pages.space(4)
    seat_map = None
    short: list[str] = []
    if verdict:
        seat_map = maps.satisfied_map(verdict)  # not fitted, or a chance of 4% could look bright
        short = [row[0] for row in section_table(verdict, short_only=True).rows[:_MOST_NAMED]]
    elif content.signal:
        seat_map = maps.signal_map(content.signal).fitted()
    elif content.coverage:
        seat_map = maps.any_ap_map(content.coverage)
    caveat = MODELLED if verdict or content.signal else ""
    room_px = pages.room_px - _CONTENTS_PX - 52
    add_plan(pages, scene_of(content, seat_map), max(room_px, 260), partial(paint_sections, short))
    pages.paragraph(caveat, LIGHT.muted, size_px=9)
    pages.space(max(pages.room_px - _CONTENTS_PX, 0))
    pages.add(Block(_CONTENTS_PX, lambda painter, box: _contents(painter, box, pages.chapters), 0))
    pages.new_page()


def _masthead(pages: Pages, content: Content, logo: QImage) -> None:
    venue, options = content.venue, content.options
    logo_px = QSizeF(logo.size()).scaled(_LOGO_PX, Qt.AspectRatioMode.KeepAspectRatio)
    room_px = pages.width_px - (0 if logo.isNull() else logo_px.width() + 20)
    title = title_of(content)
    facts = (
        venue.name * (venue.name != title),
        counted(len(venue.seats), "seat"),
        counted(len(venue.aps), "access point") + (" (AP)" if len(venue.aps) == 1 else " (APs)"),
        str(datetime.date.today()),
    )
    people = (("Prepared for", options.client), ("Prepared by", options.author))
    kind = f"{content.settings.carrier_ghz:g} GHZ WIRELESS PLAN".replace("GHZ", "GHz")
    lines = [
        (Paragraph(kind, room_px, 10, bold=True), LIGHT.accent),
        (
            Paragraph(title, room_px, 26 if len(title) < 40 else 18, bold=True, most_lines=3),
            LIGHT.ink,
        ),
        *(
            (Paragraph(f"{role} {name}", room_px, 12, most_lines=2), LIGHT.ink)
            for role, name in people
            if name.strip()
        ),
        (Paragraph("  ·  ".join(filter(None, facts)), room_px, most_lines=2), LIGHT.muted),
    ]

    def paint(painter: QPainter, box: QRectF) -> None:
        at = box.topLeft()
        for line, colour in lines:
            line.paint(painter, at, colour)
            at += QPointF(0, line.height_px + 1)
        if not logo.isNull():
            painter.drawImage(QRectF(box.topRight() - QPointF(logo_px.width(), 0), logo_px), logo)

    pages.add(Block(sum(line.height_px + 1 for line, _ in lines), paint, 14))


def _verdict(pages: Pages, verdict: Verdict) -> None:
    settings = verdict.settings
    demand = f"{settings.demand_mbps:,.7g} Mbit/s"
    outcome, _, finding = capacity_wording.verdict_sentence(verdict).partition(": ")
    lines = [
        f"Requirement: {capacity_wording.requirement_sentence(settings)}",
        f"Result: {finding[0].upper()}{finding[1:]}",
    ]
    colour = LIGHT.warning if verdict.close else _MET if verdict.met else _NOT_MET
    _banner(pages, f"The requirement is {outcome.lower()}", lines, colour)
    add_cards(pages, [
        (f"{verdict.satisfied:.1%}", f"of active users get at least {demand}"),
        (f"{verdict.mean_mbps:,.0f} Mbit/s", "is what an active user gets on average"),
        (f"{verdict.p5_mbps:,.0f} Mbit/s", "or less is what the worst-served 5% get"),
        (f"{verdict.outage:.1%}", "of active users get no service at all"),
    ])  # fmt: skip
    pages.bullets(_findings(verdict))


def _findings(verdict: Verdict) -> list[str]:
    findings, sections = [], section_table(verdict).records()
    if not verdict.met:
        findings.append(capacity_wording.shortfall_sentence(verdict))
    elif (reason := capacity_wording.main_reason(verdict.shortfall)) is not None:
        label = capacity_wording.REASON_LABELS[reason]
        findings.append(
            f"Where users do fall short, the main reason is: {label[0].lower()}{label[1:]}."
        )
    shares = [f"{each['section']:.40} ({each['satisfied_percent']:.1f}%)" for each in sections]
    short = sum(not each["met"] for each in sections)  # they come first
    if len(sections) > 1 and short:
        findings.append(
            f"Under the required share: {short:,} of {len(sections):,} sections. "
            f"From the worst: {listed(shares[:short], 3)}."
        )
    elif len(sections) > 1:
        findings.append(f"Every section reaches the required share. The lowest is {shares[0]}.")
    return findings + capacity_wording.verdict_notes(verdict)


def _banner(pages: Pages, headline: str, lines: Sequence[str], colour: str) -> None:
    laid = [Paragraph(line, pages.width_px - 34, 11) for line in lines]

    def paint(painter: QPainter, box: QRectF) -> None:
        painter.fillRect(box, tint(colour, 0.08))
        painter.fillRect(QRectF(box.left(), box.top(), 4, box.height()), QColor(colour))
        first = QRectF(box.left() + 18, box.top() + 9, box.width() - 34, 26)
        text(painter, first, headline, colour, 18, bold=True)
        at = first.bottomLeft() + QPointF(0, 2)
        for line in laid:
            line.paint(painter, at, LIGHT.ink)
            at += QPointF(0, line.height_px + 2)

    pages.add(Block(sum(line.height_px + 2 for line in laid) + 46, paint, 10))


def _contents(painter: QPainter, box: QRectF, chapters: dict[str, int]) -> None:
    painter.setPen(pen(LIGHT.line))
    painter.drawLine(box.topLeft(), box.topRight())
    step_px = (box.width() + 28) / _CONTENTS_COLUMNS
    rows = -(-len(chapters) // _CONTENTS_COLUMNS)
    for at, (name, page) in enumerate(chapters.items()):
        column, row = divmod(at, rows)
        line = QRectF(box.left() + column * step_px, box.top() + 7 + 15 * row, step_px - 28, 15)
        text(painter, line.adjusted(0, 0, -20, 0), name, LIGHT.ink, 10)
        text(painter, line, str(page), LIGHT.muted, 10, RIGHT)
