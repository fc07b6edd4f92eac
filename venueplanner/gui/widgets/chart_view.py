"""A Chart in the window: hover to read it, scroll to zoom, drag to pan, double-click to reset."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from venueplanner.core.chart import Chart
from venueplanner.drawing.chart import paint_chart, reading
from venueplanner.drawing.chart_layout import Plot
from venueplanner.drawing.strokes import NO_BRUSH, pen
from venueplanner.drawing.typeset import Paragraph
from venueplanner.gui.theme import current_theme

_REACH_PX = 24  # from the pointer to the point that it reads
_MOST_ZOOM = 200


class ChartView(QWidget):
    picked = Signal(int, int)  # a series, and one of its points

    def __init__(self, empty_text: str) -> None:
        super().__init__()
        self.chart: Chart | None = None
        self.plot: Plot | None = None  # as last painted
        self._empty = Chart("", "", "", (), note=empty_text)
        self._zoomed: Chart | None = None
        self._zoom = 1.0
        self._pointer: QPointF | None = None
        self._pressed = QPointF()
        self.setMouseTracking(True)
        self.setMinimumSize(200, 100)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def sizeHint(self) -> QSize:
        return QSize(300, 120)

    def show_chart(self, chart: Chart | None) -> None:
        """A zoom is kept while the axes stay the same, as they do while a study fills in."""
        before, self.chart, self._zoomed = self._zoomed, chart, None
        if before and chart and (before.x_label, before.y_label) == (chart.x_label, chart.y_label):
            self._zoomed = replace(chart, x_axis=before.x_axis, y_axis=before.y_axis)
        self.setAccessibleName(chart.title if chart else self._empty.note)
        self.update()

    def point_near(self, at: QPointF) -> tuple[int, int] | None:
        """The series and its point."""
        if self.plot is None:
            return None
        nearest, least_px = None, float(_REACH_PX)
        for index, known in enumerate(self.plot.points):
            apart_px = np.hypot(*(self.plot.to_px(known.x, known.y) - (at.x(), at.y())).T)
            if len(apart_px) and apart_px.min() < least_px:
                nearest, least_px = (index, int(known.at[apart_px.argmin()])), apart_px.min()
        return nearest

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, chart = current_theme(), self._zoomed or self.chart or self._empty
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.panel))
            box = QRectF(self.rect()).adjusted(6, 3, -6, -3)
            self.plot = paint_chart(painter, box, chart, theme, titled=False)
            if self.plot and self._pointer and (near := self.point_near(self._pointer)):
                self._paint_reading(painter, self.plot, *near)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = self._pointer = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._zoomed and self._pointer and event.buttons() & Qt.MouseButton.LeftButton:
            self._look(self._pointer, event.position(), 1.0)
        self._pointer = event.position()
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        clicked = (event.position() - self._pressed).manhattanLength() < 4
        if clicked and (near := self.point_near(event.position())):
            self.picked.emit(*near)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._zoomed = None
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        before = self._zoom if self._zoomed else 1.0
        self._zoom = min(before * 1.002 ** event.angleDelta().y(), _MOST_ZOOM)
        if self._zoom > 1:
            self._look(event.position(), event.position(), self._zoom / before)
        else:
            self._zoomed = None
        self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self._pointer = None
        self.update()

    def _look(self, held: QPointF, moved_to: QPointF, factor: float) -> None:
        """Zoom by `factor`, and bring what was under one pixel under another."""
        if self.plot is None or self.chart is None:
            return
        plot, area = self.plot, self.plot.area
        was, now = (
            np.array([at.x() - area.left(), area.bottom() - at.y()]) / area.size().toTuple()
            for at in (held, moved_to)
        )
        (left, low), (right, high) = was - now / factor, was + (1 - now) / factor
        x = replace(plot.x, low=plot.x.value(left), high=plot.x.value(right))
        y = replace(plot.y, low=plot.y.value(low), high=plot.y.value(high))
        self.plot = replace(plot, x=x, y=y)  # for a second event before the next paint
        self._zoomed = replace(
            self.chart,
            x_axis=replace(self.chart.x_axis, low=x.low, high=x.high),
            y_axis=replace(self.chart.y_axis, low=y.low, high=y.high),
        )

    def _paint_reading(self, painter: QPainter, plot: Plot, index: int, point: int) -> None:
        theme, series = current_theme(), plot.chart.series[index]
        spot = plot.point(np.asarray(series.x)[point], np.asarray(series.y)[point])
        named = len(plot.points) > 1 and series.label not in plot.chart.x_ticks
        names = [series.label * named, *series.point_labels[point : point + 1]]
        value, where = reading(plot.chart, index, point)
        words = [", ".join(filter(None, names)), f"{plot.chart.y_label}: {value}", where]
        lines = [Paragraph(each, self.width() - 20, 10, most_lines=1) for each in words if each]
        plate = QRectF(0, 0, max(line.width_px for line in lines) + 12, 14 * len(lines) + 6)
        plate.moveLeft(
            max(spot.x() + 10 if spot.x() < self.width() / 2 else spot.x() - 10 - plate.width(), 2)
        )
        plate.moveRight(min(plate.right(), self.width() - 2))
        plate.moveTop(min(max(spot.y() - plate.height() - 6, 2), self.height() - plate.height()))
        painter.setPen(pen(theme.ink, 1.2))
        painter.setBrush(NO_BRUSH)
        painter.drawEllipse(spot, 5.5, 5.5)
        painter.setPen(pen(theme.line))
        painter.setBrush(QColor(theme.window))
        painter.drawRoundedRect(plate, 4, 4)
        for at, line in enumerate(lines):
            line.paint(painter, plate.topLeft() + QPointF(6, 3 + 14 * at), theme.ink)
