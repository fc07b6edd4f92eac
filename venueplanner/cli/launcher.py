"""`venueplanner-window`: the window, for shortcuts. On Windows it opens no console."""

import io
import sys
from contextlib import redirect_stderr

from venueplanner.cli.main import main


def launch() -> int:
    if sys.stderr is not None:
        return main()
    with redirect_stderr(io.StringIO()) as unseen:
        code = main()
    if code == 2:  # with no console, a refusal would look like nothing happening
        _show(unseen.getvalue().strip().rpartition("error: ")[2])
    return code


def _show(message: str) -> None:
    from PySide6.QtCore import Qt
    from PySide6.QtWidgets import QApplication, QMessageBox

    _application = QApplication.instance() or QApplication(["venueplanner"])
    box = QMessageBox(QMessageBox.Icon.Warning, "Venue Planner", message)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.exec()
