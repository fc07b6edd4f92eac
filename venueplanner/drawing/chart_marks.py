"""What stands inside a chart's axes: lines, markers, bars, reference lines and their labels."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPolygonF

from venueplanner.core.chart import Chart, Series
from venueplanner.core.values import Floats
from venueplanner.drawing.chart_layout import LINE_PX, TEXT_PX, Plot, bar_width
from venueplanner.drawing.colours import Theme, series_colour
from venueplanner.drawing.strokes import CENTRE, NO_PEN, pen, text, tint, width_px

_MOST_MARKERS = 20  # on a line; with more points, its intervals become a band
# After the circle, as corners and the turn of the first in degrees: square, triangle, diamond...
_POLYGONS = ((4, 45), (3, -90), (4, 0), (3, 90), (5, -90))


def colour_of(chart: Chart, index: int, point: int = 0) -> str:
    colours = chart.series[index].colours
    return colours[point % len(colours)] if colours else series_colour(index)


def paint_series(painter: QPainter, plot: Plot, index: int) -> None:
    style, (at, x, y, half) = plot.chart.series[index].style, plot.points[index]
    colour, spots = colour_of(plot.chart, index), plot.to_px(x, y)
    lows, highs = plot.to_px(x, y - half), plot.to_px(x, y + half)
    marked = style == "points" or len(x) <= {"line": _MOST_MARKERS, "bound": 1, "bars": 0}[style]
    if style == "bars":
        _paint_bars(painter, plot, index)
    elif style != "points":
        if not marked and half.any():
            painter.setPen(NO_PEN)
            painter.setBrush(tint(colour, 0.18))
            painter.drawPolygon(_polygon(np.r_[lows, highs[::-1]]))
        painter.setPen(pen(colour, 1.3 if style == "bound" else 1.7, dashed=style == "bound"))
        painter.drawPolyline(_polygon(spots))
    if marked or style == "bars":
        painter.setPen(pen(colour))
        for low, high in zip(_qt_points(lows[half > 0]), _qt_points(highs[half > 0]), strict=True):
            cap = QPointF(3, 0)
            painter.drawLines([QLineF(low, high), *(QLineF(p - cap, p + cap) for p in (low, high))])
    if marked:
        radius_px = 4 if len(x) <= (50 if style == "points" else 1) else 2.4
        for point, spot in zip(at.tolist(), _qt_points(spots), strict=True):
            _paint_marker(painter, spot, index, radius_px, colour_of(plot.chart, index, point))


def paint_key(painter: QPainter, chart: Chart, index: int, centre: QPointF) -> None:
    style, colour = chart.series[index].style, colour_of(chart, index)
    if style == "points":
        _paint_marker(painter, centre, index, 4, colour)
    elif style == "bars":
        painter.fillRect(QRectF(centre.x() - 5, centre.y() - 4, 10, 8), QColor(colour))
    else:
        painter.setPen(pen(colour, 1.3 if style == "bound" else 2.5, dashed=style == "bound"))
        painter.drawLine(centre - QPointF(7, 0), centre + QPointF(7, 0))


def paint_references(painter: QPainter, plot: Plot, theme: Theme) -> None:
    painter.setPen(pen(theme.muted, dashed=True))
    for _, line in _reference_lines(plot):
        painter.drawLine(line)


def paint_labels(painter: QPainter, plot: Plot, theme: Theme) -> None:
    """Each goes where it covers the least of the data and of the labels before it.

    One that has no room at all is left out. The window still reads it out under the pointer.
    """
    drawn = [plot.to_px(each.x, each.y) for each in plot.points]
    in_the_way = np.concatenate([np.empty((0, 2)), *map(_along, drawn, plot.chart.series)])
    taken = [
        QRectF(x - 3, y - 3, 6, 6)
        for series, spots in zip(plot.chart.series, drawn, strict=True)
        for x, y in (spots.tolist() if series.point_labels else ())
    ]

    def cost(box: QRectF) -> float:
        centre, reach = (box.center().x(), box.center().y()), (box.width() / 2 + 2, LINE_PX / 2 + 2)
        covered = int((abs(in_the_way - centre) < reach).all(axis=1).sum())
        outside = not plot.area.adjusted(0, -LINE_PX / 2, 6, 0).contains(box)
        return min(covered, 9) + 10 * sum(box.intersects(each) for each in taken) + 100 * outside

    def write(words: str, colour: str, anchors: list[QPointF]) -> None:
        half_px = min(width_px(words, TEXT_PX), plot.area.width() - 16) / 2 + 1
        boxes = [
            QRectF(-half_px, -LINE_PX / 2, 2 * half_px, LINE_PX).translated(
                anchor + QPointF(across * (half_px + 6), down * 10)
            )
            for anchor in anchors
            for across, down in _SIDES[len(anchors) > 1]
        ]
        best = min(boxes, key=cost)
        if not any(best.intersects(each) for each in taken):
            taken.append(best)
            text(painter, best, words, colour, TEXT_PX, CENTRE)

    for label, line in _reference_lines(plot):
        if label:
            write(label, theme.muted, [line.pointAt(share) for share in (0, 1, 0.5)])
    for series, known, spots in zip(plot.chart.series, plot.points, drawn, strict=True):
        for point, spot in (
            zip(known.at, spots.tolist(), strict=True) if series.point_labels else ()
        ):
            if series.point_labels[point] and plot.area.contains(*spot):
                write(series.point_labels[point], theme.ink, [QPointF(*spot)])


# Where a label may go, best first, as steps across and down: beside a point, then beside a line.
_CORNERS = ((1, -1), (-1, -1), (1, 1), (-1, 1))
_SIDES = (((1, 0), (-1, 0), (0, -1.3), (0, 1.3), *_CORNERS, (0, -2.7), (0, 2.7)), _CORNERS)


def _reference_lines(plot: Plot) -> list[tuple[str, QLineF]]:
    area, lines = plot.area, []
    for each in plot.chart.references:
        if each.y is not None and 0 <= plot.y.share(each.y) <= 1:
            y_px = plot.point(plot.x.low, each.y).y()
            lines.append((each.label, QLineF(area.left(), y_px, area.right(), y_px)))
        if each.x is not None and 0 <= plot.x.share(each.x) <= 1:
            x_px = plot.point(each.x, plot.y.low).x()
            lines.append((each.label, QLineF(x_px, area.bottom(), x_px, area.top())))
    return lines


def _paint_bars(painter: QPainter, plot: Plot, index: int) -> None:
    at, x, y, _ = known = plot.points[index]
    half = bar_width(known) / 2
    feet, tops = plot.to_px(x - half, np.full(len(x), max(plot.y.low, 0))), plot.to_px(x + half, y)
    for point, (left, foot), (right, top) in zip(
        at[y != 0], feet[y != 0], tops[y != 0], strict=True
    ):
        gap_px = 0.06 * (right - left)
        height_px = math.copysign(max(abs(top - foot), 2), top - foot)  # so that one seat shows
        bar = QRectF(left + gap_px, foot, right - left - 2 * gap_px, height_px).normalized()
        painter.fillRect(bar, QColor(colour_of(plot.chart, index, point)))


def _paint_marker(
    painter: QPainter, at: QPointF, index: int, radius_px: float, colour: str
) -> None:
    """A shape for each series, so that they differ in a grey print too."""
    painter.setPen(NO_PEN)
    painter.setBrush(QColor(colour))
    if not (shape := index % (len(_POLYGONS) + 1)):
        painter.drawEllipse(at, radius_px, radius_px)
        return
    corners, first_deg = _POLYGONS[shape - 1]
    turns = (
        1.25 * radius_px * np.exp(1j * np.radians(first_deg + np.arange(corners) * 360 / corners))
    )
    painter.drawPolygon(QPolygonF([at + QPointF(turn.real, turn.imag) for turn in turns]))


def _along(spots: Floats, series: Series) -> Floats:
    """The points, with more between them where they are joined."""
    if series.style == "points" or not 1 < len(spots) < 100:
        return spots
    steps = np.linspace(0, len(spots) - 1, 200)
    return np.column_stack([np.interp(steps, range(len(spots)), each) for each in spots.T])


def _polygon(spots: Floats) -> QPolygonF:
    """Without the points that fall within half a pixel of the one before."""
    cells = np.floor(2 * spots)
    return QPolygonF(_qt_points(spots[np.diff(cells, axis=0, prepend=np.nan).any(axis=1)]))


def _qt_points(spots: Floats) -> list[QPointF]:
    return [QPointF(x, y) for x, y in spots.tolist()]
