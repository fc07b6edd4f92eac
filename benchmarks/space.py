"""The 3D view: orbiting the sample projects with the mouse, in the real window.

Run with `python -m benchmarks.space`, on a display or under xvfb-run.

Each move of the mouse waits until its own frame is rendered and painted, so nothing is dropped and
the two never overlap, as they do in use. The window is 1366 by 768, first with its panels and then
with the view alone. "Near" is zoomed in until people show. The baseline is panning the plan of the
same venue in the same window. Last, an AP is dragged in each view, and each move waits for its own
colours.
"""

import time
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QEvent, QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDockWidget, QWidget

from benchmarks.window import LEFT, PLAIN, is_caught_up, opened_window, settle, wait_until
from venueplanner import read_project
from venueplanner.core.assets import SAMPLE_PROJECTS
from venueplanner.gui.window import Window

_CORNER = QPoint(12, 60)  # where a drag takes hold of nothing
_MOVES = 60
_NEAR_PX_PER_M = 45


def frames_s(widget: QWidget, is_drawn: Callable[[], bool], start: QPoint = _CORNER) -> np.ndarray:
    times_s = []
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
            began_s = time.process_time()
            times_s = frames_s(pane, lambda pane=pane: pane.frame.camera == pane.camera)
            cpu_ms = (time.process_time() - began_s) / _MOVES * 1e3
            print(
                f"  {pane.width()}x{pane.height()}, {'near' if near else 'whole'}: "
                f"{1 / times_s.mean():.0f} frames a second (95% under "
                f"{np.percentile(times_s, 95) * 1e3:.0f} ms; {cpu_ms:.0f} ms of CPU); the plan "
                f"{1 / plan_s:.0f}, so {times_s.mean() / plan_s:.1f}x the time"
            )


def drag(window: Window) -> None:
    views, workspace, plan = window.views, window.workspace, window.plan
    for dock in window.findChildren(QDockWidget):
        dock.show()
    views.set_mode("plan")
    settle(window)
    views.fit()
    start = plan.viewport.point(workspace.venue.aps[0].xyz_m).toPoint()
    plan_s = frames_s(plan, lambda: is_caught_up(window), start).mean()
    views.show_standard("overview")
    pane = views.pane
    wait_until(lambda: workspace.jobs.idle and pane.is_settled)

    def is_drawn() -> bool:
        return is_caught_up(window) and pane.frame.scene is pane.scene

    start = pane.camera.point(workspace.venue.aps[0].xyz_m).toPoint()
    space_s = frames_s(pane, is_drawn, start).mean()
    assert pane.standard, "The drag missed the AP, and orbited."
    print(f"  dragging an AP: {1 / space_s:.0f} a second; on the plan {1 / plan_s:.0f}")


def main() -> None:
    with opened_window() as window:
        for name in ("Lecture hall", "Arena"):
            orbit(window, name)
            drag(window)


if __name__ == "__main__":
    main()
