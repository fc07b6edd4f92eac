"""The 3D view: orbiting the sample projects with the mouse, in the real window.

Run with `python -m benchmarks.space`, on a display or under xvfb-run.

Each move of the mouse waits until its own frame is rendered and painted, so nothing is dropped and
the two never overlap, as they do in use. The window is 1366 by 768, first with its panels and then
with the view alone. "Near" is zoomed in until people show. The baseline is panning the plan of the
same venue in the same window.
"""

import os
import tempfile
import time
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QEvent, QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDockWidget, QWidget

from benchmarks.window import LEFT, PLAIN, settle, wait_until
from venueplanner import read_project
from venueplanner.core.assets import SAMPLE_PROJECTS
from venueplanner.gui.app import guarded
from venueplanner.gui.window import Window

_MOVES = 60
_NEAR_PX_PER_M = 45


def frames_s(widget: QWidget, is_drawn: Callable[[], bool]) -> np.ndarray:
    start, times_s = QPoint(12, 60), []
    QTest.mousePress(widget, LEFT, PLAIN, start)
    for step in range(_MOVES):
        began_s = time.perf_counter()
        QTest.mouseMove(widget, start + QPoint(6 + 2 * step, step % 7))
        wait_until(is_drawn)
        QApplication.sendPostedEvents(None, QEvent.Type.UpdateRequest)  # the pending repaint
        times_s.append(time.perf_counter() - began_s)
    QTest.mouseRelease(widget, LEFT, PLAIN, start)
    return np.array(times_s)


def orbit(window: Window, name: str) -> None:
    views, workspace = window.views, window.workspace
    workspace.load(read_project(SAMPLE_PROJECTS[name]))
    venue = workspace.venue
    print(f"{name}: {len(venue.seats):,} seats, {len(venue.aps)} APs")
    for alone in (False, True):
        for dock in window.findChildren(QDockWidget):
            dock.setVisible(not alone)
        views.set_mode("plan")
        workspace.view(tool="pan")
        settle(window)
        views.fit()
        plan_s = frames_s(window.plan, lambda: True).mean()
        workspace.view(tool="select")
        for near in (False, True):
            views.show_standard("overview")
            pane = views.pane
            if near:
                at_m = venue.seats.xyz_m[len(venue.seats) // 3]
                px_per_m = pane.camera.focal_px / pane.camera.project(at_m)[1]
                pane.look(pane.camera.zoomed(_NEAR_PX_PER_M / px_per_m, at_m))
            settle(window)
            times_s = frames_s(pane, lambda pane=pane: pane.frame.camera == pane.camera)
            print(
                f"  {pane.width()}x{pane.height()}, {'near' if near else 'whole'}: "
                f"{1 / times_s.mean():.0f} frames a second (95% under "
                f"{np.percentile(times_s, 95) * 1e3:.0f} ms); panning the plan "
                f"{1 / plan_s:.0f}, so {times_s.mean() / plan_s:.1f}x the time"
            )


def main() -> None:
    QApplication([])
    with tempfile.TemporaryDirectory() as home:
        os.environ["VENUEPLANNER_HOME"] = home
        window = Window()
        window.showNormal()
        window.resize(1366, 768)
        with guarded(window):
            for name in ("Lecture hall", "Arena"):
                orbit(window, name)
        window.workspace.jobs.close()


if __name__ == "__main__":
    main()
