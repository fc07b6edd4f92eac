"""What a chart costs the window, beside the same chart in Matplotlib and in pyqtgraph.

Each runs in a fresh process that already has Qt and NumPy. "First" is the CPU time to import the
library and show a histogram of 20 bars at 520 by 160 pixels, as the window does at launch. "Again"
is the median for new heights and a repaint, as in each update of a drag, on the window's thread.
A library that is not installed is skipped.
"""

import importlib.util
import subprocess
import sys

_FRAME = """
import statistics, time
import numpy as np
from PySide6.QtWidgets import QApplication, QLabel
import venueplanner.gui.theme, venueplanner.gui.widgets.basic
app = QApplication(["charts", "-platform", "offscreen"])
QLabel("Loads the fonts").grab()
x, rng = np.arange(20) * 5 + 2.5, np.random.default_rng(0)
start_s = time.process_time()
{setup}
view.resize(520, 160)
view.show()
times_s = []
for _ in range(31):
    update(rng.integers(1, 300, 20))
    app.processEvents()
    times_s.append(time.process_time() - start_s)
    start_s = time.process_time()
print(times_s[0], statistics.median(times_s[1:]))
"""
_SETUPS = {
    "venueplanner": """
from venueplanner.core.chart import Chart, Series
from venueplanner.gui.widgets.chart_view import ChartView
view = ChartView("")
def update(y):
    view.show_chart(Chart("", "In sight (%)", "Seats", (Series("", x, y, style="bars"),)))
""",
    "matplotlib": """
from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
view = FigureCanvasQTAgg(Figure())
axes = view.figure.add_subplot(xlabel="In sight (%)", ylabel="Seats")
bars = axes.bar(x, x, 5)
def update(y):
    for bar, height in zip(bars, y):
        bar.set_height(height)
    axes.set_ylim(0, y.max())
    view.draw_idle()
""",
    "pyqtgraph": """
import pyqtgraph
view = pyqtgraph.PlotWidget(labels={"bottom": "In sight (%)", "left": "Seats"})
bars = pyqtgraph.BarGraphItem(x=x, height=x, width=5)
view.addItem(bars)
def update(y):
    bars.setOpts(height=y)
""",
}


def main() -> None:
    print(f"{'Renderer':14}{'First (ms)':>12}{'Again (ms)':>12}")
    for name, setup in _SETUPS.items():
        if importlib.util.find_spec(name) is None:
            print(f"{name:14}not installed")
            continue
        command = [sys.executable, "-c", _FRAME.format(setup=setup)]
        # The first of the two runs fills the caches of bytecode and fonts.
        lines = [subprocess.check_output(command, text=True) for _ in range(2)]
        first_s, again_s = map(float, lines[-1].split())
        print(f"{name:14}{1000 * first_s:12.0f}{1000 * again_s:12.1f}")


if __name__ == "__main__":
    main()
