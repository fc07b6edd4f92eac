"""The window: dragging an AP, stalls during background work, and growth with the seat count.

Run with `python -m benchmarks.window [drag] [signal] [stalls] [growth]`, on a display or under
xvfb-run.
"""

import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEvent, QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from benchmarks.timing import median_s, peak_memory_mb
from venueplanner import Project, Seats, read_project, read_venue, write_venue_csv
from venueplanner.core.assets import SAMPLE_PROJECTS, SAMPLES
from venueplanner.gui.app import guarded
from venueplanner.gui.panels.placement_goals import MOST_IN_SIGHT
from venueplanner.gui.window import Window

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def wait_until(done: Callable[[], object]) -> None:
    while not done():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


def settle(window: Window) -> None:
    for _ in range(3):
        QApplication.processEvents()
        wait_until(lambda: window.workspace.jobs.idle and not window.workspace.judge.busy)


def is_caught_up(window: Window) -> bool:
    """Whether the plan holds the colours, and any shadows, of the venue as it is now."""
    workspace = window.workspace
    fresh = workspace.analysis and workspace.analysis.coverage.venue == workspace.venue
    return bool(fresh) and not workspace.jobs.is_busy("shadows")


def has_its_signal(window: Window) -> bool:
    found = window.workspace.signal.latest
    return found is not None and found.venue == window.workspace.venue


def dragged(window: Window, title: str, caught_up: Callable[[Window], bool], moves: int) -> None:
    """Each move waits for its own colours to be painted, so nothing is dropped or overlapped."""
    plan, times_s = window.plan, []
    settle(window)
    start = at = plan.viewport.point(window.workspace.venue.aps[-1].xyz_m).toPoint()
    QTest.mousePress(plan, LEFT, PLAIN, start)
    settle(window)
    for step in range(moves):
        began_s, at = time.perf_counter(), start + QPoint(-10 - step % 60, -(step // 2))
        QTest.mouseMove(plan, at)
        wait_until(lambda: caught_up(window))
        QApplication.sendPostedEvents(None, QEvent.Type.UpdateRequest)  # the pending repaint
        times_s.append(time.perf_counter() - began_s)
    assert window.workspace.document.in_gesture
    bare_s, typical_s = median_s(plan.repaint, 51), statistics.median(times_s)
    QTest.mouseRelease(plan, LEFT, PLAIN, at)
    print(
        f"{title}: {typical_s * 1e3:.1f} ms (95% under {np.percentile(times_s, 95) * 1e3:.1f}), "
        f"{1 / np.mean(times_s):.0f} a second; bare repaint {bare_s * 1e3:.1f} ms, "
        f"so {typical_s / bare_s:.1f}x"
    )


def drag(window: Window) -> None:
    """On the line-of-sight map: the CSV samples, and the projects with their rooms and APs."""
    plan = window.plan
    for name, zoom in (("Lecture hall", 1), ("Arena", 1), ("Arena", 8)):
        window.workspace.load(Project(read_venue(SAMPLES[name])))
        if zoom > 1:
            ap_m, px_per_m = window.workspace.venue.aps[-1].xyz_m, zoom * plan.viewport.px_per_m
            plan.look(plan.viewport.holding(ap_m[:2], plan.rect().center(), px_per_m))
        dragged(window, f"Drag, {name} at {zoom}x", is_caught_up, 200)
    for name in ("Lecture hall", "Arena"):
        window.workspace.load(read_project(SAMPLE_PROJECTS[name]))
        dragged(window, f"Drag, {name} project", is_caught_up, 100)


def signal(window: Window) -> None:
    """On the signal map of the projects, and from the release of the mouse to the exact map."""
    workspace = window.workspace
    for name in ("Lecture hall", "Arena"):
        workspace.load(read_project(SAMPLE_PROJECTS[name]))
        began_s = time.perf_counter()
        workspace.view(map="power")
        wait_until(lambda: has_its_signal(window))
        print(f"Signal, {name} project, first map: {time.perf_counter() - began_s:.2f} s")
        dragged(window, f"Signal, {name} project, drag", has_its_signal, 100)
        began_s = time.perf_counter()
        wait_until(lambda: has_its_signal(window) and not workspace.jobs.is_busy("signal"))
        print(f"Signal, {name} project, exact after rest: {time.perf_counter() - began_s:.2f} s")


def longest_stall_ms(window: Window, start: Callable[[], object]) -> float:
    """The longest gap between the ticks of a 1 ms timer, until all work has ended."""
    ticks_s = [time.perf_counter()]
    timer = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks_s.append(time.perf_counter()))
    timer.start()
    start()
    wait_until(lambda: window.workspace.jobs.idle and ticks_s[-1] > ticks_s[0] + 1)
    settle(window)
    timer.stop()
    return float(np.diff(ticks_s).max() * 1e3)


def stalls(window: Window) -> None:
    window.panels.study.controls.runs.setValue(60)
    for name, users, aps in (("Lecture hall", None, 3), ("Arena", 384, 16)):
        project = Project(read_venue(SAMPLES[name]))
        window.workspace.load(replace(project, settings=replace(project.settings, users=users)))
        window.panels.placement.goal.choose(MOST_IN_SIGHT)
        window.panels.placement.goal.amount.setText(str(aps))
        settle(window)
        print(f"Stall, {name}, idle: {longest_stall_ms(window, lambda: None):.0f} ms")
        for work, panel in (
            ("allocation", window.panels.allocation),
            ("allocation again", window.panels.allocation),
            ("study", window.panels.study),
            ("placement", window.panels.placement),
        ):
            window.panels.show_results(panel)
            settle(window)
            print(f"Stall, {name}, {work}: {longest_stall_ms(window, panel.start):.0f} ms")
        window.panels.study.controls.runs.setValue(4)


def growth(window: Window) -> None:
    """From a CSV on disk to the painted plan with one AP: the arena, and ten of it."""
    arena, times_s = read_venue(SAMPLES["Arena"]), []
    for copies in (1, 10):
        shifts_m = [(150 * (n % 3), 120 * (n // 3), 0) for n in range(copies)]
        seats = Seats.at(np.concatenate([arena.seats.xyz_m + shift_m for shift_m in shifts_m]))
        path = Path(os.environ["VENUEPLANNER_HOME"], f"{copies}.csv")
        write_venue_csv(replace(arena, seats=seats, aps=arena.aps[:1]), path)

        def load(path: Path = path) -> None:
            window.workspace.load(Project())
            window.workspace.load(Project(read_venue(path)))
            wait_until(lambda: is_caught_up(window))
            window.plan.repaint()

        times_s.append(median_s(load))
        print(f"Growth, {len(seats):,} seats: {times_s[-1]:.2f} s")
    print(f"Growth: {times_s[1] / times_s[0]:.1f}x the time; peak memory {peak_memory_mb():.0f} MB")


@contextmanager
def opened_window() -> Iterator[Window]:
    """At 1366×768, with a state folder of its own."""
    QApplication([])
    with tempfile.TemporaryDirectory() as home:
        os.environ["VENUEPLANNER_HOME"] = home
        window = Window()
        window.showNormal()
        window.resize(1366, 768)
        with guarded(window):
            yield window
        window.workspace.jobs.close()


def main() -> None:
    with opened_window() as window:
        for benchmark in (drag, signal, growth, stalls):
            if benchmark.__name__ in sys.argv or len(sys.argv) == 1:
                benchmark(window)


if __name__ == "__main__":
    main()
