"""A chart on a page or in a PNG."""

import math
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPolygonF

from venueplanner.core.chart import Chart, Series
from venueplanner.core.values import Floats
from venueplanner.drawing.colours import LIGHT, series_colour
from venueplanner.drawing.pictures import save_picture
from venueplanner.drawing.strokes import CENTRE, RIGHT, pen, text, width_px
from venueplanner.drawing.viewport import round_step

MOST_POINTS_WITH_MARKERS = 20


def save_chart_png(chart: Chart, path: str | Path) -> None:
    box = QRectF(0, 0, 720, 450)
    save_picture(
        path, box.size(), lambda painter: paint_chart(painter, box.adjusted(12, 10, -16, -8), chart)
    )


def points_of(series: Series) -> tuple[Floats, Floats, Floats]:
    """x, y and the half-widths, without the points that are not known."""
    x, y = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
    half = np.zeros(len(x)) if series.half_width is None else np.asarray(series.half_width, float)
    known = np.isfinite(x) & np.isfinite(y)
    return x[known], y[known], np.where(np.isfinite(half), half, 0.0)[known]


def paint_chart(painter: QPainter, box: QRectF, chart: Chart) -> None:
    text(
        painter,
        QRectF(box.left(), box.top(), box.width(), 18),
        chart.title,
        LIGHT.ink,
        12,
        bold=True,
    )
    keys_px = _paint_keys(painter, box.adjusted(0, 20, 0, 0), chart) if len(chart.series) > 1 else 0
    area = box.adjusted(54, 28 + keys_px, -10, -36)
    points = [points_of(series) for series in chart.series]
    xs = np.concatenate([[], *(x for x, _, _ in points)])
    ys = np.concatenate([[], *(y + sign * half for _, y, half in points for sign in (-1, 1))])
    x_ticks, y_ticks = _ticks(xs, area.width() / 40), _ticks(ys, area.height() / 26)
    x_low, x_high = x_ticks[0], xs.max() if len(xs) and np.ptp(xs) > 0 else x_ticks[-1]
    x_ticks = x_ticks[x_ticks <= x_high + 1e-9]
    x_names = [f"{tick:,.6g}" for tick in x_ticks]
    if chart.x_ticks:
        x_ticks, x_names = np.arange(float(len(chart.x_ticks))), list(chart.x_ticks)
        x_low, x_high = -0.5, len(x_ticks) - 0.5

    def place(x: float, y: float) -> QPointF:
        across, up = (x - x_low) / (x_high - x_low), (y - y_ticks[0]) / (y_ticks[-1] - y_ticks[0])
        return QPointF(area.left() + across * area.width(), area.bottom() - up * area.height())

    for y in y_ticks:
        painter.setPen(pen(LIGHT.line if y == y_ticks[0] else LIGHT.grid))
        painter.drawLine(place(x_low, y), place(x_high, y))
        label = QRectF(box.left(), place(0, y).y() - 7, 49, 14)
        text(painter, label, f"{y:,.6g}", LIGHT.muted, 10, RIGHT)
    for x, name in zip(x_ticks, x_names, strict=True):
        label = QRectF(place(x, 0).x() - 45, area.bottom() + 4, 90, 14)
        text(painter, label, name, LIGHT.muted, 10, CENTRE)
    below = QRectF(area.left(), box.bottom() - 15, area.width(), 14)
    text(painter, below, chart.x_label, LIGHT.ink, 10, CENTRE)
    painter.save()
    painter.translate(box.left(), box.bottom())
    painter.rotate(-90)
    text(painter, QRectF(0, 0, box.height() - keys_px, 14), chart.y_label, LIGHT.ink, 10, CENTRE)
    painter.restore()
    for index, (x_of, y_of, half) in enumerate(points):
        _paint_series(
            painter, place, x_of, y_of, half, series_colour(index), joined=not chart.x_ticks
        )


def _paint_series(
    painter: QPainter, place: Callable[[float, float], QPointF], xs: Floats, ys: Floats,
    halves: Floats, colour: str, *, joined: bool,
) -> None:  # fmt: skip
    painter.setPen(pen(colour, 1.6))
    painter.setBrush(QColor(colour))
    if joined:
        painter.drawPolyline(QPolygonF([place(x, y) for x, y in zip(xs, ys, strict=True)]))
    if len(xs) > MOST_POINTS_WITH_MARKERS:
        return
    painter.setPen(pen(colour, 1))
    for x, y, half in zip(xs, ys, halves, strict=True):
        painter.drawEllipse(place(x, y), 2.2, 2.2)
        for end in (place(x, y - half), place(x, y + half)) if half else ():
            painter.drawLine(place(x, y), end)
            painter.drawLine(end - QPointF(3, 0), end + QPointF(3, 0))


def _paint_keys(painter: QPainter, box: QRectF, chart: Chart) -> float:
    at = box.topLeft()
    for index, series in enumerate(chart.series):
        key_px = min(width_px(series.label, 10) + 32, box.width())
        if at.x() + key_px > box.right() + 10:
            at = QPointF(box.left(), at.y() + 14)
        painter.setPen(pen(series_colour(index), 2.5))
        painter.drawLine(at + QPointF(1, 7), at + QPointF(14, 7))
        text(painter, QRectF(at.x() + 19, at.y(), key_px - 19, 14), series.label, LIGHT.ink, 10)
        at += QPointF(key_px, 0)
    return at.y() - box.top() + 14


def _ticks(values: Floats, most: float) -> Floats:
    low, high = (values.min(), values.max()) if len(values) else (0.0, 1.0)
    if high - low < 1e-9 * max(abs(high), 1):
        low, high = low - 1, high + 1
    step = round_step((high - low) / max(most, 2))
    step = max(step, 1) if (values % 1 == 0).all() else step
    return np.arange(math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9) + 1) * step
