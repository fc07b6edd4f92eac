"""A Chart in the window, with pyqtgraph's pan and zoom."""

import html
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QSize
from PySide6.QtWidgets import QWidget

from venueplanner.core.chart import Chart
from venueplanner.drawing.chart import MOST_POINTS_WITH_MARKERS, points_of
from venueplanner.drawing.colours import series_colour
from venueplanner.drawing.strokes import CENTRE, font
from venueplanner.gui.theme import current_theme
from venueplanner.gui.widgets.basic import column, label


class ChartView(QWidget):
    def __init__(self, empty_text: str) -> None:
        super().__init__()
        self.chart: Chart | None = None
        self._plot: Any = None
        self._items: list[tuple[Any, Any]] = []
        self._frame: object = None
        self._empty = label(empty_text, "hint")
        self._empty.setAlignment(CENTRE)
        self._empty.setMargin(16)
        self._layout = column(self._empty)
        self.setLayout(self._layout)
        self.setMinimumSize(200, 100)

    def sizeHint(self) -> QSize:
        return QSize(300, 120)

    def show_chart(self, chart: Chart | None) -> None:
        self.chart = chart
        self._empty.setVisible(chart is None)
        if chart is not None:
            frame = (chart.x_label, chart.y_label, chart.x_ticks, [s.label for s in chart.series])
            if self._frame != (frame, current_theme()):
                self._frame = (frame, current_theme())
                self._lay_out(chart)
            for series, (curve, bars) in zip(chart.series, self._items, strict=True):
                x, y, half = points_of(series)
                marked = len(x) <= MOST_POINTS_WITH_MARKERS
                curve.setData(x, y, symbol="o" if marked else None)
                bars.setData(x=x[half > 0], y=y[half > 0], height=2 * half[half > 0])
                bars.setVisible(bool(half.any()))  # empty, it would stretch the axes to zero
            corner = _emptiest_corner(chart)
            self._plot.getPlotItem().legend.anchor(corner, corner)
        if self._plot is not None:
            self._plot.setVisible(chart is not None)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.chart:
            self.show_chart(self.chart)

    def _lay_out(self, chart: Chart) -> None:
        import pyqtgraph  # slow to import, so the window starts without it

        if self._plot is None:
            self._plot = pyqtgraph.PlotWidget(enableMenu=False)
            self._plot.addLegend(labelTextSize="8pt", verSpacing=-8)
            # Once, before any label: later, this call itself rescales the ticks by a thousand.
            for side in ("bottom", "left"):
                self._plot.getAxis(side).enableAutoSIPrefix(False)
            self._layout.addWidget(self._plot)
        plot, theme = self._plot.getPlotItem(), current_theme()
        plot.clear()
        plot.enableAutoRange()
        plot.showGrid(y=True, alpha=0.15)
        plot.legend.setLabelTextColor(theme.ink)
        plot.legend.setVisible(
            [s.label for s in chart.series] != list(chart.x_ticks) and len(chart.series) > 1
        )
        self._plot.setBackground(theme.panel)
        y_label = chart.y_label.replace("Mean sum", "Sum")  # or it is taller than the plot
        for side, words in (("bottom", chart.x_label), ("left", y_label)):
            axis = plot.getAxis(side)
            axis.setPen(theme.solid)
            axis.setTextPen(theme.muted)
            axis.setStyle(tickFont=font(10), maxTickLevel=1)
            axis.setLabel(html.escape(words), color=theme.muted, **{"font-size": "10px"})
        plot.getAxis("bottom").setTicks([list(enumerate(chart.x_ticks))] if chart.x_ticks else None)
        self._items = []
        for index, series in enumerate(chart.series):
            colour = series_colour(index)
            curve = plot.plot(
                name=html.escape(series.label), pen=pyqtgraph.mkPen(colour, width=1.5),
                antialias=True, symbolSize=5, symbolBrush=colour, symbolPen=None,
            )  # fmt: skip
            bars = pyqtgraph.ErrorBarItem(pen=colour)
            plot.addItem(bars)
            self._items.append((curve, bars))


def _emptiest_corner(chart: Chart) -> tuple[int, int]:
    """As pyqtgraph anchors it: (0, 0) is the top left."""
    points = np.concatenate(
        [np.empty((0, 2)), *(np.column_stack(points_of(s)[:2]) for s in chart.series)]
    )
    if not len(points):
        return 1, 1
    across, up = ((points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-12)).T
    corners = ((1, 1), (0, 0), (1, 0), (0, 1))
    return min(
        corners, key=lambda c: ((abs(across - c[0]) < 0.5) & (abs(1 - up - c[1]) < 0.6)).sum()
    )
