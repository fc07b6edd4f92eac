"""Uses the install under the given folder: its files, its window, and each of its commands."""

import contextlib
import io
import json
import sys
import time
from pathlib import Path

import venueplanner
from venueplanner.cli.main import main
from venueplanner.core.assets import RESOURCES, SAMPLE_PROJECTS, SAMPLES


def check_files(folder: Path) -> None:
    shipped = (RESOURCES / "icon.svg", *SAMPLES.values(), *SAMPLE_PROJECTS.values())
    for path in (Path(venueplanner.__file__), *shipped):
        assert path.exists() and path.is_relative_to(folder), path
    for name in venueplanner.__all__:
        getattr(venueplanner, name)


def check_window() -> None:
    from PySide6.QtWidgets import QApplication

    from venueplanner.gui.window import Window

    def settle() -> None:
        deadline_s = time.monotonic() + 300
        while not window.workspace.jobs.idle and time.monotonic() < deadline_s:
            app.processEvents()
            time.sleep(0.02)

    app = QApplication([])
    window = Window()
    window.show()
    assert not window.windowIcon().pixmap(32).isNull()
    assert not window.menus.actions["Run"].icon().pixmap(16).isNull()
    window.files.open_sample("Lecture hall")
    settle()
    window.menus.actions["Run"].trigger()
    settle()
    run = window.workspace.current_run
    assert run is not None and run.allocation.sum_rate > 0 and run.propagation == "traced"
    window.workspace.jobs.close()


def answer(*words: object) -> dict:
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        assert main([*map(str, words), "--json"]) == 0, words
    return json.loads(printed.getvalue())


def check_commands() -> None:
    room, design, report = SAMPLE_PROJECTS["Classroom"], "étude.venue.json", "compte rendu é.pdf"
    assert answer("picture", room, "-o", "plan.svg")["view"] == "plan"
    assert answer("picture", room, "-o", "vue.png", "--view", "3d")["view"] == "3d"
    assert answer("convert", SAMPLES["Classroom"], "salle.csv")["seats"] > 0
    assert answer("los", room)["mean_p_any"] > 0
    assert answer("paths", room)["seats"][0]["paths"]
    assert answer("signal", room)["seats"][0]["rate_mbps"] > 0
    assert answer("place", room, "--reaim", "-o", design)["satisfied"] > 0
    assert answer("capacity", design)["mean_mbps"] > 0
    assert answer("study", design, "--for", "capacity", "--runs", 2, "--workers", 2)["runs"] == 2
    answer("report", design, "-o", report)
    assert Path(report).read_bytes().startswith(b"%PDF")
    assert sys.platform != "linux" or main(["desktop"]) == 0


if __name__ == "__main__":
    check_files(Path(sys.argv[1]).resolve())
    if "--files-only" not in sys.argv:
        check_window()
        check_commands()
    print(f"The install in {sys.argv[1]} works.")
