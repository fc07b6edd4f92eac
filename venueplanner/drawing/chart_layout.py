"""Where the parts of a chart go in a box. Margins follow the measured text."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from venueplanner.core.chart import Chart, Series
from venueplanner.core.values import Floats, Ints
from venueplanner.drawing.chart_axes import Ruler, named_ruler, ruler
from venueplanner.drawing.strokes import width_px

TEXT_PX, LINE_PX = 10, 14
TICK_GAP_PX = 5  # between the plot and its ticks
TITLE_GAP_PX = 8  # between the ticks and the title of the y axis
KEY_MARK_PX = 20


class Points(NamedTuple):
    """Those of a series that can be drawn."""

    at: Ints  # indexes into the series
    x: Floats
    y: Floats
    half_width: Floats


@dataclass(frozen=True, eq=False)
class Plot:
    chart: Chart
    points: list[Points]  # for each series
    area: QRectF
    x: Ruler
    y: Ruler
    keys: dict[int, QRectF]  # the legend, by series
    y_title: QRectF  # upright beside the axis, or level above it where the plot is too low

    def to_px(self, x: Floats, y: Floats) -> Floats:
        """Shaped (points, 2)."""
        across, up = self.x.share(x), self.y.share(y)
        area = self.area
        return np.c_[area.left() + across * area.width(), area.bottom() - up * area.height()]

    def point(self, x: float, y: float) -> QPointF:
        return QPointF(*self.to_px(np.array([x]), np.array([y]))[0].tolist())


def points_of(chart: Chart, series: Series) -> Points:
    x, y = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
    half = np.zeros(len(x)) if series.half_width is None else np.asarray(series.half_width, float)
    known = np.isfinite(x) & np.isfinite(y)
    known &= ((x > 0) | (not chart.x_axis.log)) & ((y > 0) | (not chart.y_axis.log))
    half = np.where(np.isfinite(half), half, 0.0)
    return Points(np.flatnonzero(known), x[known], y[known], half[known])


def bar_width(points: Points) -> float:
    spots = np.unique(points.x)
    return float(np.diff(spots).min()) if len(spots) > 1 else 1.0


def lay_out(box: QRectF, chart: Chart) -> Plot:
    points = [points_of(chart, series) for series in chart.series]
    xs, ys = _values(chart, points)
    bottom = box.bottom() - LINE_PX - 3 - (LINE_PX + 3) * bool(chart.x_label)
    keys = _keys(box, chart, 0)
    top = max((key.bottom() for key in keys.values()), default=box.top())
    y_title = QRectF(box.left(), top, LINE_PX, box.bottom() - top)
    title_px = width_px(chart.y_label, TEXT_PX)
    if upright := title_px <= bottom - top:
        y_title.setBottom(bottom)
    else:
        y_title = QRectF(box.left(), box.top(), min(title_px + 1, box.width()), LINE_PX)
        keys = _keys(box, chart, title_px + 16)
        top = max(each.bottom() for each in (y_title, *keys.values()))
    top += LINE_PX / 2 + 2
    # Loose points and their labels want a margin more than round ends.
    plain = not any(series.style == "points" or series.point_labels for series in chart.series)
    y = ruler(ys, chart.y_axis, (bottom - top) / 24, round_ends=plain)
    left = box.left() + (LINE_PX + TITLE_GAP_PX) * upright + _widest_px(y) + TICK_GAP_PX
    width = box.right() - left
    if chart.x_ticks:
        x = named_ruler(chart.x_ticks, chart.x_axis)
    else:
        x = ruler(xs, chart.x_axis, width / 48, round_ends=False)
        if (tick_px := _widest_px(x) + 14) > 48:
            x = ruler(xs, chart.x_axis, width / tick_px, round_ends=False)
        width -= _widest_px(x) / 2 + 1
    area = QRectF(left, top, max(width, 1), max(bottom - top, 1))
    return Plot(chart, points, area, x, y, keys, y_title)


def _values(chart: Chart, points: list[Points]) -> tuple[Floats, Floats]:
    """All that the axes must hold."""
    xs = [np.array([each.x for each in chart.references if each.x is not None], float)]
    ys = [np.array([each.y for each in chart.references if each.y is not None], float)]
    for series, known in zip(chart.series, points, strict=True):
        bars = series.style == "bars"
        xs += [known.x + side * bars * bar_width(known) for side in (-0.5, 0.5)]
        ys += [known.y - known.half_width, known.y + known.half_width, np.zeros(int(bars))]
    x, y = (np.concatenate(values) for values in (xs, ys))
    x, y = x[np.isfinite(x)], y[np.isfinite(y)]
    return x[x > 0] if chart.x_axis.log else x, y[y > 0] if chart.y_axis.log else y


def _keys(box: QRectF, chart: Chart, indent_px: float) -> dict[int, QRectF]:
    """In lines across the top. Those that would take over a third of the box are left out."""
    labels = {at: series.label for at, series in enumerate(chart.series) if series.label}
    if len(chart.series) < 2 or tuple(labels.values()) == chart.x_ticks:
        return {}
    keys, left, top = {}, box.left() + indent_px, box.top()
    for at, label in labels.items():
        key_px = min(KEY_MARK_PX + width_px(label, TEXT_PX) + 1, box.width())
        if left + key_px > box.right():
            left, top = box.left(), top + LINE_PX
        if top - box.top() > box.height() / 3:
            break
        keys[at] = QRectF(left, top, key_px, LINE_PX)
        left += key_px + 12
    return keys


def _widest_px(axis: Ruler) -> float:
    return max((width_px(name, TEXT_PX) for name in axis.ticks.values()), default=0.0)
