from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from venueplanner.core.chart import Axis, Chart, Reference, Series
from venueplanner.drawing import chart_marks
from venueplanner.drawing.chart import paint_chart, save_chart_png
from venueplanner.drawing.chart_axes import ruler
from venueplanner.drawing.chart_layout import TICK_GAP_PX, lay_out
from venueplanner.drawing.strokes import width_px

pytestmark = pytest.mark.usefixtures("qapp")
BOX = QRectF(0, 0, 400, 260)
VALUES = st.lists(st.floats(-1e12, 1e12), min_size=1, max_size=4)


def painted(chart, box=BOX):
    image = QImage(box.size().toSize(), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        return paint_chart(painter, box, chart)


def words_of(chart, tmp_path):
    save_chart_png(chart, tmp_path / "c.svg")
    texts = ElementTree.parse(tmp_path / "c.svg").iter("{http://www.w3.org/2000/svg}text")
    return [each.text for each in texts]


@settings(max_examples=60)
@given(VALUES, st.booleans(), st.booleans())
def test_an_axis_holds_its_values_and_names_its_ticks_truly(values, log, round_ends):
    values = np.abs(values) + 1e-9 if log else np.array(values)
    found = ruler(values, Axis(log=log), 6, round_ends=round_ends)
    assert ((found.share(values) > -1e-6) & (found.share(values) < 1 + 1e-6)).all()
    assert 1 <= len(found.ticks) == len(set(found.ticks.values())) <= 12
    for tick, name in found.ticks.items():
        assert float(name.replace(",", "").replace("−", "-")) == pytest.approx(tick, rel=1e-9)


@pytest.mark.parametrize("top", [0.5, 15, 5000, 12_345_678])
def test_ticks_stand_clear_of_the_axis_title(top):
    plot = lay_out(BOX, Chart("", "x", "Rate", (Series("", [0, 1], [0, top]),)))
    widest_px = max(width_px(name, 10) for name in plot.y.ticks.values())
    assert plot.area.left() - TICK_GAP_PX - widest_px - plot.y_title.right() >= 6


def test_a_lone_point_is_given_in_words(tmp_path):
    lone = Chart("", "Method", "Sum rate", (Series("", [0], [412.34], [3.14]),), ("Refined",))
    assert painted(lone) is None
    assert words_of(lone, tmp_path) == ["Sum rate", "412.3 ± 3.1", "Method: Refined"]
    assert words_of(Chart("", "x", "y", (), note="No pairs."), tmp_path) == ["No pairs."]


def test_references_widen_the_axes_and_labels_keep_apart(monkeypatch):
    boxes = {}
    monkeypatch.setattr(
        chart_marks, "text", lambda _, box, words, *rest: boxes.update({words: box})
    )
    close = Series("", [10, 10.01, 10.02, 20], [1, 1, 1, 2], None, "points", tuple("ABCD"))
    plot = painted(Chart("", "x", "y", (close,), references=(Reference("Required", y=9),)))
    assert plot.y.high >= 9
    assert sorted(boxes) == ["A", "B", "C", "D", "Required"]
    assert not [(a, b) for a in boxes for b in boxes if a < b and boxes[a].intersects(boxes[b])]
    assert abs(boxes["Required"].center().y() - plot.point(10, 9).y()) < 14


@pytest.mark.parametrize("style", ["line", "points", "bound", "bars"])
@pytest.mark.parametrize("axis", [Axis(), Axis(log=True), Axis(5, 1), Axis(low=0, log=True)])
def test_odd_data_in_a_tiny_box_gives_finite_axes(style, axis):
    series = (
        Series("a", [0, 1, 2, 2], [np.nan, -3, np.inf, 7], [np.nan, 1, 1, np.inf], style),
        Series("b", [], [], style=style),
        Series("c", [4], [7], style=style),
    )
    for box in (BOX, QRectF(0, 0, 30, 20)):
        plot = painted(Chart("t", "x", "y", series, y_axis=axis), box)
        assert np.isfinite([plot.y.low, plot.y.high]).all()
        assert plot.y.low < plot.y.high
