"""How many seats have each chance of a line of sight. Click or drag over bars to select them."""

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from venueplanner.core.chart import Axis, Chart, Series
from venueplanner.core.values import Floats, Ints
from venueplanner.drawing.chart import paint_chart
from venueplanner.drawing.chart_layout import lay_out
from venueplanner.drawing.colours import GOOD
from venueplanner.drawing.maps import Scale
from venueplanner.gui.theme import current_theme

BARS = 20
_MIDDLES = (np.arange(BARS) + 0.5) / BARS
_WHOLE = Scale("", GOOD)


class Histogram(QWidget):
    picked = Signal(object)  # seats

    def __init__(self) -> None:
        super().__init__()
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip("Click a bar, or drag over several, to select those seats.")
        self.setMinimumSize(220, 90)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._first = 0
        self.show_values(np.empty(0), np.empty(0, dtype=np.int64))

    def sizeHint(self) -> QSize:
        return QSize(320, 120)

    def show_values(self, p_any: Floats, selected: Ints, scale: Scale = _WHOLE) -> None:
        """The bars take the colours of `scale`, to match the plan."""
        self._bar = np.minimum((p_any * BARS).astype(np.int64), BARS - 1)
        self._chosen = np.unique(self._bar[selected[selected < len(p_any)]])
        counts = np.bincount(self._bar, minlength=BARS)
        colours = tuple(f"#{colour:06x}" for colour in scale.colours[scale.shade(_MIDDLES)])
        bars = Series("Seats", 100 * _MIDDLES, counts, style="bars", colours=colours)
        self._chart = Chart(
            "",
            "Chance of line of sight to any AP",
            "Seats",
            (bars,) if len(p_any) else (),
            x_axis=Axis(0, 100, suffix="%"),
            note="" if len(p_any) else "How often each seat sees an AP is plotted here.",
        )
        self.update()

    def bar_box(self, bar: int) -> QRectF:
        """The bar's whole column."""
        return _column(lay_out(self._box(), self._chart).area, bar)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self) as painter:
            if not (plot := paint_chart(painter, self._box(), self._chart, theme)):
                return
            for bar in self._chosen.tolist():
                box = _column(plot.area, bar).adjusted(1, 0, -1, 0)
                painter.fillRect(
                    QRectF(box.left(), box.bottom(), box.width(), 4), QColor(theme.accent)
                )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if len(self._bar):
            self._first = self._bar_under(event)
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not len(self._bar):
            return
        low, high = sorted((self._first, self._bar_under(event)))
        self.picked.emit(np.flatnonzero((self._bar >= low) & (self._bar <= high)))

    def _bar_under(self, event: QMouseEvent) -> int:
        first = self.bar_box(0)
        return int((event.position().x() - first.left()) // first.width())

    def _box(self) -> QRectF:
        return QRectF(self.rect()).adjusted(2, 0, -4, -1)


def _column(area: QRectF, bar: int) -> QRectF:
    width = area.width() / BARS
    return QRectF(area.left() + bar * width, area.top(), width, area.height())
