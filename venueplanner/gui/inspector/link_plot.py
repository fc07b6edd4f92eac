"""Each AP's signal at one seat, against the way that its person faces."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from venueplanner.blockage.orientation import turn_density
from venueplanner.core.values import Floats
from venueplanner.drawing.colours import Theme
from venueplanner.drawing.paths import path_colours
from venueplanner.drawing.strokes import CENTRE, NO_BRUSH, NO_PEN, RIGHT, pen, text, tint, width_px
from venueplanner.gui.theme import current_theme
from venueplanner.gui.widgets.basic import plain_tip
from venueplanner.propagation.seat_paths import SeatSignal
from venueplanner.report.path_budget import signed

_MOST_CURVES, _KEY_PX = 4, 16
_TURN_LABELS = {180: "Back", 90: "90° left", 0: "Ahead", -90: "90° right", -180: "Back"}


class TurnPlot(QWidget):
    """A turn to the left is to the left. Drag to turn the person, and click a name for its AP."""

    turned = Signal(float)
    ap_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip(plain_tip(
            "The signal from the best APs as this person turns. The shading is how likely each "
            "way is.\nDrag to turn them. Click an AP's name to see its paths."
        ))  # fmt: skip
        self.setFixedHeight(132)
        self.aps: list[int] = []
        self._found: SeatSignal | None = None
        self._turning = False

    def show_signal(self, found: SeatSignal, ap: int) -> None:
        self._found, self._ap = found, ap
        best = found.best_aps[:_MOST_CURVES]
        self.aps = [*best] if ap in best else [*best[: _MOST_CURVES - 1], ap]
        shown_dbm = found.by_turn_dbm[self.aps]
        highest_dbm = np.nanmax(shown_dbm, initial=found.weakest_link_dbm + 8)
        self._high_dbm = 5 * math.ceil(highest_dbm / 5 + 0.2)
        self._low_dbm = found.weakest_link_dbm - 14
        self.update()

    @property
    def area(self) -> QRectF:
        return QRectF(27, _KEY_PX + 4, self.width() - 29, self.height() - _KEY_PX - 19)

    def key_box(self, ap: int) -> QRectF:
        each_px = (self.width() - 30) / max(len(self.aps), 3)
        return QRectF(30 + each_px * self.aps.index(ap), 0, each_px, _KEY_PX)

    def point(self, turn_rad: float, signal_dbm: float) -> QPointF:
        area = self.area
        up = (signal_dbm - self._low_dbm) / (self._high_dbm - self._low_dbm)
        across = 0.5 - turn_rad / math.tau
        return QPointF(area.left() + across * area.width(), area.bottom() - up * area.height())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        named = [ap for ap in self.aps if self.key_box(ap).contains(event.position())]
        self._turning = event.position().y() > _KEY_PX
        for ap in named:
            self.ap_chosen.emit(ap)
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._turning and self._found:
            across = min(max((event.position().x() - self.area.left()) / self.area.width(), 0), 1)
            turn_deg = 3 * round(120 * (0.5 - across))  # onto the curves' own points
            self.turned.emit((self._found.facing_rad + math.radians(turn_deg)) % math.tau)

    def paintEvent(self, event: QPaintEvent) -> None:
        if (found := self._found) is None:
            return
        theme, colours = current_theme(), path_colours(found, self._ap)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(self.area, theme.canvas)
            self._paint_axes(painter, found, theme)
            for ap in self.aps:
                box = self.key_box(ap)
                painter.fillRect(QRectF(box.left(), box.center().y() - 1.5, 9, 3), colours[ap])
                name, chosen = found.venue.aps[ap].name, ap == self._ap
                text(painter, box.adjusted(12, 0, -2, 0), name, theme.ink, 10, bold=chosen)
            painter.setClipRect(self.area)
            painter.setBrush(NO_BRUSH)
            for ap in sorted(self.aps, key=lambda ap: ap == self._ap):
                painter.setPen(pen(colours[ap], 2.2 if ap == self._ap else 1.1))
                painter.drawPolyline(self._curve(found, found.by_turn_dbm[ap]))
            painter.setClipping(False)
            self._paint_threshold(painter, found, theme)
            self._paint_handle(painter, found, theme)

    def _curve(self, found: SeatSignal, signal_dbm: Floats) -> QPolygonF:
        """It leaves by the bottom where there is no path."""
        signal_dbm = np.fmax(signal_dbm, self._low_dbm - 30)
        return QPolygonF(list(map(self.point, found.turns_rad.tolist(), signal_dbm.tolist())))

    def _paint_axes(self, painter: QPainter, found: SeatSignal, theme: Theme) -> None:
        area, low_dbm, span_db = self.area, self._low_dbm, self._high_dbm - self._low_dbm
        density = turn_density(found.settings, found.turns_rad)
        lobe = self._curve(found, low_dbm + 0.3 * span_db * density / density.max())
        painter.setPen(NO_PEN)
        painter.setBrush(tint(theme.accent, 0.14))
        painter.drawPolygon([area.bottomRight(), *lobe.toList(), area.bottomLeft()])
        step_db = 10 * math.ceil(span_db / 65)
        text(painter, QRectF(0, 0, 25, _KEY_PX), "dBm", theme.muted, 9, RIGHT)
        for level_dbm in range(-80, self._high_dbm, step_db):
            y_px = self.point(0, level_dbm).y()
            painter.setPen(pen(theme.grid))
            painter.drawLine(QPointF(area.left(), y_px), QPointF(area.right(), y_px))
            text(painter, QRectF(0, y_px - 6, 24, 12), signed(level_dbm, 0), theme.muted, 9, RIGHT)
        for turn_deg, words in _TURN_LABELS.items():
            box = QRectF(0, area.bottom() + 2, width_px(words, 9) + 1, 12)
            left_px = self.point(math.radians(turn_deg), 0).x() - box.width() / 2
            box.moveLeft(min(max(left_px, area.left()), area.right() - box.width()))
            text(painter, box, words, theme.muted, 9, CENTRE)

    def _paint_threshold(self, painter: QPainter, found: SeatSignal, theme: Theme) -> None:
        area, y_px = self.area, self.point(0, found.weakest_link_dbm).y()
        painter.setPen(pen(theme.warning, 1, dashed=True))
        painter.drawLine(QPointF(area.left(), y_px), QPointF(area.right(), y_px))
        box = QRectF(area.right() - 38, y_px + 1, 38, 11)
        painter.fillRect(box, tint(theme.canvas, 0.85))
        text(painter, box, "no link", theme.warning, 9, CENTRE)

    def _paint_handle(self, painter: QPainter, found: SeatSignal, theme: Theme) -> None:
        turn_rad = math.remainder(found.orientation_rad - found.facing_rad, math.tau)
        path = found.path_of(self._ap)
        signal_dbm = max(path.signal_dbm if path else -math.inf, self._low_dbm)
        painter.setPen(pen(theme.accent, 1.2))
        painter.drawLine(self.point(turn_rad, self._low_dbm), self.point(turn_rad, self._high_dbm))
        painter.setBrush(QColor(theme.panel))
        painter.drawEllipse(self.point(turn_rad, signal_dbm), 4, 4)
