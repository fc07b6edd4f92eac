"""Charts and headline figures as blocks of a page."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from venueplanner.core.chart import Chart
from venueplanner.drawing.chart import paint_chart
from venueplanner.drawing.colours import LIGHT
from venueplanner.drawing.strokes import NO_PEN, text, tint, width_px
from venueplanner.drawing.typeset import Paragraph
from venueplanner.report.pdf.pages import Block, Pages

_GUTTER_PX = 10


def add_cards(pages: Pages, cards: Sequence[tuple[str, str]]) -> None:
    """A row of large figures, each over what it means."""
    card_px = (pages.width_px + _GUTTER_PX) / len(cards) - _GUTTER_PX
    widest_px = max(width_px(figure, 20, bold=True) for figure, _ in cards)
    size_px = min(20, int(20 * (card_px - 24) / widest_px))
    meanings = [Paragraph(meaning, card_px - 20, 10, most_lines=3) for _, meaning in cards]

    def paint(painter: QPainter, strip: QRectF) -> None:
        for at, ((figure, _), meaning) in enumerate(zip(cards, meanings, strict=True)):
            left_px = strip.left() + at * (card_px + _GUTTER_PX)
            card = QRectF(left_px, strip.top(), card_px, strip.height())
            painter.setPen(NO_PEN)
            painter.setBrush(tint(LIGHT.window))
            painter.drawRoundedRect(card, 5, 5)
            line = QRectF(left_px + 11, card.top() + 6, card_px - 14, 28)
            text(painter, line, figure, LIGHT.ink, size_px, bold=True)
            meaning.paint(painter, line.bottomLeft(), LIGHT.muted)

    pages.add(Block(max(meaning.height_px for meaning in meanings) + 43, paint, 10), keep=True)


def add_charts(pages: Pages, charts: Sequence[Chart], height_px: float = 220) -> None:
    """Side by side."""

    def paint(painter: QPainter, strip: QRectF) -> None:
        step_px = (strip.width() + 22) / len(charts)
        for at, chart in enumerate(charts):
            box = QRectF(strip.left() + at * step_px, strip.top() + 6, step_px - 22, height_px - 6)
            paint_chart(painter, box, chart)

    pages.add(Block(height_px, paint, 10))
