"""The key to a map's colours, in a line above it, which leaves the map the page's whole width."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from venueplanner.drawing.colours import LIGHT
from venueplanner.drawing.maps import Scale
from venueplanner.drawing.strokes import CENTRE, NO_PEN, text, width_px
from venueplanner.report.pdf.pages import Block, Pages

_TEXT_PX, _LINE_PX, _GAP_PX = 9, 13, 3
_BAR_PX, _LONGEST_KIND_PX = 220, 110


def add_key(pages: Pages, scale: Scale) -> None:
    """It stays with the block that follows."""
    title_px = min(width_px(scale.title, _TEXT_PX, bold=True) + 1, 0.55 * pages.width_px)
    bar_px = min(_BAR_PX, pages.width_px - title_px - 46)
    kinds, at = [], QPointF(title_px + 14, 0)
    for name in scale.kinds:
        kind_px = 13 + min(width_px(name, _TEXT_PX) + 1, _LONGEST_KIND_PX)
        if at.x() + kind_px > pages.width_px:
            at = QPointF(title_px + 14, at.y() + _LINE_PX)
        kinds.append(QRectF(at.x(), at.y(), kind_px, _LINE_PX))
        at += QPointF(kind_px + 10, 0)

    def paint(painter: QPainter, box: QRectF) -> None:
        painter.translate(box.topLeft())
        text(painter, QRectF(0, 0, title_px, _LINE_PX), scale.title, LIGHT.ink, _TEXT_PX, bold=True)
        if not kinds:
            _paint_bar(painter, QRectF(title_px + 26, 2, bar_px, 9), scale)
        for kind, name, colour in zip(kinds, scale.kinds, scale.colours.tolist(), strict=False):
            painter.setPen(NO_PEN)
            painter.setBrush(QColor(colour))
            painter.drawEllipse(QPointF(kind.left() + 5, kind.center().y()), 4, 4)
            text(painter, kind.adjusted(13, 0, 0, 0), name, LIGHT.ink, _TEXT_PX)

    height_px = at.y() + _LINE_PX if kinds else 2 * _LINE_PX - 2
    pages.add(Block(height_px, paint, _GAP_PX), keep=True)


def _paint_bar(painter: QPainter, bar: QRectF, scale: Scale) -> None:
    step_px = bar.width() / len(scale.colours)
    for at, colour in enumerate(scale.colours.tolist()):  # each runs on under the next: no seams
        painter.fillRect(bar.adjusted(at * step_px, 0, 0, 0), QColor(colour))
    for share, words in zip((0, 0.5, 1), scale.tick_labels(), strict=True):
        label = QRectF(bar.left() + share * bar.width() - 40, bar.bottom(), 80, _LINE_PX)
        text(painter, label, words, LIGHT.muted, _TEXT_PX, CENTRE)
