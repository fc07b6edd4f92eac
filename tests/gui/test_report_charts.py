from pyqtgraph import PlotWidget

from venueplanner.core.chart import Chart, Series
from venueplanner.gui.widgets.chart_view import ChartView


def test_a_plots_ticks_are_in_the_units_of_its_label(qtbot):
    view = ChartView("")
    qtbot.addWidget(view)
    view.show()
    for name, top in (("small", 0.5), ("large", 15), ("larger", 5000)):
        view.show_chart(Chart("", name, name, (Series(name, [0, top], [0, top]),)))
        view.grab()
        axes = [view.findChild(PlotWidget).getAxis(side) for side in ("bottom", "left")]
        assert [axis.autoSIPrefixScale for axis in axes] == [1, 1]
