"""Opens the window of the install under the given folder, allocates, and writes a report."""

import sys
import time
from pathlib import Path

from PySide6.QtWidgets import QApplication

from venueplanner.cli.main import main
from venueplanner.core.assets import RESOURCES, SAMPLES
from venueplanner.gui.window import Window


def wait_for(app: QApplication, window: Window) -> None:
    deadline_s = time.monotonic() + 300
    while not window.workspace.jobs.idle and time.monotonic() < deadline_s:
        app.processEvents()
        time.sleep(0.02)


def check(folder: Path) -> None:
    assert all(
        path.exists() and path.is_relative_to(folder) for path in (RESOURCES, *SAMPLES.values())
    )
    app = QApplication([])
    window = Window()
    window.show()
    assert not window.windowIcon().pixmap(32).isNull()
    assert not window.menus.actions["Run"].icon().pixmap(16).isNull()
    window.files.open_sample("Lecture hall")
    wait_for(app, window)
    window.menus.actions["Run"].trigger()
    wait_for(app, window)
    run = window.workspace.current_run
    assert run is not None and run.allocation.sum_rate > 0
    window.workspace.jobs.close()
    report = Path("compte rendu é.pdf")
    assert main(["report", str(SAMPLES["Theatre"]), "-o", str(report)]) == 0
    assert report.read_bytes().startswith(b"%PDF")
    print("The install opens its window, allocates and writes a report.")


if __name__ == "__main__":
    check(Path(sys.argv[1]).resolve())
