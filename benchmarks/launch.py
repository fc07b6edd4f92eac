"""From launch to a usable window, against an empty PySide6 and pyqtgraph window.

Run with `python -m benchmarks.launch`, on a display or under xvfb-run.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time

EMPTY = """
import os, pyqtgraph
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMainWindow

class Plot(pyqtgraph.PlotWidget):
    def paintEvent(self, event):
        super().paintEvent(event)
        print("empty", flush=True)
        os._exit(0)

app = QApplication([])
window = QMainWindow()
window.setCentralWidget(Plot())
window.resize(1366, 768)
window.show()
app.exec()
"""

OURS = """
import os
from venueplanner.cli.main import main
from venueplanner.gui.plan.editor import PlanEditor

def announce(plan, painter):
    if len(plan.scene.venue.seats):
        print("coloured" if plan.scene.seat_map else "usable", flush=True)
    if plan.scene.seat_map:
        os._exit(0)

PlanEditor.paint_overlay = announce
main([])
"""


def milestones_s(code: str) -> dict[str, float]:
    """When a new process first prints each word."""
    with tempfile.TemporaryDirectory() as home:
        began_s, seen = time.perf_counter(), dict[str, float]()
        with subprocess.Popen(
            [sys.executable, "-c", code], stdout=subprocess.PIPE, text=True,
            env=os.environ | {"VENUEPLANNER_HOME": home},
        ) as child:  # fmt: skip
            for line in child.stdout or ():
                seen.setdefault(line.strip(), time.perf_counter() - began_s)
    return seen


def main() -> None:
    runs = [milestones_s(EMPTY) | milestones_s(OURS) for _ in range(8)][1:]
    empty_s = statistics.median(run["empty"] for run in runs)
    print(f"Empty window: {empty_s:.2f} s")
    for name, words in (("usable", "sample shown"), ("coloured", "coverage shown")):
        ours_s = statistics.median(run[name] for run in runs)
        print(f"Ours, {words}: {ours_s:.2f} s, {ours_s / empty_s:.2f}x")


if __name__ == "__main__":
    main()
