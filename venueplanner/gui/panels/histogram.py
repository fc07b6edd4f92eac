"""How many seats have each chance of a line of sight. Click or drag over bars to select them."""

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from venueplanner.core.values import Floats, Ints
from venueplanner.drawing.colours import GOOD
from venueplanner.drawing.strokes import CENTRE, RIGHT, pen, text
from venueplanner.gui.theme import current_theme

BARS = 20


class Histogram(QWidget):
    picked = Signal(object)  # seats

    def __init__(self) -> None:
        super().__init__()
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip("Click a bar, or drag over several, to select those seats.")
        self.setMinimumSize(220, 90)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._bar = np.empty(0, dtype=np.int64)
        self._counts, self._chosen = np.zeros((2, BARS), dtype=np.int64)
        self._first = 0

    def sizeHint(self) -> QSize:
        return QSize(320, 120)

    def show_values(self, p_any: Floats, selected: Ints) -> None:
        self._bar = np.minimum((p_any * BARS).astype(np.int64), BARS - 1)
        self._counts = np.bincount(self._bar, minlength=BARS)
        self._chosen = np.bincount(self._bar[selected[selected < len(p_any)]], minlength=BARS)
        self.update()

    def bar_box(self, bar: int) -> QRectF:
        area = QRectF(self.rect()).adjusted(44, 8, -16, -32)
        width = area.width() / BARS
        return QRectF(area.left() + bar * width, area.top(), width, area.height())

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, most = current_theme(), max(int(self._counts.max()), 1)
        area = self.bar_box(0).united(self.bar_box(BARS - 1))
        with QPainter(self) as painter:
            for bar in np.flatnonzero(self._counts).tolist():
                box = self.bar_box(bar).adjusted(1, 0, -1, 0)
                if self._chosen[bar]:
                    painter.fillRect(QRectF(box.left(), box.bottom(), box.width(), 4), theme.accent)
                box.setTop(box.bottom() - max(box.height() * self._counts[bar] / most, 2))
                painter.fillRect(box, QColor(int(GOOD[int((bar + 0.5) / BARS * len(GOOD))])))
            painter.setPen(pen(theme.solid))
            painter.drawLine(area.bottomLeft(), area.bottomRight())
            for share in np.linspace(0, 1, 5):
                box = QRectF(area.left() + share * area.width() - 20, area.bottom() + 2, 40, 14)
                text(painter, box, f"{share:.0%}", theme.muted, 10, CENTRE)
            below = QRectF(area.left(), area.bottom() + 16, area.width(), 14)
            text(painter, below, "Chance of line of sight to any AP", theme.muted, 10, CENTRE)
            for y, words in (
                (area.top(), f"{most:,}"),
                (area.top() + 12, "seats"),
                (area.bottom(), "0"),
            ):
                text(
                    painter,
                    QRectF(0, y - 7, 40, 14),
                    words if len(self._bar) else "",
                    theme.muted,
                    10,
                    RIGHT,
                )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._first = self._bar_under(event)
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        low, high = sorted((self._first, self._bar_under(event)))
        self.picked.emit(np.flatnonzero((self._bar >= low) & (self._bar <= high)))

    def _bar_under(self, event: QMouseEvent) -> int:
        first = self.bar_box(0)
        return int((event.position().x() - first.left()) // first.width())
