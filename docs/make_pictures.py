"""Takes the pictures in docs/images from the real window. Run it on a display or under xvfb-run."""

import os
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QApplication

from benchmarks.window import settle
from venueplanner import Project, read_venue
from venueplanner.core.assets import SAMPLES
from venueplanner.gui.tools.base import Pointer
from venueplanner.gui.window import Window
from venueplanner.venue.selection import Selection


def main() -> None:
    QApplication([])
    window = Window()
    window.showNormal()
    window.resize(1366, 768)
    workspace, plan = window.workspace, window.plan

    def take(name: str) -> None:
        settle(window)
        window.grab().save(str(Path(__file__).parent / "images" / f"{name}.png"), quality=0)

    hall = replace(read_venue(SAMPLES["Lecture hall"]), name="Lecture hall")
    workspace.load(Project(hall))
    settle(window)
    workspace.select(Selection(np.flatnonzero(hall.seats.id == "Right-J5")))
    take("inspect")

    window.menus.actions["Run"].trigger()
    settle(window)
    run = workspace.current_run
    paired = np.flatnonzero((run.allocation.role == "strong") & run.has_los)
    workspace.select(Selection(run.seat[paired[-1:]]))
    take("allocate")

    workspace.select(Selection())
    window.panels.show_results(window.panels.placement, window.panels.placement.start)
    take("place")

    workspace.load(Project())
    window.panels.show_results(window.panels.coverage)
    workspace.view(tool="curve")
    settle(window)
    for at_m, click in (((0, 0), True), ((-4, 4), True), ((0, 12), False), ((12.5, 12.5), False)):
        (plan.tool.press if click else plan.tool.move)(Pointer(plan.viewport.point(at_m), at_m))
    take("draw")
    workspace.jobs.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["VENUEPLANNER_HOME"] = home
        main()
