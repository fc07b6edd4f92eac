"""Takes the pictures in docs/images from the real window. Run it on a display or under xvfb-run.

It follows the worked example of guide.md, and prints the figures that the guide quotes.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np

from benchmarks.window import opened_window, settle
from venueplanner import read_project
from venueplanner.core.assets import SAMPLE_PROJECTS
from venueplanner.files.layouts.importer import import_layout
from venueplanner.files.layouts.options import ImportOptions
from venueplanner.gui.window import Window
from venueplanner.report.capacity_wording import shortfall_sentence, verdict_headline
from venueplanner.venue.selection import Selection
from venueplanner.workspace.kinds import VERDICT

DOCS = Path(__file__).parent


def take(window: Window, name: str) -> None:
    window.workspace.said.emit("")
    settle(window)
    window.grab().save(str(DOCS / "images" / f"{name}.png"), quality=0)
    if verdict := window.workspace.current(VERDICT):
        print(f"{name}: {len(verdict.aps)} APs.", verdict_headline(verdict))
        print("   ", shortfall_sentence(verdict))


def command(window: Window, name: str) -> None:
    window.menus.actions[name].trigger()
    settle(window)


def worked_example(window: Window) -> None:
    workspace, panels = window.workspace, window.panels
    seat_map = DOCS.parent / "sample_venues" / "seat_map.svg"
    workspace.load(import_layout(seat_map, ImportOptions(seat_pitch_m=0.55)).project)
    workspace.edit("Rename", lambda venue: replace(venue, name="Concert hall"))
    command(window, "Rake")
    command(window, "Fit a room round the seats")
    workspace.select(Selection())
    workspace.set_settings("Requirement", active_share=0.2, required_share=0.95)
    command(window, "Fit")
    command(window, "Design for the requirement")
    take(window, "design")
    print("design:", panels.placement.status.text(), panels.placement.table.table.rows)

    panels.placement.accept()
    command(window, "Full house")
    verdict = workspace.current(VERDICT)
    command(window, "Signal")
    workspace.select(Selection([np.argmin(verdict.seats.satisfied)]))
    take(window, "seat")

    workspace.select(Selection())
    workspace.set_settings("Channel", propagation="traced")
    command(window, "Run")
    take(window, "allocation")


def arena(window: Window) -> None:
    window.workspace.load(read_project(SAMPLE_PROJECTS["Arena"]))
    settle(window)
    for name in ("Full house", "Throughput", "Plan and 3D"):
        command(window, name)
    take(window, "arena")


if __name__ == "__main__":
    with opened_window() as opened:
        worked_example(opened)
        arena(opened)
