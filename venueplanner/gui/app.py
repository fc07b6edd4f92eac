"""Starting the window, and keeping the work safe when something goes wrong."""

import gc
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from venueplanner.gui import dialogs
from venueplanner.gui.jobs import collect_on_gui_thread
from venueplanner.gui.warm_up import warming_up
from venueplanner.gui.window import Window

# How long a busy worker may keep the GIL from the GUI thread. Painting asks for it often.
_SWITCH_INTERVAL_S = 0.0002


def run_window(begin: Callable[[Window], None]) -> int:
    """Show the window until it closes. `begin` opens the first venue, unless one is recovered."""
    app = QApplication.instance() or QApplication(["venueplanner"])
    assert isinstance(app, QApplication)
    app.setDesktopFileName("venueplanner")  # by which Wayland finds the menu entry's icon
    window = Window()
    window.closed.connect(app.exit)
    window.show()
    QTimer.singleShot(0, lambda: None if window.files.offer_recovery() else begin(window))
    with guarded(window), warming_up(window.workspace):
        code = app.exec()
    if code:  # interrupted, so nobody was asked about unsaved work
        window.workspace.jobs.close()
        window.files.autosave.leave_for_recovery()
    return code


@contextmanager
def guarded(window: Window) -> Iterator[None]:
    """The settings of the whole process that the window needs, put back afterwards."""

    def on_error(
        kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        sys.__excepthook__(kind, error, trace)
        # Later, since the fault may have come in the middle of painting.
        QTimer.singleShot(0, window, lambda: dialogs.show_error(window, error))
        window.files.autosave.write()

    def on_interrupt(number: int, frame: object) -> None:
        QApplication.exit(128 + number)

    usual = sys.excepthook, sys.getswitchinterval()
    handlers = {
        number: signal.signal(number, on_interrupt) for number in (signal.SIGINT, signal.SIGTERM)
    }
    sys.excepthook = on_error
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    collect_on_gui_thread(window)
    try:
        yield
    finally:
        gc.unfreeze()
        gc.enable()
        sys.excepthook = usual[0]
        sys.setswitchinterval(usual[1])
        for number, handler in handlers.items():
            signal.signal(number, handler)
