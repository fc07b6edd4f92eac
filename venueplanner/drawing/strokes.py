"""Short ways to say a pen, a font or a label."""

from functools import cache, lru_cache

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPaintEngine, QPainter, QPen

from venueplanner.core.printable import display_line
from venueplanner.drawing.colours import Theme

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter
NO_PEN, NO_BRUSH = Qt.PenStyle.NoPen, Qt.BrushStyle.NoBrush
_TALL_PX = 10_000
FAINT = 0.3  # the opacity of what is on another level, or about to be replaced


def is_on_screen(painter: QPainter) -> bool:
    """Or on an image. Pages and SVG files get only vectors."""
    return painter.paintEngine().type() == QPaintEngine.Type.Raster


def tint(colour: str, opacity: float = 1.0) -> QColor:
    tinted = QColor(colour)
    tinted.setAlphaF(opacity)
    return tinted


def pen(
    colour: str | QColor, width_px: float = 1.0, *, dashed: bool = False, flat: bool = False
) -> QPen:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    cap = Qt.PenCapStyle.FlatCap if flat or dashed else Qt.PenCapStyle.RoundCap
    return QPen(QColor(colour), width_px, style, cap, Qt.PenJoinStyle.RoundJoin)


@cache
def font(size_px: int = 11, *, bold: bool = False) -> QFont:
    chosen = QFont()
    chosen.setPixelSize(size_px)
    chosen.setBold(bold)
    chosen.setHintingPreference(QFont.HintingPreference.PreferNoHinting)  # pages are scaled
    return chosen


def text(
    painter: QPainter, box: QRectF, words: str, colour: str, size_px: int = 11,
    align: Qt.AlignmentFlag = LEFT, *, bold: bool = False,
) -> None:  # fmt: skip
    """One line of plain text, shortened to fit."""
    painter.setFont(font(size_px, bold=bold))
    painter.setPen(QColor(colour))
    line = display_line(words)
    if width_px(line, size_px, bold=bold) > box.width() + 0.5:
        line = QFontMetricsF(painter.font()).elidedText(
            line, Qt.TextElideMode.ElideRight, box.width()
        )
    painter.drawText(box, align | Qt.TextFlag.TextDontClip, line)


def paragraph(
    painter: QPainter | None, box: QRectF, words: str, colour: str, size_px: int = 11,
    *, bold: bool = False,
) -> float:  # fmt: skip
    """Wrapped plain text from the top of the box. Returns its height; no painter only measures."""
    chosen, words = font(size_px, bold=bold), "\n".join(map(display_line, words.splitlines()))
    if painter:
        painter.setFont(chosen)
        painter.setPen(QColor(colour))
        painter.drawText(
            QRectF(box.left(), box.top(), box.width(), _TALL_PX), Qt.TextFlag.TextWordWrap, words
        )
    return _height_px(words, box.width(), size_px, bold)


@lru_cache(maxsize=256)
def _height_px(words: str, box_px: float, size_px: int, bold: bool) -> float:
    metrics, box = QFontMetricsF(font(size_px, bold=bold)), QRectF(0, 0, box_px, _TALL_PX)
    return metrics.boundingRect(box, Qt.TextFlag.TextWordWrap, words).height()


@lru_cache(maxsize=2048)
def width_px(words: str, size_px: int = 11, *, bold: bool = False) -> float:
    return QFontMetricsF(font(size_px, bold=bold)).horizontalAdvance(words)


def tag_size(words: str, size_px: int = 10) -> QSizeF:
    return QSizeF(min(width_px(display_line(words), size_px), 260) + 8, size_px + 5)


def tag(painter: QPainter, centre: QPointF, words: str, theme: Theme, size_px: int = 10) -> None:
    """A label on a plate of its own, which stays legible over seats."""
    box = QRectF(QPointF(), tag_size(words, size_px))
    box.moveCenter(centre)
    painter.setPen(NO_PEN)
    painter.setBrush(tint(theme.panel, 0.85))
    painter.drawRoundedRect(box, 3, 3)
    text(painter, box, words, theme.ink, size_px, CENTRE)
