"""The one painter of charts: in the window, on a page and in a PNG.

It is our own because the libraries cost the user time: see benchmarks/charts.py. A pyqtgraph plot
is also a widget, which the worker thread that writes a report may not make.
"""

from pathlib import Path

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from venueplanner.core.chart import Chart
from venueplanner.drawing import chart_marks
from venueplanner.drawing.chart_axes import figure
from venueplanner.drawing.chart_layout import (
    KEY_MARK_PX,
    LINE_PX,
    TEXT_PX,
    TICK_GAP_PX,
    Plot,
    lay_out,
    points_of,
)
from venueplanner.drawing.colours import LIGHT, Theme
from venueplanner.drawing.pictures import save_picture
from venueplanner.drawing.strokes import CENTRE, RIGHT, pen, text, width_px
from venueplanner.drawing.typeset import Paragraph


def save_chart_png(chart: Chart, path: str | Path) -> None:
    box = QRectF(0, 0, 720, 450)

    def draw(painter: QPainter) -> None:
        paint_chart(painter, box.adjusted(12, 10, -12, -8), chart)

    save_picture(path, box.size(), draw)


def paint_chart(
    painter: QPainter, box: QRectF, chart: Chart, theme: Theme = LIGHT, *, titled: bool = True
) -> Plot | None:
    """Returns where the plot went. With one point or none, there are words and no plot."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    box = QRectF(box)
    if titled and chart.title:
        title = Paragraph(chart.title, box.width(), 11, bold=True, most_lines=2)
        title.paint(painter, box.topLeft(), theme.ink)
        box.setTop(box.top() + title.height_px + 5)
    if lines := _in_words(chart):
        _paint_words(painter, box, lines, theme)
        return None
    if chart.note:
        note = Paragraph(chart.note, box.width(), TEXT_PX, most_lines=2)
        note.paint(painter, box.topLeft(), theme.muted)
        box.setTop(box.top() + note.height_px + 3)
    plot = lay_out(box, chart)
    _paint_axes(painter, box, plot, theme)
    painter.save()
    painter.setClipRect(plot.area.adjusted(-5, -5, 5, 5))
    chart_marks.paint_references(painter, plot, theme)
    for index in range(len(chart.series)):
        chart_marks.paint_series(painter, plot, index)
    painter.restore()
    chart_marks.paint_labels(painter, plot, theme)
    for index, key in plot.keys.items():
        chart_marks.paint_key(painter, chart, index, QPointF(key.left() + 8, key.center().y()))
        label = chart.series[index].label
        text(painter, key.adjusted(KEY_MARK_PX, 0, 0, 0), label, theme.ink, TEXT_PX)
    return plot


def reading(chart: Chart, index: int, point: int) -> tuple[str, str]:
    """One point's y, and where it is, in words."""
    series = chart.series[index]
    x, y = (float(np.asarray(values)[point]) for values in (series.x, series.y))
    half = 0.0 if series.half_width is None else float(np.asarray(series.half_width)[point])
    value = figure(y) + (f" ± {figure(half, 2)}" if 0 < half < np.inf else "") + chart.y_axis.suffix
    if names := chart.x_ticks:
        nearest = names[np.clip(round(x), 0, len(names) - 1)]
        return value, f"{chart.x_label}: {series.label if series.label in names else nearest}"
    return value, f"{chart.x_label}: {figure(x)}{chart.x_axis.suffix}"


def _in_words(chart: Chart) -> list[tuple[str, int]]:
    """Lines and their sizes, where axes would be made up round a lone dot or round nothing."""
    known = {index: points_of(chart, series) for index, series in enumerate(chart.series)}
    known = {index: points for index, points in known.items() if len(points.at)}
    if not known:
        return [(chart.note or "There is nothing to plot.", 11)]
    index, first = next(iter(known.items()))
    lone = len(known) == 1 and not (np.ptp(first.x) or np.ptp(first.y))
    if not lone or chart.references or chart.series[index].style == "bars":
        return []
    value, where = reading(chart, index, int(first.at[0]))
    return [(chart.y_label, 11), (value, 22), (where, 11), (chart.note, 11)]


def _paint_words(
    painter: QPainter, box: QRectF, lines: list[tuple[str, int]], theme: Theme
) -> None:
    width = box.width() - 24
    parts = [
        (Paragraph(words, width, size_px, bold=size_px > 11, align=CENTRE), size_px > 11)
        for words, size_px in lines
        if words
    ]
    top = max(box.center().y() - sum(part.height_px + 2 for part, _ in parts) / 2, box.top())
    for part, large in parts:
        part.paint(painter, QPointF(box.left() + 12, top), theme.ink if large else theme.muted)
        top += part.height_px + 2


def _paint_axes(painter: QPainter, box: QRectF, plot: Plot, theme: Theme) -> None:
    area, chart = plot.area, plot.chart
    for tick, name in plot.y.ticks.items():
        y_px = area.bottom() - float(plot.y.share(tick)) * area.height()
        painter.setPen(pen(theme.grid))
        painter.drawLine(QPointF(area.left(), y_px), QPointF(area.right(), y_px))
        label = QRectF(box.left(), y_px - 7, area.left() - TICK_GAP_PX - box.left(), LINE_PX)
        text(painter, label, name, theme.muted, TEXT_PX, RIGHT)
    painter.setPen(pen(theme.solid, 0.8))
    painter.drawLine(area.bottomLeft(), area.bottomRight())
    room_px = area.width() / (plot.x.high - plot.x.low) - 4 if chart.x_ticks else box.width()
    longest_px = max((width_px(name, TEXT_PX) for name in plot.x.ticks.values()), default=0)
    # A few names are shortened to fit. Of many, only some are written.
    many = len(chart.x_ticks) > 8
    every = int(np.ceil((min(longest_px, 90) + 6) / (room_px + 4))) if many else 1
    for tick, name in list(plot.x.ticks.items())[::every]:
        x_px = area.left() + float(plot.x.share(tick)) * area.width()
        painter.setPen(pen(theme.solid, 0.8))
        painter.drawLine(QPointF(x_px, area.bottom()), QPointF(x_px, area.bottom() + 3))
        name_px = min(width_px(name, TEXT_PX) + 1, every * (room_px + 4) - 4)
        label = QRectF(x_px - name_px / 2, area.bottom() + 3, name_px, LINE_PX)
        text(painter, label, name, theme.muted, TEXT_PX, CENTRE)
    below = QRectF(area.left(), box.bottom() - LINE_PX, area.width(), LINE_PX)
    text(painter, below, chart.x_label, theme.ink, TEXT_PX, CENTRE)
    painter.save()
    title = plot.y_title
    if title.height() > LINE_PX:
        painter.translate(title.bottomLeft())
        painter.rotate(-90)
        title = QRectF(0, 0, title.height(), title.width())
    text(painter, title, chart.y_label, theme.ink, TEXT_PX, CENTRE)
    painter.restore()
