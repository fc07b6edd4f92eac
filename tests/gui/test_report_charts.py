import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QWheelEvent
from PySide6.QtWidgets import QApplication

from venueplanner.core.chart import Chart, Series
from venueplanner.gui.widgets.chart_view import ChartView

LEFT = Qt.MouseButton.LeftButton
CHART = Chart(
    "", "x", "y", (Series("a", [0, 10], [0, 5000]), Series("b", [2, 5, 8], [np.nan, 900, 3000]))
)


@pytest.fixture
def view(qtbot):
    view = ChartView("Nothing yet.")
    qtbot.addWidget(view)
    view.resize(400, 240)
    view.show()
    view.show_chart(CHART)
    view.grab()
    return view


def scroll(view, at, turn):
    keys, phase = Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    event = QWheelEvent(
        at, at, QPoint(), QPoint(0, turn), Qt.MouseButton.NoButton, keys, phase, False
    )
    QApplication.sendEvent(view, event)
    view.grab()


def test_a_click_picks_the_point_that_is_drawn_there(view, qtbot):
    at = view.plot.point(8, 3000).toPoint()
    assert view.grab().toImage().pixelColor(at) == QColor("#e69f00")
    with qtbot.waitSignal(view.picked) as picked:
        qtbot.mouseClick(view, LEFT, pos=at + QPoint(3, 3))
    assert picked.args == [1, 2]


def test_hovering_reads_a_point_out(view, qtbot):
    plain = view.grab().toImage()
    qtbot.mouseMove(view, view.plot.point(5, 900).toPoint())
    qtbot.waitUntil(lambda: view.grab().toImage() != plain)


def test_zoom_keeps_the_point_under_the_pointer_and_pans_and_resets(view, qtbot):
    whole, at = view.plot.x, view.plot.point(5, 900)
    scroll(view, at, 600)
    zoomed = view.plot.x
    assert zoomed.high - zoomed.low < (whole.high - whole.low) / 3
    assert (view.plot.point(5, 900) - at).manhattanLength() < 8  # the ticks' width may change
    qtbot.mousePress(view, LEFT, pos=at.toPoint())
    qtbot.mouseMove(view, (at + QPointF(60, 0)).toPoint())
    qtbot.mouseRelease(view, LEFT, pos=(at + QPointF(60, 0)).toPoint())
    view.grab()
    assert view.plot.point(5, 900).x() - at.x() == pytest.approx(60, abs=8)
    qtbot.mouseDClick(view, LEFT, pos=at.toPoint())
    view.grab()
    assert view.plot.x == whole


def test_a_chart_of_other_axes_starts_unzoomed(view):
    scroll(view, view.plot.point(5, 900), 600)
    view.show_chart(Chart("", "other", "y", CHART.series))
    view.grab()
    assert view.plot.x.low <= 0 < 10 <= view.plot.x.high
